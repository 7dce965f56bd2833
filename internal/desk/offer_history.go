package desk

import (
	"cmp"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/classname"
)

// usualFlatExtraPerTable serves a library whose retention schedule counts no flat extra as a table.
const usualFlatExtraPerTable = 2.5

// HistoryScale turns ratings into single numbers. It is the flat extra per 1,000 that counts as one table.
type HistoryScale float64

// HistoryScaleOf is that of the retention schedule.
func HistoryScaleOf(lib *library.Library) HistoryScale {
	if version := lib.Find(library.KindRetention, library.SoleKey); version != nil {
		if schedule, ok := version.Item.(*library.Retention); ok && schedule.FlatExtraPerTable > 0 {
			return HistoryScale(schedule.FlatExtraPerTable)
		}
	}
	return usualFlatExtraPerTable
}

// Percent is 0 for nil, which is a decline. Of two lives it is that of the worse insurable one.
func (s HistoryScale) Percent(rating *pricing.Rating) float64 {
	if rating == nil {
		return 0
	}
	life := rating.Life(rating.WorseLife())
	if life.Uninsurable {
		return 0
	}
	return min(math.Round(life.Percent+life.Flat(1)/float64(s)*pricing.PercentPerTable), pricing.MaxPercent)
}

// HistoryPercent is the one number that a rating is forecast as: its percent, with flat extras as tables.
func HistoryPercent(lib *library.Library, rating pricing.Rating) float64 {
	return HistoryScaleOf(lib).Percent(&rating)
}

// IsOpinion says whether a kind of reply tells how the reinsurer sees the risk.
func IsOpinion(kind ReplyKind) bool { return kind == Offer || kind == Decline || kind == Postponement }

// Opinion is the reinsurer's one answer for the history: its last offer, decline or postponement that stands. It may be nil.
func (s *Submission) Opinion() *Reply {
	standing := s.Standing()
	for i, reply := range slices.Backward(standing) {
		if IsOpinion(reply.Kind) {
			return &standing[i]
		}
	}
	return nil
}

// Offered is the rating of an offer, and nil for any other reply.
func (q *Quote) Offered() *pricing.Rating {
	if q.Kind != Offer {
		return nil
	}
	return &q.Rating
}

// ChangesSmoking says that an offer on one life is for a smoker where the own rating is not, or the reverse. Its tables are then
// of another mortality table, so they measure no gap: a standard smoker is not a lenient view of a nonsmoker at Table 4.
func (q *Quote) ChangesSmoking(own *pricing.Rating, applied library.Class) bool {
	ownClass := applied
	if own != nil {
		ownClass = cmp.Or(own.Class, applied)
	}
	return q.Kind == Offer && classname.DifferInSmoking(cmp.Or(q.RatingAndClass().Class, applied), ownClass)
}
