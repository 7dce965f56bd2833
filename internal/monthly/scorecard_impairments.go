package monthly

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// ImpairmentTally counts the cases with one code that were first shopped in some months, as they stood at the end of the last.
type ImpairmentTally struct {
	// Code is empty for the cases that have none.
	Code library.Key
	// Reinsurer is empty where the tally is of whole cases, which have only Cases and Decided.
	Reinsurer                              library.Key
	Cases, Offered, Declined, Decided, Won int
	BestRating                             int
}

// RatingPair counts a reinsurer's latest offers that have one rating, on cases with one code and own rating.
type RatingPair struct {
	Code, Reinsurer library.Key
	Own, Offered    pricing.Rating
	Count           int
}

// ImpairmentCounts is what the scorecard by impairment is worked out from.
type ImpairmentCounts struct {
	// Library names the impairments, and says how many tables a flat extra is.
	Library *library.Library
	Tallies []ImpairmentTally
	Pairs   []RatingPair
}

const (
	impairmentsTable     = "Impairments"
	impairmentScoreTable = "Scorecard by impairment"
	// leastCasesToTell is the fewest decisions, or offers, from which anything is concluded.
	leastCasesToTell = 10
	tooFewToTell     = "Too few to tell"
)

// ImpairmentScorecard says who wins on each impairment. No figure has a link, since its address would tell of health.
type ImpairmentScorecard struct {
	// Section has no tables when no case is coded.
	Section render.Section
	Uncoded int
}

// ImpairmentScorecard covers the twelve months to one, since a month alone has too few cases, or with allTime every month to it.
func (b *Books) ImpairmentScorecard(last civil.Month, allTime bool) (ImpairmentScorecard, error) {
	from := twelveMonthsTo(last)
	period := fmt.Sprintf("from %s to %s", from, last)
	if allTime {
		from = 0
		period = "up to " + last.String()
	}
	counts, err := b.ByImpairment(from, last)
	if err != nil {
		return ImpairmentScorecard{}, fmt.Errorf("counting cases by impairment to %s: %w", last, err)
	}
	summary, scores := emptyImpairmentTables()
	card := ImpairmentScorecard{Section: render.Section{Title: summary.Title}}
	for _, whole := range counts.wholeCases() {
		if whole.Code == "" {
			card.Uncoded = whole.Cases
			continue
		}
		name := render.Text(counts.nameOf(whole.Code))
		rivals := counts.rivalsOn(whole.Code, b.Reinsurers)
		summary.Add(name, render.Text(whoWins(whole.Decided, rivals)), render.Count(whole.Cases), render.Count(whole.Decided))
		for _, rival := range rivals {
			scores.Add(append([]render.Cell{name}, rival.cells()...)...)
		}
	}
	if len(summary.Rows) == 0 {
		return card, nil
	}
	card.Section.Tables = []*render.Table{summary, scores}
	card.Section.Lines = []string{"The tables by impairment cover the cases first shopped " + period + "."}
	if card.Uncoded > 0 {
		card.Section.Lines[0] += " That leaves out " + prose.Count(card.Uncoded, "case") + " with no code."
	}
	return card, nil
}

func emptyImpairmentTables() (summary, scores *render.Table) {
	summary = &render.Table{Name: impairmentsTable, Title: "Who wins on each impairment"}
	summary.Columns = []string{"Impairment", "Who wins, after rates", "Cases", "Decided"}
	summary.Note = fmt.Sprintf("A win is a case whose latest decision cedes to the reinsurer, so it counts rates as well as ratings. "+
		"A winner is named only from %d decided cases, and with a lead that chance would seldom give. "+
		"A reinsurer can win only the cases that it is sent.", leastCasesToTell)
	scores = &render.Table{Name: impairmentScoreTable, Title: "Each reinsurer on each impairment"}
	scores.Columns = []string{
		"Impairment", "Reinsurer", "Sent", "Offered", "Declined",
		"Gap to own rating (tables)", "Best rating", "Won", "Share won", "Caution",
	}
	scores.Note = fmt.Sprintf("The gap is the mean of its latest offers less our own rating, with flat extras as tables, "+
		"so below 0 is lenient. It leaves out two lives, cases that we would decline, and offers in another class. "+
		"The share won is of the decided cases that it was sent. Under %d offers in the gap, or decided cases, is too few to tell.",
		leastCasesToTell)
	return summary, scores
}

