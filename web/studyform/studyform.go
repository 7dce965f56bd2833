// Package studyform describes each study's inputs once, for entering, showing and comparing.
package studyform

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/libraryform"
)

// Bind adds a study's fields to a form, and reads what was posted into the inputs.
func Bind(f *form.Form, source *study.Source, inputs study.Inputs) {
	switch in := inputs.(type) {
	case *study.Reinsurers:
		reinsurers(f, source, in)
	case *study.Methods:
		methods(f, source, in)
	case *study.Treaties:
		treaties(f, source, in)
	case *study.Macro:
		macro(f, source, in)
	case *study.Premium:
		premium(f, source, in)
	case *study.CreditLife:
		creditLife(f, source, in)
	case *study.Charges:
		charges(f, source, in)
	case *study.Projection:
		projection(f, source, in)
	case *study.Experience:
		experience(f, source, in)
	}
}

// Question asks about each typed figure that a change from the start has left behind, until the user says to keep them.
func Question(f *form.Form, start, now study.Inputs) {
	questions := study.LeftBehind(start, now)
	if len(questions) == 0 {
		return
	}
	var keep bool
	g := f.Group("Figures that did not follow your change", "Change or clear each figure marked above, or say here that you mean it.")
	g.Check("keep_typed", "Keep those figures as they are typed", &keep).Wide()
	if !keep {
		f.Problems.Merge(questions)
	}
}

// list is figures that do not run by policy year.
func list(c form.Codec[float64]) form.Codec[pricing.Series] {
	codec := form.Series(c)
	codec.Live = ""
	return codec
}

var (
	numbers  = list(form.Number)
	percents = list(form.Share)
	inMoney  = form.Number.In("$")
)

// amountSeparator is never a bare comma, which separates thousands.
var amountSeparator = regexp.MustCompile(`\s*;\s*|,\s+`)

var amounts = form.Codec[pricing.Series]{
	Write: form.Series(form.Codec[float64]{Write: money.Whole}).Write,
	Read: func(text string) (all pricing.Series, err error) {
		for i, words := range amountSeparator.Split(strings.TrimRight(typed.Line(text), ",;"), -1) {
			dollars, err := typed.Dollars(words)
			if err != nil {
				return nil, fmt.Errorf("figure %d %w", i+1, err)
			}
			all = append(all, float64(dollars))
		}
		return all, nil
	},
}

// share is a percent that must be typed, even when it is 0.
func share(g *form.Group, name, label string, target *float64) *form.Field {
	return form.Bind(g, name, label, target, form.Share).Required()
}

func whole(g *form.Group, name, label string, target *int) *form.Field {
	return form.Bind(g, name, label, target, form.Whole).Required()
}

func versions(all []*library.Version, first ...form.Option) []form.Option {
	for _, v := range all {
		first = append(first, form.Opt(v.Key, v.Name))
	}
	return libraryform.TellApart(first)
}

func product(g *form.Group, source *study.Source, key *library.Key) *form.Field {
	return form.Pick(g, "product", "Product", key, versions(source.Open(library.KindProduct), form.None("Choose one"))...)
}

// cohorts offers the classes of every product, since the product can be changed on the same form.
func cohorts(source *study.Source) (options []form.Option) {
	for _, v := range source.Open(library.KindProduct) {
		for _, cohort := range study.Cohorts(source.Product(v.Key)) {
			if option := form.Opt(cohort, prose.Words(cohort)); !slices.Contains(options, option) {
				options = append(options, option)
			}
		}
	}
	return options
}

// pickSome also gives the choices in words, which is how the form shows and compares them.
func pickSome[T ~string](g *form.Group, name, label string, target *[]T, options []form.Option) *form.Field {
	f := form.PickSome(g, name, label, target, options...).Required()
	for i, value := range f.Values {
		if at := slices.IndexFunc(options, func(o form.Option) bool { return o.Value == value }); at >= 0 {
			value = options[at].Label
		}
		if i > 0 {
			f.Value += ", "
		}
		f.Value += value
	}
	return f
}

// Table lists what a form holds, for a workbook.
func Table(f *form.Form) *render.Table {
	t := &render.Table{Name: "Inputs", Columns: []string{"Part", "Input", "Value"}}
	add := func(part string, g *form.Group) {
		for _, field := range g.Fields {
			if field.Shown() != "" {
				t.Add(render.Text(part), render.Text(field.Title()), render.Text(field.Shown()))
			}
		}
	}
	for _, g := range f.Groups {
		add(g.Title, g)
		for _, list := range g.Lists {
			for _, row := range list.Rows[:list.Filled] {
				add(list.Title+", "+strings.ToLower(row.Title), row)
			}
		}
	}
	return t
}
