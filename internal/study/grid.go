package study

import (
	"fmt"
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

// ratedCohorts lists those of a product's that take tables. A rated life in any other is priced as one of these.
func ratedCohorts(product *library.Product) []Cohort {
	return slices.DeleteFunc(Cohorts(product), func(c Cohort) bool { return !c.takesTables(product) })
}

func (c Cohort) takesTables(product *library.Product) bool { return product.NextClass(c.class()) == "" }

// Words is the cohort as a sentence has it.
func (c Cohort) Words() string { return strings.ReplaceAll(string(c), "_", " ") }

func (c Cohort) class() library.Class {
	_, class, _ := strings.Cut(string(c), " ")
	return library.Class(class)
}

func (c Cohort) risk(product library.Key, age int) library.Risk {
	sex, _, _ := strings.Cut(string(c), " ")
	return library.Risk{Product: product, Sex: library.Sex(sex), Class: c.class(), Age: library.Age{Nearest: age, Last: age}}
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
	Partner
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
	g.check(&ps, product, g.Ages...)
	checkDistinct(&ps, "ages", g.Ages)
	checkDistinct(&ps, "ratings", g.Ratings)
	checkDistinct(&ps, "faces", g.Faces)
	ps.Count("reinsurers", len(g.Reinsurers), 1, placement.MaxOffers)
	checkReinsurers(&ps, "reinsurers", source, g.Product, g.Reinsurers)
	if len(ps) == 0 && g.size() > MaxCases {
		ps.Add("ages", "with these classes, ratings and faces the grid has %s; the limit is %s",
			prose.Count(g.size(), "case"), whole(MaxCases))
	}
	return ps
}

// modelCase is one cell of a grid.
type modelCase struct {
	*life
	actual pricing.Rating // the own rating too
	face   money.Dollars
}

var caseColumns = []string{"Class", "Age", "Rating", "Face"}

func (c modelCase) cells() []render.Cell {
	return []render.Cell{render.Text(c.className()), render.Count(c.age), ratingCell(c.actual.Percent), render.Dollars(c.face)}
}

func (c modelCase) String() string {
	return fmt.Sprintf("%s, %s%%, %s", c.life, money.Plain(c.actual.Percent), c.face)
}

func (g *Grid) market(source *Source) *market {
	return newMarket(source, g.Product, g.Partner, g.Reinsurers)
}

// priceGrid prices every case that can be, and lists the rest. The order is the grid's, however the work was shared.
func priceGrid[T any](r *run, g *Grid, m *market, price func(modelCase) (T, error)) ([]T, error) {
	parts := make([]pricedLives[T], len(g.Cohorts)*len(g.Ages))
	r.progress.Total.Store(int64(g.size()))
	err := parallel.For(r.ctx, len(parts), func(index int) {
		ls := &lives{market: m, cohort: g.Cohorts[index/len(g.Ages)], age: int(g.Ages[index%len(g.Ages)])}
		parts[index] = priceLives(r, g, ls, price)
		r.progress.Done.Add(int64(len(g.Ratings) * len(g.Faces)))
	})
	var all []T
	for _, part := range parts {
		all = append(all, part.cases...)
		r.Unpriced = append(r.Unpriced, part.unpriced...)
		r.use(part.versions)
	}
	if len(all) == 0 {
		r.say("No model case could be priced.")
	}
	return all, err
}

// pricedLives is one cohort and age at every rating and face.
type pricedLives[T any] struct {
	cases    []T
	unpriced []Unpriced
	versions []library.Ref
}

func priceLives[T any](r *run, g *Grid, ls *lives, price func(modelCase) (T, error)) pricedLives[T] {
	var cases []T
	for _, percent := range g.Ratings {
		for _, face := range g.Faces {
			if r.ctx.Err() != nil {
				return pricedLives[T]{}
			}
			c, ok := ls.modelCase(percent, money.Dollars(face))
			if !ok {
				continue
			}
			if priced, err := price(c); err != nil {
				ls.leaveOut(c.String(), err)
			} else {
				cases = append(cases, priced)
			}
			runtime.Gosched() // or a page would wait out a whole time slice at each query
		}
	}
	return pricedLives[T]{cases: cases, unpriced: ls.unpriced, versions: ls.versions()}
}
