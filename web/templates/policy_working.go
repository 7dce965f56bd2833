package templates

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// bookedSteps are those of the treaty's own page, on the terms of one line. The working must have its rates.
func bookedSteps(line inforce.Line, w inforce.LineWorking) []workedStep {
	trial := TreatyTrial{Treaty: w.Treaty.Item.(*library.Treaty), Library: w.Library, Risk: w.Risk}
	trial.Rating = line.Basis.Rating
	trial.Ceded = line.Basis.Ceded
	rates := *w.Rates
	premium := line.StandardCents + line.TableExtraCents
	if w.Shared != nil {
		trial.Policy = pricing.Values{*w.Shared}
		bill := inforce.Bill{RiskPremiumCents: premium, FlatExtraCents: line.FlatExtraCents, AllowanceCents: -line.AllowanceCents}
		return append(trial.coinsuranceSteps(rates, bill), stepsToNetDue(line.Amounts, premium+line.FlatExtraCents)...)
	}
	var steps []workedStep
	if rates.Lives != nil {
		steps = slices.Concat(trial.oneOfTwo(0, "First life", rates), trial.oneOfTwo(1, "Second life", rates), trial.jointSteps(rates))
	} else {
		steps = trial.rateSteps(trial.Rating, w.Risk.Age, rates)
	}
	if w.RatePercent != 100 {
		share := "× " + money.Plain(w.RatePercent) + "% of the treaty's rates"
		agreed := workedStep{"Agreed for this cession", share, perThousandText(rates.Rated * w.RatePercent / 100)}
		steps = slices.Insert(steps, len(steps)-1, agreed) // the cap comes last
	}
	how := fmt.Sprintf("Rate × %s at risk ÷ 1,000", line.Basis.AtRisk)
	steps = append(steps, workedStep{"Risk premium", how, billedText(premium)})
	if line.TableExtraCents != 0 {
		steps = append(steps,
			workedStep{"Standard", "The same with no rating", billedText(line.StandardCents)},
			workedStep{"Table extra", "The rest", billedText(line.TableExtraCents)})
	}
	if line.FlatExtraCents != 0 {
		how := "The flat extra per 1,000 on " + line.Basis.Ceded.String() + " ceded"
		steps = append(steps, workedStep{"Flat extra", how, billedText(line.FlatExtraCents)})
	}
	if line.AllowanceCents != 0 {
		steps = append(steps, workedStep{"Allowance", "The treaty's share of the flat extra", billedText(line.AllowanceCents)})
	}
	return append(steps, stepsToNetDue(line.Amounts, premium+line.FlatExtraCents+line.AllowanceCents)...)
}

// stepsToNetDue take a premium to the amount that was booked.
func stepsToNetDue(a inforce.Amounts, taxedCents int64) (steps []workedStep) {
	if a.PremiumTaxCents != 0 {
		how := "The product's rate of premium tax on " + billedText(taxedCents) + ", which the treaty gives back,"
		steps = append(steps, workedStep{"Premium tax", how, billedText(a.PremiumTaxCents)})
	}
	if a.FeeCents != 0 {
		steps = append(steps, workedStep{"Cession fee", "The treaty's fee", billedText(a.FeeCents)})
	}
	return append(steps, workedStep{"Net due", "The whole line", billedText(a.NetCents())})
}

// bookedTables lists the versions of the tables that a line's rate was read from.
func bookedTables(w inforce.LineWorking) []*library.Version {
	var tables []*library.Version
	for _, rates := range append([]library.RateBreakdown{*w.Rates}, w.Rates.Lives...) {
		if table := w.Library.Find(library.KindTable, rates.Table); table != nil && !slices.Contains(tables, table) {
			tables = append(tables, table)
		}
	}
	return tables
}
