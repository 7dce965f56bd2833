package db

import (
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/monthly"
)

// The code is read from the case and is never booked, so that coding an earlier case counts, and erasing it leaves no copy.
// In these queries $1 is the last month, and $2 the first in which the cases were shopped.
var scoredExchanges = `WITH counted AS (
		SELECT id, case_id, reinsurer, kind FROM ` + countedRows + ` WHERE month BETWEEN $2 AND $1 AND cohort >= greatest($2, 1)
		AND kind IN ('shopped', 'decided', 'sent', 'offered', 'declined', 'best_rating', 'won')),
	by_decision AS (SELECT *, max(id) FILTER (WHERE kind = 'decided') OVER (PARTITION BY case_id) AS latest FROM counted),
	exchanges AS (
		SELECT case_id, reinsurer, bool_or(kind = 'offered') AS offered, bool_or(kind = 'declined') AS declined,
			bool_or(latest IS NOT NULL) AS decided,
			bool_or(kind = 'best_rating' AND id > latest) AS best_rating, bool_or(kind = 'won' AND id > latest) AS won
		FROM by_decision GROUP BY case_id, reinsurer)`

var impairmentTallyFields = selecting(func(t *monthly.ImpairmentTally) row {
	return row{
		{"impairment_code", &t.Code}, {"reinsurer", &t.Reinsurer}, {"count(*)", &t.Cases},
		{"count(*) FILTER (WHERE offered)", &t.Offered}, {"count(*) FILTER (WHERE declined)", &t.Declined},
		{"count(*) FILTER (WHERE decided)", &t.Decided}, {"count(*) FILTER (WHERE best_rating)", &t.BestRating},
		{"count(*) FILTER (WHERE won)", &t.Won},
	}
})

// ImpairmentTallies counts the cases first shopped in some months, by code and reinsurer.
func (t *Tx) ImpairmentTallies(from, to civil.Month) ([]monthly.ImpairmentTally, error) {
	return many(t, impairmentTallyFields.into, scoredExchanges+` SELECT `+impairmentTallyFields.list+`
		FROM exchanges JOIN cases c ON c.id = case_id GROUP BY impairment_code, reinsurer`, planAfresh, to, from)
}

var ratingPairFields = selecting(func(p *monthly.RatingPair) row {
	return row{
		{"impairment_code", &p.Code}, {"reinsurer", &p.Reinsurer}, {"own_rating", &p.Own}, {"rating", &p.Offered}, {"count(*)", &p.Count},
	}
})

// RatingPairs sets each latest offer on those cases, as entered before the end of the last month, beside the own rating.
// Percents of two classes are of two tables, so an offer in another class is left out.
func (t *Tx) RatingPairs(from, to civil.Month, end time.Time) ([]monthly.RatingPair, error) {
	return many(t, ratingPairFields.into, `WITH latest AS (
			SELECT DISTINCT ON (r.case_id, r.reinsurer) r.case_id, r.reinsurer, r.rating, r.class AS offered_class
			FROM `+countedRows+` JOIN replies r USING (case_id, reinsurer)
			WHERE activity.kind = 'offered' AND month BETWEEN $2 AND $1 AND cohort >= greatest($2, 1)
			AND r.kind = 'offer' AND r.entered_at < $3 AND NOT EXISTS (SELECT FROM reply_marks m
				WHERE (m.case_id, m.reinsurer, m.reply) = (r.case_id, r.reinsurer, r.number) AND m.kind = 'struck' AND m.at < $3)
			ORDER BY r.case_id, r.reinsurer, r.number DESC)
		SELECT `+ratingPairFields.list+` FROM latest JOIN cases c ON c.id = case_id
		WHERE impairment_code <> '' AND second_life_id IS NULL AND NOT rating ? 'second' AND own_rating ? 'percent'
		AND coalesce(rating ->> 'class', nullif(offered_class, ''), c.class) = coalesce(own_rating ->> 'class', c.class)
		GROUP BY impairment_code, reinsurer, own_rating, rating ORDER BY impairment_code, reinsurer, own_rating, rating`,
		planAfresh, to, from, end)
}
