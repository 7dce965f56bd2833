package grid

import (
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/read/classname"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// Scale is what a grid of percents is meant to hold.
type Scale struct {
	mostPercent float64
	// other matches a title of the opposite sort, whose figures are 100% less these.
	other    *regexp.Regexp
	question string
}

// The sorts of scale.
var (
	Pay = Scale{
		mostPercent: library.MaxPayPercent,
		other:       regexp.MustCompile(`(?i)\b(?:allowance|discount)s?\b`),
		question: "says that these are given back, but this grid is the percent that is paid. " +
			"An allowance of 45% is a pay percentage of 55%. Enter those, and delete the word",
	}
	Allowances = Scale{
		mostPercent: library.MaxAllowancePercent,
		other:       regexp.MustCompile(`(?i)^pay$|\bpay (?:percent|%|scale|rate|factor)`),
		question: "says that these are paid, but this grid is the percent that is given back. " +
			"Paying 55% is an allowance of 45%. Enter those, and delete the word",
	}
)

// ReadScale reads pay percentages or allowances. Its notes say what was passed over or filled in.
// Its error is a field.Problems that names cells.
func ReadScale(text string, vocabulary Vocabulary, scale Scale) (rows []library.PayRow, notes []string, err error) {
	r := &reader{vocabulary: vocabulary, scale: scale}
	figures, err := r.figures(text)
	if err != nil {
		return nil, nil, err
	}
	isEmpty := func(f figure) bool { return f.text == "" || isNone(f.text) }
	if first := slices.IndexFunc(figures, isEmpty); first >= 0 {
		r.note("A cell that is blank or N/A, such as %s, gives no percent. Write 0 for a year that is free.", figures[first].name())
	}
	figures = slices.DeleteFunc(figures, isEmpty)
	if len(figures) == 0 || len(figures) > library.MaxScaleRows {
		return nil, nil, field.Refuse("", "has %d percents, and must have from 1 to %d", len(figures), library.MaxScaleRows)
	}
	classes := map[string]library.Class{}
	for _, f := range figures {
		row := payRow(f)
		row.Class = r.class(f, row.Product, classes)
		row.Percent = new(r.percent(f.cell, scale.mostPercent))
		rows = append(rows, row)
	}
	r.checkFractions(figures, rows)
	if len(r.faults) == 0 {
		r.endAtLevelPeriod(rows)
		r.checkOverlaps(figures, rows)
	}
	return rows, r.notes, r.faults.Err()
}

func payRow(f figure) library.PayRow {
	var row library.PayRow
	for _, t := range f.terms {
		switch t.dimension {
		case byProduct:
			row.Product = library.Key(t.name)
		case bySex:
			row.Sex = library.Sex(t.name)
		case byPeriod:
			row.Period = library.Period(t.name)
		case byAge:
			row.IssueAges = t.span.band()
		case byYear:
			row.Years = t.span.band()
		case byFace:
			row.Faces.From = money.Dollars(t.span.from)
			if t.span.to != noEnd {
				row.Faces.To = money.Dollars(t.span.to)
			}
		}
	}
	return row
}

// class joins a figure's headings, since "Tobacco" over "Preferred" is one class. Known remembers those that have been joined.
func (r *reader) class(f figure, product library.Key, known map[string]library.Class) library.Class {
	var names []string
	var last placedTerm
	for _, t := range f.terms {
		if t.dimension == byClass && !slices.Contains(names, t.name) {
			names = append(names, t.name)
			last = t
		}
	}
	together := strings.Join(names, " ")
	if class, found := known[string(product)+"/"+together]; found || names == nil {
		return class
	}
	var class library.Class
	switch meant := r.vocabulary.classesMeant(names, product); {
	case len(meant) == 1:
		class = meant[0]
	case len(meant) > 1:
		r.ask(last.cell, "means a different class in different products: %s. Name the class, or the product", classname.List(meant))
	case last.isNamedClass && len(names) == 1:
		class = library.Class(strings.ReplaceAll(last.name, " ", "_"))
		r.note("No product has the class %s, so its figures price only offers made in that class.", class.Words())
	case len(r.vocabulary.classes()) == 0:
		r.ask(last.cell, "names a class, but the library has none yet. Describe a product first, or put the word Class before it")
	default:
		r.ask(last.cell, "gives the class “%s”. Which is that? The classes are %s. Put the word Class before one that no product has",
			together, classname.List(r.vocabulary.classes()))
	}
	known[string(product)+"/"+together] = class
	return class
}

var commaMayBePoint = regexp.MustCompile(`\d,\d{3}\b`)

func (r *reader) percent(c cell, most float64) float64 {
	percent, err := typed.Percent(c.text)
	switch {
	case isDash(c.text):
		r.ask(c, "could mean 0%% or no terms. Write 0, or N/A")
	case err != nil || strings.Contains(c.text, "$"):
		r.ask(c, "is not a percent")
	case commaMayBePoint.MatchString(c.text):
		r.ask(c, "could be read two ways. Write it with no comma")
	case percent < 0 || percent > most:
		r.ask(c, "must be from 0%% to %s", percentText(most))
	}
	return percent
}

// likelyFraction is the figure below which a bare number may be a multiple, such as 0.95 for 95%.
const likelyFraction = 5

func (r *reader) checkFractions(figures []figure, rows []library.PayRow) {
	for i, f := range figures {
		if percent := *rows[i].Percent; percent > 0 && !strings.Contains(f.text, "%") && percent < likelyFraction {
			r.ask(f.cell, "could be %s or %s. Which is it? Write the percent signs", percentText(percent), percentText(100*percent))
			return
		}
	}
}

// endAtLevelPeriod reads "Years 2+" beside "After level" as the years until then.
func (r *reader) endAtLevelPeriod(rows []library.PayRow) {
	for i := range rows {
		takesOver := func(other library.PayRow) bool { return other.Period == library.AfterLevel && rows[i].Overlaps(other) }
		if rows[i].Period == "" && slices.ContainsFunc(rows, takesOver) {
			rows[i].Period = library.LevelPeriod
			r.note("Since there are figures for after the level period, those beside them were read as for the level period alone.")
		}
	}
}

func (r *reader) checkOverlaps(figures []figure, rows []library.PayRow) {
	for i := range rows {
		if earlier := slices.IndexFunc(rows[:i], rows[i].Overlaps); earlier >= 0 {
			r.ask(figures[i].cell, "overlaps cell %s: a life may have one percent in a year. This is for %s, and that for %s",
				figures[earlier].name(), r.vocabulary.place(rows[i]), r.vocabulary.place(rows[earlier]))
		}
		if rows[i].CountsFromLevelEnd() {
			r.ask(figures[i].cell, "is for %s, but years count from issue. Write the policy years, such as Year 11 after 10 level years",
				r.vocabulary.place(rows[i]))
		}
		if max(rows[i].IssueAges.From, rows[i].Years.From) > ratetable.MaxYear {
			r.ask(figures[i].cell, "is for %s, which no policy reaches", r.vocabulary.place(rows[i]))
		}
	}
}
