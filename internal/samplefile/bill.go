package samplefile

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/render"
)

// mistakes are the classic ones, as another system would have set a cession up.
var mistakes = []func(*inforce.Terms){
	func(t *inforce.Terms) { // a flat extra runs on
		extras := slices.Clone(t.Cessions[0].Rating.FlatExtras)
		for i := range extras {
			extras[i].Years = 0
		}
		t.Cessions[0].Rating.FlatExtras = extras
	},
	func(t *inforce.Terms) { t.Cessions[0].Rating = t.IssueRating },
	func(t *inforce.Terms) { t.Cessions[0].Rating.Class = "smoker" },
	func(t *inforce.Terms) { t.Cessions = nil },
}

// Bill has the premiums of the last twelve whole months. Each mistake is made once, on the first renewed policy that it shows on.
func Bill(records []*inforce.Record, today civil.Date) (*render.Table, error) {
	t := &render.Table{Columns: []string{"Policy number", "Reinsurer", "Due date", "Policy year", "Net premium"}}
	through := (today.Month() - 1).Last()
	toMake := slices.Clone(mistakes)
	for _, r := range records {
		if r.Terms == nil || r.Terms.Withdrawn || r.Policy.Number == "" {
			continue
		}
		lines, err := premiums(r, through)
		if err != nil {
			return nil, err
		}
		for i := 0; i < len(toMake) && len(r.Events) == 0 && len(lines) == 1 && lines[0].Kind == inforce.Renewal; i++ {
			wrong, err := premiums(mistaken(r, toMake[i]), through)
			if err == nil && (len(wrong) == 0 || wrong[0].NetCents() != lines[0].NetCents()) {
				lines = wrong
				toMake = slices.Delete(toMake, i, i+1)
				break
			}
		}
		for _, line := range lines {
			t.Add(render.Text(r.Policy.Number), render.Text(r.NameOf(line.Reinsurer)), render.Date(line.On), render.Count(line.Year),
				render.Cents(line.NetCents()))
		}
	}
	return t, nil
}

func mistaken(r *inforce.Record, mistake func(*inforce.Terms)) *inforce.Record {
	terms := *r.Terms
	terms.Cessions = slices.Clone(terms.Cessions)
	mistake(&terms)
	wrong := *r
	wrong.Terms = &terms
	return &wrong
}

func premiums(r *inforce.Record, through civil.Date) ([]inforce.Line, error) {
	course, err := r.Course(through)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(course.Lines, func(l inforce.Line) bool {
		return !l.Kind.In(inforce.NewBusiness, inforce.Renewal) || l.Unpriced() || l.On > through || l.On.Month() <= through.Month()-12
	}), nil
}
