package monthly

import (
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// outcomes is the policies placed, reversed and not taken in some months, parted in two ways.
type outcomes struct{ byBand, byPrice sums }

func (b *Books) outcomes(from, to civil.Month) outcomes {
	kinds := append([]activity.Kind{activity.NotTaken}, activity.Business...)
	both := b.sums(activity.Query{Kinds: kinds, From: from, To: to, By: activity.ByBandAndPrice})
	o := outcomes{
		byBand:  sums{query: activity.Query{From: from, To: to, By: activity.ByBand}},
		byPrice: sums{query: activity.Query{From: from, To: to, By: activity.ByPrice}},
	}
	for _, total := range both.totals {
		band, price, _ := strings.Cut(total.Key, "/")
		total.Key = band
		total.Label = band
		o.byBand.totals = append(o.byBand.totals, total)
		total.Key = price
		total.Label = price
		o.byPrice.totals = append(o.byPrice.totals, total)
	}
	return o
}

// policies is some shopped business, net of reversals.
type policies struct {
	figure
	net int
}

func shoppedPolicies(byPrice sums, key string) policies {
	business := byPrice.of(key, shoppedBusiness...)
	return policies{figure: business, net: business.Count - 2*byPrice.of(key, activity.Reversed).Count}
}

// Gain is what shopping earned over taking the lowest rating, and what that rests on.
type Gain struct{ all, dearer, cheaper, unknown policies }

func gainOf(byPrice sums) Gain {
	return Gain{
		all:     shoppedPolicies(byPrice, allParts),
		dearer:  shoppedPolicies(byPrice, activity.Dearer),
		cheaper: shoppedPolicies(byPrice, activity.Cheaper),
		unknown: shoppedPolicies(byPrice, activity.UnknownPrice),
	}
}

// Exists says whether any shopped policy was placed or reversed.
func (g Gain) Exists() bool { return g.all.Count > 0 }

// IsLoss says that the lowest rating would have earned more.
func (g Gain) IsLoss() bool { return g.all.GainCents < 0 }

// Size is the gain, or the loss, without a sign.
func (g Gain) Size() render.Cell { return g.all.centsAsDollars(max(g.all.GainCents, -g.all.GainCents)) }

// Finding is a figure with the sentences that explain it. Its figure is text where there is no number to give.
type Finding struct {
	Name   string
	Figure render.Cell
	Words  string
}

// Findings is the profit that the gain is part of, what customers pay for it, and what losing some of them would cost.
func (g Gain) Findings() []Finding { return []Finding{g.profit(), g.price(), g.lostSales()} }

func (g Gain) profit() Finding {
	lowest := g.all.centsAsDollars(g.all.ProfitCents - g.all.GainCents)
	words := fmt.Sprintf("At the lowest rating it would have been %s.", lowest)
	if g.all.net > 0 {
		words = fmt.Sprintf("That is on %s with %s of face. %s", prose.Count(g.all.net, "policy"), g.all.Face, words)
	}
	return Finding{Name: "Profit on shopped policies", Figure: g.all.centsAsDollars(g.all.ProfitCents), Words: words}
}

const notRecorded = "Not recorded"

func (g Gain) isPriceUnknown() bool { return g.unknown.Count == g.all.Count }

func (g Gain) price() Finding {
	const name = "What customers pay for it"
	if g.isPriceUnknown() {
		words := "The desk did not record this for policies that were placed before its upgrade."
		return Finding{Name: name, Figure: render.Text(notRecorded), Words: words}
	}
	extra := g.dearer.centsAsDollars(g.dearer.ExtraPremiumCents)
	words := "No customer pays more than at the lowest rating."
	switch {
	case g.dearer.net > 0 && g.dearer.LowestPremiumCents > 0 && g.dearer.ExtraPremiumCents > 0:
		rise := wholePercent(g.dearer.ExtraPremiumCents, g.dearer.LowestPremiumCents)
		words = fmt.Sprintf("Premiums on %s are %s above the lowest rating's.", prose.Count(g.dearer.net, "policy"), rise)
	case g.dearer.Count > 0:
		words = "These are the premiums above the lowest rating's, less those of policies that were reversed."
	}
	if g.cheaper.net > 0 && g.cheaper.ExtraPremiumCents < 0 {
		saving := g.cheaper.centsAsDollars(-g.cheaper.ExtraPremiumCents)
		words += fmt.Sprintf(" Premiums on %s are %s below it.", prose.Count(g.cheaper.net, "policy"), saving)
	}
	return Finding{Name: name, Figure: extra, Words: words}
}

// lostSales is what the gain would lose with a tenth of the dearer policies, and all of their profit. Its words give the break-even.
func (g Gain) lostSales() Finding {
	finding := Finding{Name: "If a tenth of those walked away"}
	gainCents := g.all.GainCents - g.unknown.GainCents
	atStakeCents := g.dearer.ProfitCents
	if g.isPriceUnknown() {
		finding.Figure = render.Text(notRecorded)
		finding.Words = "This needs what customers pay, which the desk records for each policy from now on."
		return finding
	}
	if g.dearer.net <= 0 || atStakeCents <= 0 {
		finding.Figure = g.dearer.centsAsDollars(0)
		finding.Words = "No profit rests on customers who pay more."
		return finding
	}
	finding.Figure = g.dearer.centsAsDollars(-atStakeCents / 10)
	switch {
	case gainCents <= 0:
		finding.Words = "There is no gain to cover lost sales."
	case gainCents > atStakeCents:
		left := g.all.centsAsDollars(gainCents - atStakeCents)
		finding.Words = fmt.Sprintf("If all who pay more did so, %s of the gain would still be left.", left)
	default:
		finding.Words = fmt.Sprintf("The gain would be gone if %s of those who pay more did so.", wholePercent(gainCents, atStakeCents))
	}
	return finding
}

func wholePercent[T int | int64](part, whole T) render.Cell {
	percent := render.Ratio(part, whole)
	percent.Decimals = 0
	return percent
}

// Omission says what the price and the break-even leave out, if they cover only some of the policies.
func (g Gain) Omission() string {
	if g.unknown.Count == 0 || g.isPriceUnknown() {
		return ""
	}
	return fmt.Sprintf("What customers pay was not recorded before the desk's upgrade, so that figure and the lost sales leave out "+
		"the earlier policies, and their %s of the gain.", g.unknown.centsAsDollars(g.unknown.GainCents))
}

// points go under a report's summary.
func (g Gain) points() []string {
	if !g.Exists() {
		return nil
	}
	points := []string{
		"The gain is a present value of projected profit, not cash. It assumes that every customer would have bought either way.",
	}
	price := g.price()
	if g.isPriceUnknown() {
		return append(points, "What customers pay for it is not known. "+price.Words)
	}
	if g.dearer.Count > 0 && price.Figure.Number >= 0 {
		price.Words = fmt.Sprintf("Customers pay %s for it, also as a present value. %s", price.Figure, price.Words)
	} else if g.dearer.Count > 0 {
		price.Figure.Number *= -1
		price.Words = fmt.Sprintf("What customers pay for it fell by %s, as a present value. The reversals took back more "+
			"in premiums above the lowest rating's than the new policies added.", price.Figure)
	}
	points = append(points, price.Words)
	if lost := g.lostSales(); lost.Figure.Number < 0 {
		lost.Figure.Number *= -1
		points = append(points, fmt.Sprintf("If a tenth of those who pay more walked away, %s would go. %s", lost.Figure, lost.Words))
	}
	if omission := g.Omission(); omission != "" {
		points = append(points, omission)
	}
	return points
}
