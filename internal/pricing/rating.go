package pricing

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
)

// The scale of ratings, and its limits.
const (
	StandardPercent = 100
	PercentPerTable = 25
	MinPercent      = 10
	MaxPercent      = 5000
	MaxFlatExtras   = 10
)

// FlatExtra is a yearly charge per 1,000 of face. Years is 0 when it runs for life.
type FlatExtra struct {
	PerThousand float64 `json:"per_thousand"`
	Years       int     `json:"years"`
}

// RunsIn says whether the charge is due in a policy year.
func (f FlatExtra) RunsIn(year int) bool { return f.Years == 0 || year <= f.Years }

func (f FlatExtra) String() string {
	charge := money.Exact(f.PerThousand) + " per 1,000 for "
	switch f.Years {
	case 0:
		return charge + "life"
	case 1:
		return charge + "1 year"
	}
	return charge + strconv.Itoa(f.Years) + " years"
}

// Rating is a percent of standard mortality, plus any flat extras.
type Rating struct {
	Percent    float64     `json:"percent"`
	FlatExtras []FlatExtra `json:"flat_extras,omitempty"`
}

// Tables is how many tables the percent lies above standard.
func (r Rating) Tables() float64 { return (r.Percent - StandardPercent) / PercentPerTable }

// Flat is the sum of the flat extras that run in a policy year.
func (r Rating) Flat(year int) float64 {
	sum := 0.0
	for _, extra := range r.FlatExtras {
		if extra.RunsIn(year) {
			sum += extra.PerThousand
		}
	}
	return sum
}

// SameFlatExtras ignores the order in which they were written.
func (r Rating) SameFlatExtras(other Rating) bool {
	if slices.Equal(r.FlatExtras, other.FlatExtras) {
		return true
	}
	byTerm := func(a, b FlatExtra) int {
		return cmp.Or(cmp.Compare(a.Years, b.Years), cmp.Compare(a.PerThousand, b.PerThousand))
	}
	return len(r.FlatExtras) == len(other.FlatExtras) && slices.Equal(
		slices.SortedFunc(slices.Values(r.FlatExtras), byTerm),
		slices.SortedFunc(slices.Values(other.FlatExtras), byTerm))
}

// Equal says whether two ratings charge the same.
func (r Rating) Equal(other Rating) bool {
	return r.Percent == other.Percent && r.SameFlatExtras(other)
}

// Exceeds says whether the percent, or the flat extra of any year, is above another rating's.
func (r Rating) Exceeds(other Rating) bool {
	// A flat extra's term ending is the only thing that can widen the gap.
	return r.Percent > other.Percent || r.Flat(1) > other.Flat(1) ||
		slices.ContainsFunc(other.FlatExtras, func(f FlatExtra) bool { return r.Flat(f.Years+1) > other.Flat(f.Years+1) })
}

// TableName is Standard, Table 2 or Table 1.5, or the percent where it falls between half tables.
func (r Rating) TableName() string {
	switch tables := r.Tables(); {
	case tables == 0:
		return "Standard"
	case tables >= 1 && tables*2 == math.Trunc(tables*2):
		return "Table " + money.Plain(tables)
	}
	return money.Plain(r.Percent) + "%"
}

func (r Rating) String() string {
	name := r.TableName()
	for _, extra := range r.FlatExtras {
		name += " + " + extra.String()
	}
	return name
}

// Problems lists what is wrong with the rating.
func (r Rating) Problems() field.Problems {
	var ps field.Problems
	if r.Percent == 0 {
		ps.Add("percent", "is required (100 is standard, and each table adds 25)")
	} else {
		ps.Within("percent", r.Percent, MinPercent, MaxPercent)
	}
	ps.Count("flat_extras", len(r.FlatExtras), 0, MaxFlatExtras)
	for i, extra := range r.FlatExtras[:min(len(r.FlatExtras), MaxFlatExtras)] {
		var inner field.Problems
		inner.Within("per_thousand", extra.PerThousand, 0, 1000)
		inner.Within("years", float64(extra.Years), 0, MaxYears)
		ps.NestAt("flat_extras", i, inner)
	}
	return ps
}

// Or is the rating in words, or other words if there is none.
func (r *Rating) Or(otherwise string) string {
	if r == nil {
		return otherwise
	}
	return r.String()
}
