package study

import (
	"cmp"
	"errors"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/render"
)

// Treaties prices automatic treaties and coinsurance, both at the own rating, beside shopping under the library's rules.
type Treaties struct {
	Grid
	KeptShare          float64 `json:"kept_share"`
	FirstYearAllowance float64 `json:"first_year_allowance"`
	RenewalAllowance   float64 `json:"renewal_allowance"`
}

// Kind is KindTreaties.
func (*Treaties) Kind() Kind { return KindTreaties }

// Problems is part of Inputs.
func (in *Treaties) Problems(source *Source) field.Problems {
	ps := in.problems(source)
	checkShare(&ps, "kept_share", in.KeptShare, 0, 0.99)
	checkShare(&ps, "first_year_allowance", in.FirstYearAllowance, 0, 2)
	checkShare(&ps, "renewal_allowance", in.RenewalAllowance, 0, 1)
	return ps
}

// The arrangements: these, then an automatic treaty with each reinsurer.
const (
	facultative = iota + unreinsured + 1
	coinsured
	firstAutomatic
)

// arrangement is one way to reinsure one case, or the sum of many.
type arrangement struct {
	tally
	reducedCommission earnings
	overLimit         int // cases that cede more than the treaty binds automatically
}

type arrangedCase struct {
	cells        []render.Cell
	arrangements []arrangement
	// perAllowance is the profit that coinsurance would gain from a renewal allowance of 100% more.
	perAllowance float64
}

var errCoinsuredAccount = errors.New("coinsurance is not priced on universal life, whose premium goes into the policyholder's account")

func (in *Treaties) arrange(c modelCase) (arrangedCase, error) {
	out := arrangedCase{cells: c.cells(), arrangements: make([]arrangement, firstAutomatic+len(c.panel))}
	alone := pricing.NewModel(c.unshopped(c.Basis, 0), c.face, c.actual)
	issued, err := c.asRated(alone)
	if err != nil {
		return out, err
	}
	w, err := c.shopped(0)
	if err != nil {
		return out, err
	}
	chosen, err := placement.Recommend(w)
	if err != nil {
		return out, err
	}
	p := &projector{}
	price := func(index int, model *pricing.Model, s sale) {
		out.arrangements[index].tally = c.tally(s.Trial, p.project(model, s), w.Rules.Goals[0])
		s.ReducedCommission = true
		out.arrangements[index].reducedCommission = c.earnings(p.project(model, s))
	}
	price(unreinsured, alone, c.ceding(issued, 1, nil))
	if chosen != nil {
		shopped := pricing.NewModel(&w.Basis, c.face, c.actual)
		s, err := sell(w, shopped, chosen)
		if err != nil {
			return out, err
		}
		price(facultative, shopped, s)
	}

	automatic := pricing.NewModel(c.unshopped(c.Basis, c.product.AutomaticExpense), c.face, c.actual)
	if !c.product.Plan.HasAccount() {
		coinsure := func(renewal float64) sale {
			terms := &pricing.Coinsurance{Allowance: pricing.Series{in.FirstYearAllowance, renewal}}
			return c.ceding(issued, in.KeptShare, &pricing.Cover{Coinsurance: terms})
		}
		price(coinsured, automatic, coinsure(in.RenewalAllowance))
		out.perAllowance = c.earnings(p.project(automatic, coinsure(in.RenewalAllowance+1))).profit - out.arrangements[coinsured].profit
	}
	for i, key := range in.Reinsurers {
		q, ok := c.quoteAtActual(i)
		if !ok {
			continue
		}
		price(firstAutomatic+i, automatic, c.ceding(issued, in.KeptShare, &q.Cover))
		if ceded := (1 - in.KeptShare) * float64(c.face); ceded > float64(c.source.Treaty(key, in.Product).AutomaticLimit)+0.001 {
			out.arrangements[firstAutomatic+i].overLimit = 1
		}
	}
	return out, nil
}

// treatyTotals is each arrangement, summed over the cases.
type treatyTotals struct {
	cases        int
	sums         []arrangement
	perAllowance float64
}

func sumArrangements(cases []arrangedCase) *treatyTotals {
	t := &treatyTotals{cases: len(cases), sums: make([]arrangement, len(cases[0].arrangements))}
	for _, c := range cases {
		t.perAllowance += c.perAllowance
		for i, a := range c.arrangements {
			t.sums[i].add(a.tally)
			t.sums[i].reducedCommission.add(a.reducedCommission)
			t.sums[i].overLimit += a.overLimit
		}
	}
	return t
}

// coinsures says whether the study's own coinsurance was priced.
func (t *treatyTotals) coinsures() bool { return t.sums[coinsured].cases > 0 }

// bestAutomatic gives the places of two automatic treaties. The richest has the highest margin. The best has the
// highest among those that bind every case, or is the richest if none does.
func (t *treatyTotals) bestAutomatic() (best, richest int) {
	richest = firstAutomatic
	binding := 0
	for i := firstAutomatic; i < len(t.sums); i++ {
		sum := &t.sums[i]
		beats := func(other int) bool { return sum.margin().Number > t.sums[other].margin().Number }
		if sum.cases > 0 && (t.sums[richest].cases == 0 || beats(richest)) {
			richest = i
		}
		if sum.cases == t.cases && sum.overLimit == 0 && (binding == 0 || beats(binding)) {
			binding = i
		}
	}
	return cmp.Or(binding, richest), richest
}

// allowanceToMatch is the renewal allowance at which coinsurance has the margin of shopping, if one up to 100% does.
// Profit is a straight line in the allowance.
func (in *Treaties) allowanceToMatch(t *treatyTotals) (allowance float64, found bool) {
	shortfall := t.sums[facultative].margin().Number*t.sums[coinsured].premiums - t.sums[coinsured].profit
	allowance = in.RenewalAllowance + shortfall/t.perAllowance
	return allowance, t.perAllowance > 0 && allowance <= 1
}

func (in *Treaties) run(r *run) error {
	m := in.market(r.source)
	cases, err := priceGrid(r, &in.Grid, m, in.arrange)
	if err != nil || len(cases) == 0 {
		return err
	}
	if m.product.Plan.HasAccount() {
		r.leaveOut("Coinsurance", errCoinsuredAccount)
	}
	totals := sumArrangements(cases)
	in.concludeAutomatic(r, totals)
	in.concludeShopping(r, totals)
	m.explain(r, in.Cohorts)
	m.explainCoinsurers(r)
	in.tabulate(r, m, totals, cases)
	return nil
}
