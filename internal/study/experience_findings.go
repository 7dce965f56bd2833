package study

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// An interval within these is narrow enough to say that experience is as assumed. It takes about a hundred deaths.
const nearLow, nearHigh = 0.75, 1.25

var judgeNames = [judges]string{"our own rating", "the assumed mortality", "the reinsurers' rating"}

func (b *blockExperience) report(r *run) {
	if b.exposed == 0 {
		r.say("This shows nothing yet: no policy was in force on the desk in those days.")
		b.omitted.report(r, "The study leaves out %s")
		return
	}
	deaths := &b.all.deaths
	r.say("%s", verdict(deaths, "death"))
	r.say("By amount, claims were %s against %s expected. One large claim can swing that, so it has no interval.",
		money.Whole(deaths.amount), money.Whole(deaths.expectedAmount))
	b.sayWhoJudgedBest(r)
	r.say("%s", verdict(&b.all.lapses, "lapse"))
	if b.imported > 0 {
		r.say("Imported policies (%s) count only from the date from which the desk bills them. If their file left out any that ended "+
			"after that date, start the study on the day of the import.", whole(b.imported))
	}
	if b.unassumed > 0 {
		r.say("Where a policy has no assumed mortality (%s), deaths are expected on our own rating, or failing that on the customer's.",
			whole(b.unassumed))
	}
	r.say("A death or a lapse that has not been entered yet is missing, so the latest months tend to look light.")

	low, high := intervalCells(deaths)
	r.measure("Of expected deaths, at least", low)
	r.measure("Of expected deaths, at most", high)
	r.measure("Deaths", render.Count(deaths.count))
	r.measure("Expected deaths", twoPlaces(deaths.expected))
	r.measure("Policies", render.Count(b.exposed))
	r.measure("Policy years", render.Number(deaths.exposure, 1))
	b.tabulate(r)
	b.omitted.report(r, "The study leaves out %s")
}

// verdict leads with the interval, since a ratio of a few deaths means little.
func verdict(o *incidence, thing string) string {
	things := prose.Words(thing + "s")
	if !o.hasRatio() {
		return fmt.Sprintf("%s have no ratio: the products expect none, against %s.", things, prose.Count(o.count, thing))
	}
	low, high := o.interval()
	meaning := "This shows nothing yet"
	switch {
	case low > 1:
		meaning = "That is more than was assumed"
	case high < 1:
		meaning = "That is fewer than was assumed"
	case low >= nearLow && high <= nearHigh:
		meaning = "That is in line with what was assumed"
	}
	return fmt.Sprintf("%s are between %s and %s of expected, with 95%% confidence. %s: %s against %s expected.",
		things, wholePercent(low), wholePercent(high), meaning, prose.Count(o.count, thing), twoPlaces(o.expected))
}

func wholePercent(share float64) render.Cell { return ratingCell(100 * share) }

func (b *blockExperience) sayWhoJudgedBest(r *run) {
	judged := &b.all.judged
	if b.unjudged == b.exposed || !judged[ownRating].hasRatio() {
		r.say("No policy has all of our own rating, an assumed mortality and a facultative reinsurer's rating, so they cannot be compared.")
		return
	}
	var fit, ruledOut []string
	for judge, name := range judgeNames {
		if judged[judge].differs() {
			ruledOut = append(ruledOut, name)
		} else {
			fit = append(fit, name)
		}
	}
	finding := fmt.Sprintf("The deaths fit %s, and not %s.", prose.Join(fit), prose.Join(ruledOut))
	switch {
	case len(ruledOut) == 0:
		finding = "The deaths cannot yet tell who judged best: they fit all three ratings."
	case len(fit) == 0:
		finding = "The deaths fit none of the three ratings."
	}
	finding += fmt.Sprintf(" That rests on %s among the %s with all three.",
		prose.Count(judged[ownRating].count, "death"), policies(b.exposed-b.unjudged))
	if b.unjudged > 0 {
		finding += fmt.Sprintf(" It leaves out %s without them.", policies(b.unjudged))
	}
	r.say("%s", finding)
}

// trait is one way of grouping the policies, with its rows in order.
type trait struct {
	name, note string
	rows       []traitRow
}

type traitRow struct {
	label render.Cell
	*groupExperience
}

func rowsOf[K comparable](groups grouped[K], order func(a, b K) int, label func(K) render.Cell) (rows []traitRow) {
	for _, key := range slices.SortedFunc(maps.Keys(groups), order) {
		rows = append(rows, traitRow{label(key), groups[key]})
	}
	return rows
}

func rowsByName[K comparable](groups grouped[K], name func(K) string) []traitRow {
	order := func(a, b K) int {
		return cmp.Or(cmp.Compare(name(a), name(b)), cmp.Compare(fmt.Sprint(a), fmt.Sprint(b)))
	}
	return rowsOf(groups, order, func(key K) render.Cell { return render.Text(name(key)) })
}

