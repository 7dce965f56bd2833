package claim

import (
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// Amounts sets out what each reinsurer owes.
func (c *Claim) Amounts() *render.Table {
	t := &render.Table{
		Title:   "What each reinsurer owes",
		Columns: []string{"Reinsurer", "Benefit", "Interest", "Expenses", "Premium refund", "Owed", "Received", "Written off", "Balance"},
	}
	for _, s := range c.Shares {
		if s.Status() == NotChased {
			continue
		}
		owed := func(cents int64) render.Cell {
			if s.Problem != "" {
				return render.Dash
			}
			return render.Cents(cents)
		}
		t.Add(render.Text(s.Reinsurer.Name), owed(s.Owed.BenefitCents), owed(s.Owed.InterestCents), owed(s.Owed.ExpensesCents),
			owed(s.Owed.RefundCents), owed(s.Owed.TotalCents()), render.Cents(s.ReceivedCents), render.Cents(s.WrittenOffCents),
			owed(s.BalanceCents()))
	}
	return t
}

// Headline says where the claim stands.
func (c *Claim) Headline() string {
	toRecover, owedBack := c.Totals()
	has := func(status Status) bool {
		return slices.ContainsFunc(c.Shares, func(s *Share) bool { return s.Status() == status })
	}
	switch {
	case c.Death == nil && owedBack > 0:
		return "The death was reversed, and " + Exact(owedBack) + " is owed back"
	case c.Death == nil:
		return "The death was reversed, and nothing is owed"
	case len(c.Shares) == 0:
		return "No reinsurer was on risk, so there is nothing to recover"
	case has(Unpriced):
		return "The claim cannot be priced in full"
	case toRecover > 0 && owedBack > 0:
		return Exact(toRecover) + " is still to be recovered, and " + Exact(owedBack) + " is owed back"
	case toRecover > 0:
		return Exact(toRecover) + " is still to be recovered"
	case owedBack > 0:
		return Exact(owedBack) + " is owed back"
	case has(NotChased):
		return "The desk did not bill this death, and does not chase it"
	}
	return "The claim is settled"
}

// Cautions are what anyone must know before the claim is paid.
func (c *Claim) Cautions() []string {
	var cautions []string
	if names, paidOn := c.ToConsult(), c.firstPaidOn(); len(names) > 0 && paidOn != 0 {
		cautions = append(cautions, "The death is contestable, and a payment was made on "+paidOn.String()+
			" with no consultation on record. Consult "+prose.Join(names)+" before you pay any more.")
	} else if len(names) > 0 {
		cautions = append(cautions, "Do not pay yet: the death is contestable, and you must first consult "+prose.Join(names)+".")
	}
	cautions = append(cautions, c.ContestWords()...)
	for _, s := range c.Shares {
		if len(s.Exclusions) > 0 {
			cautions = append(cautions, s.Reinsurer.Name+"'s accepted offer "+s.exclusionWords())
		}
	}
	return append(cautions, c.UnrecordedDeaths.Warnings(c.Record.Policy.ID)...)
}

// CostsWarnings bear on interest and expenses that have just been entered.
func (c *Claim) CostsWarnings(entered *inforce.Event) []string {
	var warnings []string
	if names := c.ToConsult(); len(names) > 0 {
		warnings = append(warnings, "The death is contestable, and no consultation with "+prose.Join(names)+" is on record.")
	}
	for _, earlier := range c.Costs() {
		if earlier.Number != entered.Number {
			warnings = append(warnings, "These add to the "+Exact(earlier.InterestCents+earlier.ExpensesCents)+" entered for "+
				earlier.On.String()+". To correct that, reverse it in the policy's history.")
		}
	}
	if paid := entered.PaidCents; paid != 0 && paid < int64(c.Course.Face)*100 {
		warnings = append(warnings, "The benefit paid is less than the face. That sets each reinsurer's share of these costs, "+
			"and does not lower what it owes of the benefit.")
	}
	return warnings
}

// exclusionWords quotes them, since an exclusion is kept as it was written: "excluding aviation", or "no ADB".
func (s *Share) exclusionWords() string {
	return `limits its cover in these words: "` + strings.Join(s.Exclusions, `"; "`) + `".`
}
