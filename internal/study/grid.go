package study

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/parallel"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/internal/render"
)

// Limits on a grid.
const (
	MaxCases   = 20_000
	maxRatings = 20
	maxFaces   = 10
	// maxActualPercent is Table 36.
	maxActualPercent = 1000
)

// Cohort is a sex and a class, written as "male nonsmoker".
type Cohort string

// Cohorts lists a product's.
func Cohorts(product *library.Product) []Cohort {
	var cohorts []Cohort
	for _, c := range product.Classes {
		cohorts = append(cohorts, Cohort(string(c.Sex)+" "+string(c.Class)))
	}
	return cohorts
}

func (c Cohort) risk(product library.Key, age int) library.Risk {
	sex, class, _ := strings.Cut(string(c), " ")
	return library.Risk{Product: product, Sex: library.Sex(sex), Class: library.Class(class), Age: library.Age{Nearest: age, Last: age}}
}

// Grid is model cases: every class at every age, rating and face, each shopped to the same reinsurers.
type Grid struct {
	Paper      bool           `json:"paper,omitzero"`
	Product    library.Key    `json:"product"`
	Cohorts    []Cohort       `json:"cohorts"`
	Ages       pricing.Series `json:"ages"`
	Ratings    pricing.Series `json:"ratings"` // percents: both the own rating and the actual one
	Faces      pricing.Series `json:"faces"`   // dollars
	Reinsurers []library.Key  `json:"reinsurers"`
}

// OnPaper is part of Inputs.
func (g *Grid) OnPaper() bool { return g.Paper }

func (g *Grid) size() int { return len(g.Cohorts) * len(g.Ages) * len(g.Ratings) * len(g.Faces) }

func checkProduct(ps *field.Problems, source *Source, key library.Key) {
	if v := source.Find(library.KindProduct, key); v == nil || v.ClosedBy(source.Date) {
		ps.Add("product", "must be a product that is approved and open")
	} else if source.PlacementRules() == nil || source.Find(library.KindRetention, library.SoleKey) == nil {
		ps.Add("product", "cannot be studied until the library has a retention schedule and a placement policy")
	}
}

// checkIssueAge leaves a missing product to checkProduct.
func checkIssueAge(ps *field.Problems, name string, product *library.Product, age int) {
	if product == nil || ps.Of(name) != "" {
		return
	}
	if ages := product.IssueAges; age < ages.From || ages.To != nil && age > *ages.To {
		ps.Add(name, "%s is issued at ages %s, not %d", product.Name, ages, age)
	}
}

func checkCohorts(ps *field.Problems, product *library.Product, cohorts []Cohort) {
	for _, cohort := range cohorts {
		if product != nil && ps.Of("cohorts") == "" && !slices.Contains(Cohorts(product), cohort) {
			ps.Add("cohorts", "%s has no %.60s class", product.Name, cohort)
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

func checkReinsurers(ps *field.Problems, name string, source *Source, keys []library.Key) {
	panel := source.Panel()
	for _, key := range keys {
		if library.FindReinsurer(panel, key) == nil {
			ps.Add(name, "%q is not a reinsurer with an open treaty", key)
			return
		}
	}
	checkDistinct(ps, name, keys)
}

func (g *Grid) problems(source *Source) field.Problems {
	var ps field.Problems
	checkProduct(&ps, source, g.Product)
	ps.Count("cohorts", len(g.Cohorts), 1, library.MaxRows)
	checkDistinct(&ps, "cohorts", g.Cohorts)
	checkList(&ps, "ages", g.Ages, 1, pricing.MaxYears, checkWholeNumber, 0, ratetable.MaxAge)
	checkList(&ps, "ratings", g.Ratings, 1, maxRatings, checkNumber, pricing.StandardPercent, maxActualPercent)
	checkList(&ps, "faces", g.Faces, 1, maxFaces, checkWholeNumber, 1000, float64(money.Max))
	product := source.Product(g.Product)
	checkCohorts(&ps, product, g.Cohorts)
	for _, age := range g.Ages {
		checkIssueAge(&ps, "ages", product, int(age))
	}
	checkDistinct(&ps, "ages", g.Ages)
	checkDistinct(&ps, "ratings", g.Ratings)
	checkDistinct(&ps, "faces", g.Faces)
	ps.Count("reinsurers", len(g.Reinsurers), 1, placement.MaxOffers)
	checkReinsurers(&ps, "reinsurers", source, g.Reinsurers)
	if len(ps) == 0 && g.size() > MaxCases {
		ps.Add("ages", "with these classes, ratings and faces the grid has %s; the limit is %s", counted(g.size(), "case"), money.Grouped(MaxCases, 0))
	}
	return ps
}

// modelCase is one cell of a grid.
type modelCase struct {
	*life
	rating pricing.Rating
	face   money.Dollars
}

var caseColumns = []string{"Class", "Age", "Rating", "Face"}

func (c modelCase) cells() []render.Cell {
	return []render.Cell{render.Text(prose.Words(c.cohort)), render.Count(c.age), ratingCell(c.rating.Percent), render.Dollars(c.face)}
}

func (c modelCase) String() string {
	return fmt.Sprintf("%s, %s%%, %s", c.life, money.Plain(c.rating.Percent), c.face)
}

// priceGrid prices every case that can be, and lists the rest. The order is the grid's, however the work was shared.
func priceGrid[T any](r *run, g *Grid, price func(modelCase) (T, error)) ([]T, error) {
	type share struct {
		priced   []T
		unpriced []Unpriced
		versions []library.Ref
	}
	perLife := len(g.Ratings) * len(g.Faces)
	shares := make([]share, len(g.Cohorts)*len(g.Ages))
	r.progress.Total.Store(int64(g.size()))
	err := parallel.For(r.ctx, len(shares), func(index int) {
		defer r.progress.Done.Add(int64(perLife))
		s := &shares[index]
		l, err := newLife(r.source, g.Product, g.Cohorts[index/len(g.Ages)], int(g.Ages[index%len(g.Ages)]), g.Reinsurers)
		if err != nil {
			s.unpriced = []Unpriced{{l.String(), err.Error()}}
			return
		}
		for cell := 0; cell < perLife && r.ctx.Err() == nil; cell++ {
			c := modelCase{life: l, rating: pricing.Rating{Percent: g.Ratings[cell/len(g.Faces)]}, face: money.Dollars(g.Faces[cell%len(g.Faces)])}
			if priced, err := price(c); err != nil {
				l.unpriced = append(l.unpriced, Unpriced{c.String(), err.Error()})
			} else {
				s.priced = append(s.priced, priced)
			}
			runtime.Gosched() // or a page would wait out a whole time slice at each query
		}
		s.unpriced, s.versions = l.unpriced, l.Used()
	})
	var all []T
	for _, s := range shares {
		all, r.Unpriced = append(all, s.priced...), append(r.Unpriced, s.unpriced...)
		r.use(s.versions)
	}
	if len(all) == 0 {
		r.say("No model case could be priced.")
	}
	return all, err
}