func (c ImpairmentCounts) nameOf(code library.Key) string {
	return c.Library.Impairments().NameOf(code)
}

// wholeCases has the commonest impairment first.
func (c ImpairmentCounts) wholeCases() []ImpairmentTally {
	whole := slices.DeleteFunc(slices.Clone(c.Tallies), func(t ImpairmentTally) bool { return t.Reinsurer != "" })
	slices.SortFunc(whole, func(a, b ImpairmentTally) int { return cmp.Or(b.Cases-a.Cases, cmp.Compare(a.Code, b.Code)) })
	return whole
}

// impairmentRival is one reinsurer's record on one impairment.
type impairmentRival struct {
	ImpairmentTally
	name string
	// gapTables is the sum over the offers that are compared.
	gapTables float64
	compared  int
}

// rivalsOn has the one with the most wins first.
func (c ImpairmentCounts) rivalsOn(code library.Key, reinsurers []library.Reinsurer) (rivals []impairmentRival) {
	for _, reinsurer := range reinsurers {
		i := slices.IndexFunc(c.Tallies, func(t ImpairmentTally) bool { return t.Code == code && t.Reinsurer == reinsurer.Key })
		if i < 0 {
			continue
		}
		rival := impairmentRival{ImpairmentTally: c.Tallies[i], name: reinsurer.Name}
		for _, pair := range c.Pairs {
			if pair.Code == code && pair.Reinsurer == reinsurer.Key {
				gap := desk.HistoryPercent(c.Library, pair.Offered) - desk.HistoryPercent(c.Library, pair.Own)
				rival.gapTables += float64(pair.Count) * gap / pricing.PercentPerTable
				rival.compared += pair.Count
			}
		}
		rivals = append(rivals, rival)
	}
	slices.SortStableFunc(rivals, func(a, b impairmentRival) int { return b.Won - a.Won })
	return rivals
}

func (r impairmentRival) cells() []render.Cell {
	gap := render.Dash
	if r.compared > 0 {
		gap = render.Number(math.Round(10*r.gapTables/float64(r.compared))/10, 1)
	}
	var caution render.Cell
	if min(r.compared, r.Decided) < leastCasesToTell {
		caution = render.Text(tooFewToTell)
	}
	return []render.Cell{
		render.Text(r.name), render.Count(r.Cases), render.Count(r.Offered), render.Count(r.Declined), gap,
		render.Count(r.BestRating), render.Count(r.Won), render.Ratio(r.Won, r.Decided), caution,
	}
}

// whoWins takes rivals with the most wins first. Between two equal ones, the difference in wins has a standard deviation
// of the root of their sum, and a lead must be more than twice that.
func whoWins(decided int, rivals []impairmentRival) string {
	switch {
	case decided < leastCasesToTell:
		return tooFewToTell
	case len(rivals) == 0 || rivals[0].Won == 0:
		return "None was ceded on an offer"
	case len(rivals) == 1:
		return "Only " + rivals[0].name + " was asked"
	}
	first, second := rivals[0], rivals[1]
	if float64(first.Won-second.Won) > 2*math.Sqrt(float64(first.Won+second.Won)) {
		return fmt.Sprintf("%s, with %d", first.name, first.Won)
	}
	return fmt.Sprintf("Too close to tell: %s has %d and %s %d", first.name, first.Won, second.name, second.Won)
}

// impairmentSections is empty for a desk that codes nothing, whose report stays as it was.
func (b *Books) impairmentSections(last civil.Month) []render.Section {
	if b.err != nil {
		return nil
	}
	var card ImpairmentScorecard
	card, b.err = b.ImpairmentScorecard(last, false)
	if len(card.Section.Tables) == 0 {
		return nil
	}
	return []render.Section{card.Section}
}

func isImpairmentSection(s render.Section) bool {
	return len(s.Tables) > 0 && s.Tables[0].Name == impairmentsTable
}

// TakeImpairmentsFrom gives a quarter or a year the scorecard by impairment of its last month, as that was closed.
// The two cover the same twelve months, and coding a case afterwards must move neither.
func (r *Report) TakeImpairmentsFrom(closed *Report) {
	sections := slices.DeleteFunc(r.Document.Sections, isImpairmentSection)
	if i := slices.IndexFunc(closed.Document.Sections, isImpairmentSection); i >= 0 {
		sections = slices.Insert(sections, len(sections)-1, closed.Document.Sections[i]) // the definitions stay last
	}
	r.Document.Sections = sections
}
