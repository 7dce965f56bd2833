package libraryform

import (
	"strings"

	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/web/form"
)

// meaningFields say what a table's figures mean.
type meaningFields struct{ content, unit, ageBasis *form.Field }

// meaning adds them under a prefix. Blank labels the choice of nothing.
func meaning(g *form.Group, prefix, blank string, d *ratetable.Description) meaningFields {
	units := []form.Option{
		form.None(blank),
		form.Opt(ratetable.Probability, "Out of 1, as 0.0035"),
		form.Opt(ratetable.PerThousand, "Per 1,000, as 3.50"),
		form.Opt(ratetable.Percent, "Percent, as 0.35"),
	}
	ageBases := form.Codes(blank, ratetable.NearestBirthday, ratetable.LastBirthday)
	return meaningFields{
		content:  form.Pick(g, prefix+"content", "Content", &d.Content, form.Codes(blank, ratetable.Contents...)...),
		unit:     form.Pick(g, prefix+"unit", "Unit", &d.Unit, units...),
		ageBasis: form.Pick(g, prefix+"age_basis", "Age basis", &d.AgeBasis, ageBases...).Help("Not needed for a table by year alone."),
	}
}

func description(g *form.Group, d *ratetable.Description) {
	g.Text("name", "Name", &d.Name).Required().Wide()
	fields := meaning(g, "", "Choose", d)
	fields.content.Required()
	fields.unit.Required()
	g.Text("source", "Source", &d.Source).Wide()
}

// visibleLetters is about how much of a choice a closed drop-down list shows.
const visibleLetters = 16

// TellApart lists choices that start alike by what differs first: "Smoker Male · 2017 Loaded CSO Smoker Distinct".
func TellApart(options []form.Option) []form.Option {
	families := map[string][]int{}
	for i, option := range options {
		if letters := []rune(option.Label); len(letters) > visibleLetters {
			start := string(letters[:visibleLetters])
			families[start] = append(families[start], i)
		}
	}
	for _, family := range families {
		shared := strings.Fields(options[family[0]].Label)
		for _, i := range family {
			shared = sharedStart(shared, strings.Fields(options[i].Label))
		}
		for _, i := range family {
			rest := strings.Fields(options[i].Label)[len(shared):]
			if len(rest) > 0 && len(shared) > 0 {
				options[i].Listed = strings.Join(rest, " ") + " · " + strings.TrimRight(strings.Join(shared, " "), ",:;- ")
			}
		}
	}
	return options
}

func sharedStart(words, others []string) []string {
	count := 0
	for count < len(words) && count < len(others) && words[count] == others[count] {
		count++
	}
	return words[:count]
}
