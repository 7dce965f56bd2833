package inforce

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/library"
)

// end ends the policy and its cessions, and refunds the unearned share. Before the first year begins it books nothing.
func (w *walk) end(e *Event) {
	w.Ending = e
	w.endedWith = w.Covering()
	w.endLines = nil
	for _, c := range w.endedWith {
		c.Until = max(e.On, w.terms.PolicyDate)
		if w.Year == 0 {
			continue
		}
		line := w.line(e, c)
		line.Movement = c.held().Negated()
		if e.Kind != Death || w.rates.clausesOn(c.Treaty, e.On).RefundsAtDeath {
			w.chargeUnearned(&line, c.Premium, Premium{}, c.Problem)
		}
		switch {
		case e.Kind == Death:
			w.claimBenefit(&line, c)
		case e.Kind == Surrender && line.Basis.Form == library.Coinsurance:
			w.shareCashValue(&line, c, e)
		}
		w.endLines = append(w.endLines, line)
	}
	w.Lines = append(w.Lines, w.endLines...)
}

// claimBenefit is the amount at risk that the year was billed on. Coinsurance holds its part of the reserve, so it owes the face ceded.
func (w *walk) claimBenefit(line *Line, c *CessionInForce) {
	switch {
	case line.Basis.Form == library.Coinsurance:
		c.BenefitCents = int64(c.Ceded) * 100
	case w.atRisk.err != nil:
		line.Problem = w.atRisk.err.Error()
	default:
		c.BenefitCents = centsHalfUp(c.Premium.AtRisk)
	}
	line.BenefitCents = -c.BenefitCents
}

func (w *walk) shareCashValue(line *Line, c *CessionInForce, surrender *Event) {
	if paid := surrender.CashValueCents; paid != nil {
		line.BenefitCents = -centsHalfUp(float64(*paid) / 100 * float64(c.Ceded) / float64(w.Face))
		return
	}
	yearsDone := w.terms.YearOn(surrender.On) - 1
	if yearsDone == 0 {
		return
	}
	values, err := w.rates.values(nil, w.terms.IssueRating, yearsDone)
	if err != nil {
		line.Problem = err.Error()
		return
	}
	line.BenefitCents = -centsHalfUp(values.CashValue * float64(c.Ceded) / 1000)
	line.Basis.TabularCashValue = line.BenefitCents != 0
}

// reinstate undoes the lapse's lines. The renewals that were missed are billed as the walk goes on.
func (w *walk) reinstate(e *Event) error {
	if w.InForce() {
		return conflict(e, "on", "the policy was in force then")
	}
	if w.Ending.Kind != Lapse {
		return conflict(e, "on", "only a lapse can be reinstated, and the policy had ended with the %s", w.Ending.Words())
	}
	for _, lapsed := range w.endLines {
		line := lapsed
		line.Kind = Reinstatement
		line.Event = e.Number
		line.On = e.On
		line.Amounts = lapsed.Negated()
		line.Movement = lapsed.Movement.Negated()
		w.Lines = append(w.Lines, line)
	}
	for _, c := range w.endedWith {
		c.Until = 0
	}
	w.Ending = nil
	w.LastReinstatement = e
	w.beginYearsThrough(e.On.AddDays(-1))
	if !w.InForce() {
		return conflict(e, "on", "the policy's term had run out on %s", w.Ending.On)
	}
	return nil
}

func (w *walk) die(e *Event) error {
	if i := slices.IndexFunc(w.Deaths, func(death Event) bool { return death.Life == e.Life }); i >= 0 {
		return conflict(e, "on", "that life's death is on record already, on %s", w.Deaths[i].On)
	}
	w.Deaths = append(w.Deaths, *e)
	w.beginYearsThrough(max(e.On, w.terms.PolicyDate)) // the life was covered on the day, so that year's premium is due
	if len(w.Deaths) < len(w.terms.Risk.Lives()) {
		for _, c := range w.Covering() {
			line := w.line(e, c)
			line.Kind = FirstDeath
			w.Lines = append(w.Lines, line)
		}
		return nil
	}
	if err := w.requireInForce(e); err != nil {
		return err
	}
	w.end(e)
	return nil
}

func (w *walk) shareCosts(e *Event) error {
	if w.InForce() || w.Ending.Kind != Death {
		return conflict(e, "on", "there was no claim by then")
	}
	paidCents := cmp.Or(e.PaidCents, int64(w.Face)*100)
	for _, c := range w.endedWith {
		share := min(1, float64(c.BenefitCents)/float64(paidCents))
		line := w.line(e, c)
		line.InterestCents = -centsHalfUp(float64(e.InterestCents) / 100 * share)
		line.ExpensesCents = -centsHalfUp(float64(e.ExpensesCents) / 100 * share)
		if w.atRisk.err != nil {
			line.Problem = w.atRisk.err.Error()
		}
		w.Lines = append(w.Lines, line)
	}
	return nil
}
