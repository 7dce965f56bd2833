package monthly

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/render"
)

// Dashboard covers the twelve months that end with this one, so that it is as full in January as in December.
type Dashboard struct {
	First civil.Month
	Gain  Gain
	// ProfitByMonth has automatic business too, as the report's chart does.
	ProfitByMonth *render.Bars
	// Reinsurers has those that were sent a case or won one, the most wins first.
	Reinsurers []ReinsurerRecord
	NotTaken   []NotTakenRate
	// Breaches counts those of retention that are unanswered.
	Breaches render.Cell
	Backlog
}

// Backlog is the work on the books that is waiting.
type Backlog struct {
	Months Months
	// Statements counts the reinsurers that have a line in the last month that ended.
	Statements int
	Gaps       BillingGaps
	// OpenClaims counts the policies on which money is still to be recovered or paid back.
	OpenClaims int
}

// ReinsurerRecord is how often one wins, and what its ratings hide.
type ReinsurerRecord struct {
	Name      string
	Sent, Won render.Cell
	// Offered and Implied are mean ratings in tables, or dashes.
	Offered, Implied render.Cell
}

// NotTakenRate is that of one band of issue ratings.
type NotTakenRate struct {
	Band           string
	Rate           render.Cell
	NotTaken, Ends int
}

// Dashboard works out the manager's home page, but for its backlog.
func (b *Books) Dashboard() (*Dashboard, error) {
	now := b.Act.Today().Month()
	first := twelveMonthsTo(now)
	outcomes := b.outcomes(first, now)
	_, profits, _ := b.byMonth(now)
	dashboard := &Dashboard{
		First:         first,
		Gain:          gainOf(outcomes.byPrice),
		ProfitByMonth: profits,
		Reinsurers:    b.reinsurerRecords(first, now),
		NotTaken:      notTakenByBand(outcomes.byBand),
		Breaches:      b.breachCount(now).count(),
	}
	return dashboard, b.err
}

func (b *Books) reinsurerRecords(from, to civil.Month) (records []ReinsurerRecord) {
	kinds := []activity.Kind{activity.Sent, activity.Won, activity.Priced}
	s := scores{events: b.sums(activity.Query{Kinds: kinds, From: from, To: to, By: activity.ByReinsurer})}
	for _, reinsurer := range b.Reinsurers {
		key := string(reinsurer.Key)
		if s.events.of(key, kinds...).Count == 0 {
			continue
		}
		record := ReinsurerRecord{Name: reinsurer.Name}
		record.Sent = s.events.of(key, activity.Sent).count()
		record.Won = s.events.of(key, activity.Won).count()
		record.Offered, record.Implied = s.meanRatings(key)
		records = append(records, record)
	}
	slices.SortStableFunc(records, func(a, b ReinsurerRecord) int { return cmp.Compare(b.Won.Number, a.Won.Number) })
	return records
}

// ReinsurerVerdict names those that win most and least for the cases that they are sent. It passes over those with few cases.
func (d *Dashboard) ReinsurerVerdict() string {
	if len(d.Reinsurers) == 0 {
		return "No case has been sent to a reinsurer in these months."
	}
	judged := slices.DeleteFunc(slices.Clone(d.Reinsurers), func(r ReinsurerRecord) bool { return r.Sent.Number < leastCasesToTell })
	if len(judged) < 2 || d.Reinsurers[0].Won.Number == 0 {
		return fmt.Sprintf("It is too early to compare them. That takes two with %d cases each, and a win.", leastCasesToTell)
	}
	byWinsPerCase := func(a, b ReinsurerRecord) int {
		return cmp.Compare(a.Won.Number/a.Sent.Number, b.Won.Number/b.Sent.Number)
	}
	best := slices.MaxFunc(judged, byWinsPerCase)
	worst := slices.MinFunc(judged, byWinsPerCase)
	if byWinsPerCase(best, worst) == 0 {
		return "They win equally often for the cases that they are sent."
	}
	return fmt.Sprintf("For the cases sent, %s wins most often and %s least.", best.Name, worst.Name)
}

func notTakenByBand(byBand sums) (rates []NotTakenRate) {
	for _, part := range byBand.parts() {
		ends := byBand.of(part.Key, activity.WithAutomatic(activity.Placed, activity.NotTaken)...)
		if part.Key == activity.Undecided || ends.Count == 0 {
			continue
		}
		notTaken := byBand.of(part.Key, activity.NotTaken).Count
		rate := wholePercent(notTaken, ends.Count).To(ends.link)
		rates = append(rates, NotTakenRate{Band: part.Label, Rate: rate, NotTaken: notTaken, Ends: ends.Count})
	}
	return rates
}

// Scorecard is the reinsurers' over the dashboard's twelve months.
func (b *Books) Scorecard() (render.Section, error) {
	now := b.Act.Today().Month()
	section := b.scorecard("Reinsurer scorecard", twelveMonthsTo(now), now)
	return section, b.err
}
