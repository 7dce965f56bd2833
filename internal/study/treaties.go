package study

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/render"
)

// Treaties prices automatic treaties and coinsurance, both at the own rating, beside shopping under the library's policy.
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

func (in *Treaties) arrange(source *Source, c modelCase) (arrangedCase, error) {
	out := arrangedCase{cells: c.cells(), arrangements: make([]arrangement, firstAutomatic+len(c.panel))}
	w, err := c.shopped(0)
	if err != nil {
		return out, err
	}
	chosen, err := placement.Recommend(w)
	if err != nil {
		return out, err
	}
	price := func(index int, t placement.Trial, project func(reduced bool) *pricing.Ledger) {
		out.arrangements[index] = arrangement{tally: c.tally(t, project(t.ReducedCommission), w.Rules.Goals[0]), reducedCommission: c.earnings(project(true))}
	}
	cede := func(index int, model *pricing.Model, t placement.Trial, parts ...pricing.Share) {
		price(index, t, func(reduced bool) *pricing.Ledger { return model.Ledger(t.IssueRating, reduced, t.KeptShare, parts...) })
	}
	cede(unreinsured, pricing.NewModel(c.unshopped(c.Basis, 0), c.face, c.rating), placement.Trial{IssueRating: c.rating, KeptShare: 1})
	if chosen != nil {
		cede(facultative, pricing.NewModel(&w.Basis, c.face, c.rating), chosen.Trial(w), shares(w, chosen.Trial(w))...)
	}

	model := pricing.NewModel(c.unshopped(c.Basis, source.Product(in.Product).AutomaticExpense), c.face, c.rating)
	atOwnRating := placement.Trial{IssueRating: c.rating, KeptShare: in.KeptShare}
	coinsure := func(reduced bool, renewal float64) *pricing.Ledger {
		return model.Coinsure(c.rating, reduced, pricing.Coinsurance{Kept: in.KeptShare, Allowance: pricing.Series{in.FirstYearAllowance, renewal}})
	}
	price(coinsured, atOwnRating, func(reduced bool) *pricing.Ledger { return coinsure(reduced, in.RenewalAllowance) })
	out.perAllowance = c.earnings(coinsure(false, in.RenewalAllowance+1)).profit - out.arrangements[coinsured].profit
	for i, key := range in.Reinsurers {
		if c.panel[i].refused {
			continue
		}
		q := c.quote(i, c.rating.Percent)
		if q.err != nil {
			c.unpriced = append(c.unpriced, Unpriced{c.String() + ", with " + c.panel[i].name, q.err.Error()})
			continue
		}
		cede(firstAutomatic+i, model, atOwnRating, pricing.Share{Cover: &c.worksheet(q.Quoted).Offers[0].Cover, Part: 1})
		out.arrangements[firstAutomatic+i].overLimit = either((1-in.KeptShare)*float64(c.face) > float64(source.Treaty(key).AutomaticLimit)+0.001, 1, 0)
	}
	return out, nil
}

func (in *Treaties) run(r *run) error {
	cases, err := priceGrid(r, &in.Grid, func(c modelCase) (arrangedCase, error) { return in.arrange(r.source, c) })
	if err != nil || len(cases) == 0 {
		return err
	}
	names := []string{"No reinsurance", "Facultative", "Coinsurance"}
	for _, key := range in.Reinsurers {
		names = append(names, "Automatic, "+r.source.nameOf(key))
	}
	sums, perAllowance := make([]arrangement, len(names)), 0.0
	for _, c := range cases {
		perAllowance += c.perAllowance
		for i, a := range c.arrangements {
			sums[i].add(a.tally)
			sums[i].reducedCommission.add(a.reducedCommission)
			sums[i].overLimit += a.overLimit
		}
	}
	best := in.conclude(r, sums, len(cases), perAllowance)

	summary := r.section("Arrangements", "Each arrangement, over "+counted(len(cases), "model case"),
		slices.Concat([]string{"Arrangement"}, tallyColumns, []string{"Margin at reduced commission", "Over the automatic limit"})...)
	summary.Note = "The goal is the placement policy's first. A treaty that is facultative only is priced as if it were automatic, with every case over its limit."
	for i, sum := range sums {
		summary.Add(slices.Concat([]render.Cell{render.Text(names[i])}, sum.cells(),
			[]render.Cell{sum.reducedCommission.margin(), either(i < firstAutomatic, render.Dash, render.Count(sum.overLimit))})...)
	}
	var tallies []tally
	for _, sum := range sums {
		tallies = append(tallies, sum.tally)
	}
	r.surplusByYear(names, tallies)
	r.Sections[len(r.Sections)-1].Plot.Columns = []int{1 + unreinsured, 1 + facultative, 1 + coinsured, 1 + best}

	each := r.section("Cases", "Margin on each model case", slices.Concat(caseColumns, names)...)
	each.Detail = true
	for _, c := range cases {
		for _, a := range c.arrangements {
			c.cells = append(c.cells, a.margin())
		}
		each.Add(c.cells...)
	}
	return nil
}

