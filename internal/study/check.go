package study

import (
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// checkShare words its fault in percents, as a form shows the field.
func checkShare(ps *field.Problems, name string, share, low, high float64) {
	if !(share >= low && share <= high) {
		ps.Add(name, "must be from %s%% to %s%%, not %s%%", money.Plain(100*low), money.Plain(100*high), money.Plain(100*share))
	}
}

func checkNumber(ps *field.Problems, name string, value, low, high float64) {
	if !(value >= low && value <= high) {
		ps.Add(name, "must be from %s to %s, not %s", money.Plain(low), money.Plain(high), money.Plain(value))
	}
}

type rangeCheck func(ps *field.Problems, name string, value, low, high float64)

// checkList bounds a list's length, and records the first of its figures that is out of range.
func checkList(ps *field.Problems, name string, values pricing.Series, least, most int, check rangeCheck, low, high float64) {
	before := len(*ps)
	ps.Count(name, len(values), least, most)
	for _, value := range values {
		if len(*ps) > before {
			return
		}
		check(ps, name, value, low, high)
	}
}

func checkProduct(ps *field.Problems, source *Source, key library.Key) {
	if v := source.Find(library.KindProduct, key); v == nil || v.ClosedBy(source.Date) {
		ps.Add("product", "must be a product that is approved and open")
	} else if source.PlacementRules() == nil || source.Find(library.KindRetention, library.SoleKey) == nil {
		ps.Add("product", "cannot be studied until the library has a retention schedule and a placement policy")
	}
}

func issuedAt(product *library.Product, age int) bool {
	ages := product.IssueAges
	return age >= ages.From && (ages.To == nil || age <= *ages.To)
}

// checkIssueAge leaves a missing product to checkProduct.
func checkIssueAge(ps *field.Problems, name string, product *library.Product, age int) {
	if product != nil && ps.Of(name) == "" && !issuedAt(product, age) {
		ps.Add(name, "%s is issued at ages %s, not %d", product.Name, product.IssueAges, age)
	}
}

func checkCohorts(ps *field.Problems, product *library.Product, cohorts []Cohort) {
	for _, cohort := range cohorts {
		if product != nil && ps.Of("cohorts") == "" && !slices.Contains(Cohorts(product), cohort) {
			ps.Add("cohorts", "%s has no %.60s class", product.Name, cohort.Words())
		}
	}
}

func checkWholeNumber(ps *field.Problems, name string, value, low, high float64) {
	if value != math.Trunc(value) {
		ps.Add(name, "must be whole numbers, not %s", money.Plain(value))
		return
	}
	checkNumber(ps, name, value, low, high)
}

func checkDistinct[T comparable](ps *field.Problems, name string, values []T) {
	for i := 0; i < len(values) && ps.Of(name) == ""; i++ {
		if slices.Index(values, values[i]) < i {
			ps.Add(name, "entry %d repeats an earlier one", i+1)
		}
	}
}

func checkReinsurers(ps *field.Problems, name string, source *Source, product library.Key, keys []library.Key) {
	panel := source.Panel()
	for _, key := range keys {
		if library.FindReinsurer(panel, key) == nil {
			ps.Add(name, "%q is not a reinsurer with an open treaty", key)
			return
		}
		if p := source.Product(product); p != nil && !source.TakesCases(key, product) {
			ps.Add(name, "%s has no open treaty that covers %s, so leave it out", source.nameOf(key), p.Name)
			return
		}
	}
	checkDistinct(ps, name, keys)
}

func problem(name, format string, args ...any) field.Problems {
	var ps field.Problems
	ps.Add(name, format, args...)
	return ps
}
