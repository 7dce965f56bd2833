package study

import (
	"fmt"
	"runtime"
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
		ps.Add("ages", "with these classes, ratings and faces the grid has %s; the limit is %s",
			prose.Count(g.size(), "case"), whole(MaxCases))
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
	lives := make([]pricedLife[T], len(g.Cohorts)*len(g.Ages))
	r.progress.Total.Store(int64(g.size()))
	err := parallel.For(r.ctx, len(lives), func(index int) {
		cohort := g.Cohorts[index/len(g.Ages)]
		age := int(g.Ages[index%len(g.Ages)])
		lives[index] = priceLife(r, g, cohort, age, price)
		r.progress.Done.Add(int64(len(g.Ratings) * len(g.Faces)))
	})
	var all []T
	for _, l := range lives {
		all = append(all, l.cases...)
		r.Unpriced = append(r.Unpriced, l.unpriced...)
		r.use(l.versions)
	}
	if len(all) == 0 {
		r.say("No model case could be priced.")
	}
	return all, err
}

// pricedLife is one class and age at every rating and face.
type pricedLife[T any] struct {
	cases    []T
	unpriced []Unpriced
	versions []library.Ref
}

func priceLife[T any](r *run, g *Grid, cohort Cohort, age int, price func(modelCase) (T, error)) pricedLife[T] {
	l, err := newLife(r.source, g.Product, cohort, age, g.Reinsurers)
	if err != nil {
		l.leaveOut(l.String(), err)
		return pricedLife[T]{unpriced: l.unpriced}
	}
	var cases []T
	for _, percent := range g.Ratings {
		for _, face := range g.Faces {
			if r.ctx.Err() != nil {
				return pricedLife[T]{}
			}
			c := modelCase{life: l, rating: pricing.Rating{Percent: percent}, face: money.Dollars(face)}
			if priced, err := price(c); err != nil {
				l.leaveOut(c.String(), err)
			} else {
				cases = append(cases, priced)
			}
			runtime.Gosched() // or a page would wait out a whole time slice at each query
		}
	}
	return pricedLife[T]{cases: cases, unpriced: l.unpriced, versions: l.Used()}
}