// conclude gives the place of the best automatic treaty, which is one that binds every case if any does.
func (in *Treaties) conclude(r *run, sums []arrangement, cases int, perAllowance float64) (best int) {
	best, binding := firstAutomatic, 0
	for i := firstAutomatic; i < len(sums); i++ {
		beats := func(other int) bool { return sums[i].margin().Number > sums[other].margin().Number }
		if sums[i].cases > 0 && (sums[best].cases == 0 || beats(best)) {
			best = i
		}
		if sums[i].cases == cases && sums[i].overLimit == 0 && (binding == 0 || beats(binding)) {
			binding = i
		}
	}
	richest := best
	best = cmp.Or(binding, best)
	automatic, shopped, shared := &sums[best], &sums[facultative], &sums[coinsured]
	name := r.source.nameOf(in.Reinsurers[best-firstAutomatic])
	if automatic.cases == 0 {
		r.say("Coinsurance has a margin of %s, and no automatic treaty could be priced.", shared.margin())
	} else {
		r.say("The best automatic treaty, with %s, has a margin of %s, against %s for coinsurance.", name, automatic.margin(), shared.margin())
	}
	if automatic.overLimit > 0 {
		r.say("As it stands, that treaty's automatic limit leaves out %s of %s.", money.Grouped(float64(automatic.overLimit), 0), counted(automatic.cases, "case"))
	} else if other := &sums[richest]; richest != best {
		r.say("The rates of %s would give %s, but its treaty binds %s of the %s automatically.",
			r.source.nameOf(in.Reinsurers[richest-firstAutomatic]), other.margin(), either(other.cases == other.overLimit, "none", "only "+money.Grouped(float64(other.cases-other.overLimit), 0)), counted(cases, "case"))
	}
	r.measure("Margin: no reinsurance", sums[unreinsured].margin())
	r.measure("Margin: facultative", shopped.margin())
	r.measure("Margin: best automatic", automatic.margin())
	r.measure("Margin: coinsurance", shared.margin())
	if shopped.cases == 0 {
		r.say("Shopping under the placement policy places no case.")
		return best
	}
	r.say("Shopping places %s of %s at a margin of %s. Its mean issue rating is %s, where the treaties issue at %s.",
		money.Grouped(float64(shopped.cases), 0), counted(cases, "case"), shopped.margin(), shopped.issueRating(), shared.issueRating())
	// Profit is a straight line in the allowance.
	needed := in.RenewalAllowance + (shopped.margin().Number*shared.premiums-shared.profit)/perAllowance
	switch {
	case !(perAllowance > 0 && needed <= 1):
		r.say("No renewal allowance up to 100%% would bring coinsurance to the margin of shopping.")
	case needed <= 0:
		r.say("Coinsurance would pass the margin of shopping with no renewal allowance at all.")
	default:
		r.say("Coinsurance would match the margin of shopping with a renewal allowance of %s.", percent(needed))
		r.measure("Renewal allowance to match shopping", render.Share(needed))
	}
	return best
}