func (b *blockExperience) traits(source *Source) []trait {
	byBand := func(a, b ratingBand) int {
		return cmp.Or(cmp.Compare(a.index, b.index), cmp.Compare(either(a.hasFlatExtra, 1, 0), either(b.hasFlatExtra, 1, 0)))
	}
	band := func(band ratingBand) render.Cell {
		return render.Text(ratingBands[band.index].name + either(band.hasFlatExtra, ", with a flat extra", ""))
	}
	impairment := func(code library.Key) string { return cmp.Or(source.Impairments().NameOf(code), "Not coded") }
	reinsurer := func(key inforce.CessionKey) string {
		return source.nameOf(key.Reinsurer) + either(key.Automatic, ", automatic", "")
	}
	underwriter := func(name string) string { return cmp.Or(name, "None: imported") }
	return []trait{
		{"calendar year", "", rowsOf(b.byCalendar, cmp.Compare, render.Year)},
		{"rating", "The rating is the one that deaths are expected on.", rowsOf(b.byRating, byBand, band)},
		{"impairment", "", rowsByName(b.byImpairment, impairment)},
		{"reinsurer", "A policy counts under each of its reinsurers, at the amount ceded.", rowsByName(b.byReinsurer, reinsurer)},
		{"policy year", "", rowsOf(b.byPolicyYear, cmp.Compare, render.Count)},
		{"underwriter", "", rowsByName(b.byUnderwriter, underwriter)},
	}
}

const intervalNote = "Low and High bound the ratio of actual to expected by count, with 95% confidence. " +
	"Among many rows, about one in twenty leaves out 100% by chance."

func incidenceColumns(things string, first ...string) []string {
	return append(first, "Low", "High", things, "Expected", "Ratio", "Amount", "Expected amount", "Ratio by amount", "Policy years")
}

func incidenceCells(o *incidence, first ...render.Cell) []render.Cell {
	low, high := intervalCells(o)
	return append(first, low, high, render.Count(o.count), twoPlaces(o.expected), ratioCell(float64(o.count), o.expected),
		render.Dollars(o.amount), render.Dollars(o.expectedAmount), ratioCell(o.amount, o.expectedAmount), render.Number(o.exposure, 1))
}

func intervalCells(o *incidence) (low, high render.Cell) {
	if !o.hasRatio() {
		return render.Dash, render.Dash
	}
	from, to := o.interval()
	return wholePercent(from), wholePercent(to)
}

func ratioCell(actual, expected float64) render.Cell {
	if expected <= leastExpected {
		return render.Dash
	}
	return wholePercent(actual / expected)
}

func (b *blockExperience) tabulate(r *run) {
	traits := b.traits(r.source)
	for i, t := range traits {
		s := r.section("Deaths by "+t.name, "Deaths by "+t.name, incidenceColumns("Deaths", prose.Words(t.name))...)
		s.Note = strings.TrimSpace(t.note + " " + intervalNote)
		s.Detail = i > 1
		for _, row := range t.rows {
			s.Add(incidenceCells(&row.deaths, row.label)...)
		}
		if i > 0 {
			continue
		}
		if len(t.rows) > 1 {
			s.plot(Plot{Axis: "Deaths", Columns: []int{3, 4}, Totals: true})
		}
		b.tabulateJudges(r)
	}
	lapses := r.section("Lapses", "Lapses, by group", incidenceColumns("Lapses", "By", "Group")...)
	lapses.Note = "A surrender counts as a lapse, and a lapse that was reinstated does not. " + intervalNote
	lapses.Detail = true
	lapses.Add(incidenceCells(&b.all.lapses, render.Text("All"), render.Text("All policies"))...)
	for _, t := range traits {
		for _, row := range t.rows {
			lapses.Add(incidenceCells(&row.lapses, t.labels(row)...)...)
		}
	}
	if b.unjudged < b.exposed {
		tabulateJudgesBy(r, traits)
	}
}

func (t trait) labels(row traitRow) []render.Cell {
	return []render.Cell{render.Text(prose.Words(t.name)), render.Text(row.label.String())}
}

func (b *blockExperience) tabulateJudges(r *run) {
	if b.unjudged == b.exposed {
		return
	}
	s := r.section("Who judged best", "Who judged best", incidenceColumns("Deaths", "Expected on")...)
	s.Note = "The same policies and deaths in each row, on the ratings at issue. A rating fits if its interval holds 100%. " +
		"A reinsurer wins the cases that it rates lowest, so this is not a test of all its offers."
	for judge, name := range judgeNames {
		s.Add(incidenceCells(&b.all.judged[judge], render.Text(prose.Words(name)))...)
	}
}

func tabulateJudgesBy(r *run, traits []trait) {
	s := r.section("Three ratings", "Deaths expected on the three ratings, by group", "By", "Group", "Deaths",
		"Expected: own", "Expected: assumed", "Expected: reinsurer", "Amount", "Amount: own", "Amount: assumed", "Amount: reinsurer")
	s.Note = "Only the policies that have all three ratings. A reinsurer's row has its own rating, and the amounts ceded to it."
	s.Detail = true
	for _, t := range traits {
		for _, row := range t.rows {
			if row.judged[ownRating].exposure == 0 {
				continue
			}
			counts := []render.Cell{render.Count(row.judged[ownRating].count)}
			amounts := []render.Cell{render.Dollars(row.judged[ownRating].amount)}
			for _, o := range row.judged {
				counts = append(counts, twoPlaces(o.expected))
				amounts = append(amounts, render.Dollars(o.expectedAmount))
			}
			s.Add(slices.Concat(t.labels(row), counts, amounts)...)
		}
	}
}
