package studyform

import (
	"maps"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/web/form"
)

func example(t *testing.T, kind study.Kind) (study.Inputs, *study.Source) {
	inputs, err := study.FromPaper(kind)
	require.NoError(t, err)
	if in, ok := inputs.(*study.Macro); ok {
		in.Classes = []study.MacroClass{{Cohort: "male nonsmoker", Share: 1}}
		in.Typed = []study.Typed{{Venture: study.Venture{Name: "Typed"}, Margins: pricing.Series{0.05}}}
		in.Projected = []study.Projected{{Venture: study.Venture{Name: "Projected"}, Method: "compromise"}}
	}
	source, err := study.SourceFor(inputs, study.SourceOn(&library.AllVersions{}, 1))
	require.NoError(t, err)
	return inputs, source
}

// asDrawn is what a browser would send back untouched.
func asDrawn(inputs study.Inputs, source *study.Source) url.Values {
	f := form.New(desk.Act{}, nil)
	values := url.Values{}
	Bind(f, source, inputs)
	for _, g := range f.Groups {
		fields := g.Fields
		for _, list := range g.Lists {
			for _, row := range list.Rows[:list.Filled] {
				fields = slices.Concat(fields, row.Fields)
			}
		}
		for _, field := range fields {
			values[field.Name] = field.Values
			if field.Control != form.Checkboxes {
				values.Set(field.Name, field.Value)
			}
		}
	}
	return values
}

func TestAnOddValueIsRefusedAtAFieldOrGivesAFiniteResult(t *testing.T) {
	for _, d := range study.Descriptions {
		drawn := asDrawn(example(t, d.Kind))
		refused := 0
		ran := 0
		for name := range drawn {
			if strings.HasPrefix(name, "groups[") && !strings.HasPrefix(name, "groups[0]") {
				continue
			}
			for _, text := range []string{"", "0", "-1", "0.0001", "1", "50", "95", "100", "130", "1000", "1000000000", "x"} {
				posted := maps.Clone(drawn)
				posted.Set(name, text)
				inputs, source := example(t, d.Kind)
				f := form.New(desk.Act{}, posted)
				Bind(f, source, inputs)
				require.NoError(t, f.Absorb(inputs.Problems(source)))
				if f.Failed() {
					refused++
					for _, fault := range f.Faults() {
						assert.NotEmpty(t, fault.Target, "%s with %s=%q: %s", d.Kind, name, text, fault.Text)
					}
					continue
				}
				ran++
				result, err := study.Run(t.Context(), inputs, source, &study.Progress{})
				if assert.NoError(t, err, "%s with %s=%q", d.Kind, name, text) {
					_, err = strictjson.Encode(result)
					assert.NoError(t, err, "%s with %s=%q", d.Kind, name, text)
					assert.NotRegexp(t, `NaN|Inf|%!`, strings.Join(result.Conclusion, " "), "%s with %s=%q", d.Kind, name, text)
				}
			}
		}
		assert.Positive(t, min(refused, ran), d.Kind)
	}
}

func TestAmountsKeepTheirThousands(t *testing.T) {
	for text, want := range map[string]pricing.Series{"1,000,000": {1e6}, "$250,000, 1.5M; 750k": {250e3, 1.5e6, 750e3}} {
		got, err := amounts.Read(text)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}
