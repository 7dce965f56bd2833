package activity

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
)

// billedYear is the only policy year that a bordereau bills.
const billedYear = 1

// bookLines gives each cession of a policy just issued its line on a bordereau.
func (b *booking) bookLines(decision *desk.Decision, recorded *desk.RecordedDecision) error {
	earlier, err := b.Booked(Bordereau...)
	if err != nil {
		return err
	}
	billings, err := inforce.BillingTermsOf(recorded.Pricing.Worksheet, recorded.Record.Choice)
	if err != nil {
		return err
	}
	for i, cession := range decision.Cessions {
		kind := Ceded
		if last := lastOf(earlier, cession.Reinsurer); last != nil && last.Kind == Unbooked {
			kind = Rebooked // the reinsurer already has this policy as new business
		}
		billing := billings[i]
		bill := billing.Bill(billedYear)

		line := b.add(kind, cession.Reinsurer)
		line.Kept = decision.Retained
		line.Ceded = cession.Ceded
		line.AtRiskCents = bill.AtRiskCents
		line.PremiumCents = bill.PremiumCents()
		line.AllowanceCents = bill.AllowanceCents
		line.Age = recorded.Record.Origin.IssueAge
		line.Terms = b.lineTerms(cession, recorded.Record.Origin.Sex, billing.Rating)
		line.Identity = b.identity(cession.Reinsurer)
	}
	return nil
}

func (b *booking) lineTerms(cession desk.Cession, pricedSex library.Sex, offered pricing.Rating) *LineTerms {
	decision := b.c.Decision()
	productName := string(b.c.Product)
	if product := b.Library.Product(b.c.Product); product != nil {
		productName = product.Name
	}
	return &LineTerms{
		Product:     productName,
		Class:       cmp.Or(b.c.ReplyOf(cession.OfferRef).Class, b.c.Class),
		Sex:         pricedSex,
		AppliedOn:   b.c.AppliedOn,
		AcceptedOn:  decision.AcceptedOn,
		PolicyDate:  b.c.PolicyDate,
		IssuedOn:    b.c.Policy.IssuedOn,
		IssueRating: decision.IssueRating.String(),
		Percent:     offered.Percent,
		FlatExtra:   offered.Flat(billedYear),
		FlatTerm:    flatExtraTerms(offered),
	}
}

func flatExtraTerms(rating pricing.Rating) string {
	var terms []string
	for _, extra := range rating.FlatExtras {
		if extra.Years == 0 {
			terms = append(terms, "life")
		} else {
			terms = append(terms, fmt.Sprint(extra.Years, " years"))
		}
	}
	return prose.Join(terms)
}

func (b *booking) identity(reinsurer library.Key) *Identity {
	reference := b.c.Policy.Reference(b.c.Decision().Number, reinsurer)
	return &Identity{Name: b.c.Life.Name, Birth: b.c.Life.Birth, PolicyNumber: b.c.Policy.Number, Reference: reference}
}

// currentLines has the last bordereau line of each reinsurer whose cession has not been reversed.
func (b *booking) currentLines() ([]Row, error) {
	booked, err := b.Booked(Bordereau...)
	if err != nil {
		return nil, err
	}
	var lines []Row
	for _, s := range b.c.Submissions {
		last := lastOf(booked, s.Reinsurer)
		if last != nil && slices.Contains(Cessions, last.Kind) {
			lines = append(lines, *last)
		}
	}
	return lines, nil
}

// correctLines reverses each line that no longer describes the policy, and books it again with the same amounts.
// It compares with what the reinsurer was told, so no way of changing the case can be missed.
func (b *booking) correctLines() error {
	lines, err := b.currentLines()
	if err != nil {
		return err
	}
	for _, line := range lines {
		identity := b.identity(line.Reinsurer)
		terms := *line.Terms
		terms.IssuedOn = b.c.Policy.IssuedOn
		if line.ShownIdentity() == *identity && *line.Terms == terms {
			continue
		}
		for _, kind := range Cessions {
			b.Ends = append(b.Ends, Selection{Kind: kind, Reinsurer: line.Reinsurer})
		}
		b.reverse(line, Unbooked)
		line.Kind = Rebooked
		line.Identity = identity
		line.Terms = &terms
		line.Ongoing = b.c.State == desk.InForce
		b.Rows = append(b.Rows, line)
	}
	return nil
}
