package library

import (
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
)

// Table is rates as their file had them, with what they mean.
type Table struct {
	ratetable.Description
	Rates ratetable.Rates `json:"rates"`
}

// atMostWhole lists the contents whose figures cannot pass certainty, or the whole face.
var atMostWhole = []ratetable.Content{
	ratetable.Mortality, ratetable.Lapses, ratetable.ReinsuranceRates, ratetable.CostOfInsurance, ratetable.SurrenderCharges,
}

// Kind is KindTable.
func (*Table) Kind() Kind { return KindTable }

func (*Table) references() []reference { return nil }

// Problems lists what is wrong with the table, above all a unit that its figures cannot be in.
func (t *Table) Problems() field.Problems {
	var ps field.Problems
	ps.RequiredText("name", t.Name, 200)
	ps.Text("source", t.Source, 500)
	field.OneOf(&ps, "content", t.Content, ratetable.Contents...)
	field.OneOf(&ps, "unit", t.Unit, ratetable.Units...)
	if len(t.Rates.ByYear) == 0 || t.AgeBasis != "" {
		field.OneOf(&ps, "age_basis", t.AgeBasis, ratetable.NearestBirthday, ratetable.LastBirthday)
	}
	if _, err := t.Rates.Tidy(); err != nil {
		ps.Add("rates", "%v", err)
	}
	bounded := slices.Contains(atMostWhole, t.Content)
	for cell := range t.Rates.Cells() {
		if cell.Rate < 0 && t.Content != ratetable.Reserves {
			ps.Add("rates", "%s is negative: %g", cell.Place(), cell.Rate)
			break
		}
		if t.Unit != "" && cell.Rate > t.Unit.Whole() && (bounded || cell.Rate > 2*t.Unit.Whole()) {
			ps.Add("unit", "%s is %g, which is too large for the unit %s", cell.Place(), cell.Rate, t.Unit)
			break
		}
	}
	return ps
}

// The scales that a series can be read in.
const (
	asProbability = 1
	perThousand   = 1000
)

// series is the rates that a life meets in a table, year by year. With no table it is nil.
func (r *reader) series(key Key, age Age, years int, scale float64) pricing.Series {
	return r.years(key, age, 1, years, scale)
}

// years is series for work that starts in a later policy year, and so needs no rates before it.
func (r *reader) years(key Key, age Age, fromYear, years int, scale float64) pricing.Series {
	if key == "" {
		return nil
	}
	table := use[*Table](r, KindTable, key)
	switch rates := &table.Rates; {
	case table.Content == ratetable.Premiums && len(rates.Select) == 0 && len(rates.ByYear) == 0:
		years = 1 // premiums by age alone are level, at the issue age
	case table.Content == ratetable.Lapses && len(rates.ByYear) > 0:
		years = min(years, len(rates.ByYear)) // the last lapse rate runs on
	}
	return r.byYear(key, age, fromYear, years, scale)
}

// outliving is series for one of two lives. The policy may outlast the older's table, past whose last age death is certain.
func (r *reader) outliving(key Key, age Age, years int, scale float64) pricing.Series {
	if key == "" {
		return nil
	}
	table := use[*Table](r, KindTable, key)
	if table.Rates.LastAge() < oldestTableEnd {
		return r.series(key, age, years, scale)
	}
	series := r.series(key, age, min(years, table.yearsFrom(age)), scale)
	for len(series) < years {
		series = append(series, scale)
	}
	return series
}

// oldestTableEnd is the least last age of a table that runs to the end of life. One that stops sooner has rates missing.
const oldestTableEnd = 99

// yearsFrom is how many policy years the table has for a life.
func (t *Table) yearsFrom(age Age) int {
	return max(len(t.Rates.ByYear), t.Rates.LastAge()-age.On(t.AgeBasis)+1, 1)
}

// byYear follows the life through the table, whatever it holds.
func (r *reader) byYear(key Key, age Age, fromYear, years int, scale float64) pricing.Series {
	if key == "" {
		return nil
	}
	table := use[*Table](r, KindTable, key)
	issueAge := age.On(table.AgeBasis)
	series := make(pricing.Series, years)
	for t, rate := range table.Rates.Path(issueAge, years) {
		if !rate.Given && t+1 >= fromYear {
			r.fail("the table “%s” has no rate at issue age %d, year %d (attained age %d)", table.Name, issueAge, t+1, issueAge+t)
			break
		}
		series[t] = tidy(rate.Value * scale / table.Unit.Whole())
	}
	return series
}

// tidy drops the last bits, which differ between processors and would lengthen every stored worksheet.
func tidy(value float64) float64 { return math.Round(value*1e10)/1e10 + 0 }

// toRateBook rounds computed values per 1,000 to a hundredth of a cent.
func toRateBook(series pricing.Series, factor float64) pricing.Series {
	if series == nil {
		return nil
	}
	rounded := make(pricing.Series, len(series))
	for t, value := range series {
		rounded[t] = math.Round(value*factor*1e4)/1e4 + 0
	}
	return rounded
}
