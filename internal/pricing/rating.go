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

// Rating is a percent of standard mortality in a class, plus any flat extras. On two lives it is the first life's, and
// holds the second's.
type Rating struct {
	Percent    float64     `json:"percent,omitzero"`
	FlatExtras []FlatExtra `json:"flat_extras,omitempty"`
	// Class is empty where only one class is in play.
	Class Class `json:"class,omitzero"`
	// Uninsurable stands in place of a percent, on one of two lives.
	Uninsurable bool    `json:"uninsurable,omitzero"`
	Second      *Rating `json:"second,omitzero"`
}

// Tables is how many tables the percent lies above standard. On two lives it is that of the worse insurable one.
func (r Rating) Tables() float64 {
	return (r.Life(r.WorseLife()).Percent - StandardPercent) / PercentPerTable
}

// Flat is the sum of the first life's flat extras that run in a policy year.
func (r Rating) Flat(year int) float64 {
	sum := 0.0
	for _, extra := range r.FlatExtras {
		if extra.RunsIn(year) {
			sum += extra.PerThousand
		}
	}
	return sum
}

// SameFlatExtras holds on each life, whatever the order in which they were written.
func (r Rating) SameFlatExtras(other Rating) bool {
	if r.Second != nil && other.Second != nil && !r.Second.SameFlatExtras(*other.Second) {
		return false
	}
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
	if r.Percent != other.Percent || r.Class != other.Class || r.Uninsurable != other.Uninsurable {
		return false
	}
	if r.Second == nil || other.Second == nil {
		return r.Second == other.Second && r.SameFlatExtras(other)
	}
	return r.Second.Equal(*other.Second) && r.SameFlatExtras(other)
}

// Exceeds says whether the percent, or the flat extra of any year, is above another rating's on either life. It knows
// nothing of the order of classes.
func (r Rating) Exceeds(other Rating) bool {
	if r.Second != nil && other.Second != nil && r.Second.Exceeds(*other.Second) {
		return true
	}
	if r.Uninsurable || other.Uninsurable {
		return !other.Uninsurable
	}
	// A flat extra's term ending is the only thing that can widen the gap.
	return r.Percent > other.Percent || r.Flat(1) > other.Flat(1) ||
		slices.ContainsFunc(other.FlatExtras, func(f FlatExtra) bool { return r.Flat(f.Years+1) > other.Flat(f.Years+1) })
}

// TableName is Standard, Table 2 or Table 1.5, or the percent where it falls between half tables. It leaves out the class.
func (r Rating) TableName() string {
	if r.Second != nil {
		return r.Life(0).TableName() + " / " + r.Second.TableName()
	}
	switch tables := r.Tables(); {
	case r.Uninsurable:
		return "Uninsurable"
	case tables == 0:
		return "Standard"
	case tables >= 1 && tables*2 == math.Trunc(tables*2):
		return "Table " + money.Plain(tables)
	}
	return money.Plain(r.Percent) + "%"
}

// ClassAndTable is the first life's rating without its flat extras, as in Preferred or Table 2 nonsmoker.
func (r Rating) ClassAndTable() string {
	switch table := r.Life(0).TableName(); {
	case r.Class == "" || r.Uninsurable:
		return table
	case r.Percent == StandardPercent:
		return r.Class.unrated()
	default:
		return table + " " + r.Class.afterTable()
	}
}

func (r Rating) String() string {
	name := r.ClassAndTable()
	for _, extra := range r.FlatExtras {
		name += " + " + extra.String()
	}
	if r.Second != nil {
		name += " / " + r.Second.String()
	}
	return name
}

// Problems lists what is wrong with the rating.
func (r Rating) Problems() field.Problems {
	ps := r.lifeProblems()
	switch {
	case r.Second == nil && r.Uninsurable:
		ps.Add("uninsurable", "is only for one of two lives; a single life that cannot be insured is declined")
	case r.Second == nil:
	case r.Second.Second != nil:
		ps.Add("second.second", "is one too many: a policy covers at most two lives")
	case r.Uninsurable && r.Second.Uninsurable:
		ps.Add("second.uninsurable", "cannot hold for both lives: one of them must be insurable")
	default:
		ps.Nest("second", r.Second.lifeProblems())
	}
	return ps
}

func (r Rating) lifeProblems() field.Problems {
	var ps field.Problems
	switch {
	case r.Uninsurable && (r.Percent != 0 || len(r.FlatExtras) > 0):
		ps.Add("uninsurable", "stands in place of a percent and flat extras, so leave those out")
	case r.Uninsurable:
	case r.Percent == 0:
		ps.Add("percent", "is required (100 is standard, and each table adds 25)")
	default:
		ps.Within("percent", r.Percent, MinPercent, MaxPercent)
	}
	ps.Text("class", string(r.Class), maxClassLength)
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
