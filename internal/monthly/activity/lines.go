package activity

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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
		if last := lastLine(earlier, cession.Reinsurer, cession.Automatic); last != nil && last.Kind.Event() == Unbooked {
			kind = Rebooked // the reinsurer already has this policy as new business
		}
		billing := billings[i]
		bill := billing.Bill(billedYear)

		line := b.add(kind.AutomaticIf(cession.Automatic), cession.Reinsurer)
		line.Kept = decision.Retained
		line.Ceded = cession.Ceded
		line.AtRiskCents = bill.AtRiskCents
		line.PremiumCents = bill.PremiumCents()
		line.AllowanceCents = bill.AllowanceCents
		line.Age = recorded.Record.Origin.IssueAge
		line.Terms = b.lineTerms(cession, &recorded.Record.Origin, billing)
		line.Identity = b.identity(line, b.exclusions(cession))
	}
	return nil
}

func (b *booking) exclusions(cession desk.Cession) string {
	if cession.Automatic {
		return ""
	}
	return strings.Join(b.c.ReplyOf(cession.OfferRef).Exclusions, "; ")
}

// lastLine finds the latest for one cession. A reinsurer may have a share in the pool and a facultative cession on one policy.
func lastLine(lines []Booked, reinsurer library.Key, automatic bool) *Row {
	for i, line := range slices.Backward(lines) {
		if line.Reinsurer == reinsurer && line.Kind.IsAutomatic() == automatic {
			return &lines[i].Row
		}
	}
	return nil
}

func (b *booking) lineTerms(cession desk.Cession, priced *library.Origin, billing inforce.BillingTerms) *LineTerms {
	decision := b.c.Decision()
	terms := b.issueTerms(decision)
	terms.Product = string(b.c.Product)
	terms.Sex = priced.Sex
	terms.AppliedOn = b.c.AppliedOn
	terms.AcceptedOn = decision.AcceptedOn
	terms.PolicyDate = b.c.PolicyDate
	terms.IssuedOn = b.c.Policy.IssuedOn

	// The reply has the class that the reinsurer is paid on. The worksheet has the product's nearest, or none.
	offered := billing.Rating
	if !cession.Automatic {
		offered = b.c.ReplyOf(cession.OfferRef).RatingAndClass()
	}
	if product := b.Library.Product(b.c.Product); product != nil {
		terms.Product = product.Name
		terms.Plan = product.Plan
		offered = product.InClasses(offered, b.c.Risk())
	}
	terms.OfferedLife = offeredLife(offered.Life(0), b.c.Class)
	if second := priced.Second; second != nil {
		terms.Second = &SecondLife{Sex: second.Sex, IssueAge: second.IssueAge, OfferedLife: offeredLife(offered.Life(1), second.Class)}
	}
	terms.Form = library.YearlyRenewableTerm
	if coinsurance := billing.Cover.Coinsurance; coinsurance != nil {
		terms.Form = library.Coinsurance
		terms.Allowances = &Allowances{FirstYear: coinsurance.Allowance.At(1), SecondYear: coinsurance.Allowance.At(2)}
	}
	return terms
}

func offeredLife(life pricing.Rating, applied library.Class) OfferedLife {
	return OfferedLife{
		Class:       cmp.Or(life.Class, applied),
		Percent:     life.Percent,
		FlatExtra:   life.Flat(billedYear),
		FlatTerm:    flatExtraTerms(life),
		Uninsurable: life.Uninsurable,
	}
}

func (b *booking) issueTerms(decision *desk.Decision) *LineTerms {
	return &LineTerms{IssueRating: decision.IssueRating.String(), IssueClass: desk.ClassWords(b.c.InNamedClasses(decision.IssueRating))}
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

// identity is nil once every life has been erased. While one of two is left, it has that one's name and no numbers.
func (b *booking) identity(line *Row, exclusions string) *Identity {
	if !slices.ContainsFunc(b.c.Lives(), func(life desk.Life) bool { return !life.Erased() }) {
		return nil
	}
	identity := &Identity{Name: b.c.Life.Name, Birth: b.c.Life.Birth}
	if !b.c.Erased() {
		cession := desk.OfferRef{Reinsurer: line.Reinsurer, Automatic: line.Kind.IsAutomatic()}
		identity.PolicyNumber = b.c.Policy.Number
		identity.Reference = b.c.ReferenceOf(b.c.Decision().Number, cession)
		identity.Exclusions = exclusions
	}
	if second := b.c.SecondLife; second != nil {
		identity.SecondName = second.Name
		identity.SecondBirth = second.Birth
	}
	return identity
}

// currentLines has the last bordereau line of each cession that has not been reversed.
func (b *booking) currentLines() ([]Row, error) {
	booked, err := b.Booked(Bordereau...)
	if err != nil {
		return nil, err
	}
	var lines []Row
	for i, line := range booked {
		isLast := lastLine(booked, line.Reinsurer, line.Kind.IsAutomatic()) == &booked[i].Row
		if isLast && slices.Contains(AllCessions, line.Kind) {
			lines = append(lines, line.Row)
		}
	}
	orderSent := func(line Row) int {
		return slices.IndexFunc(b.c.Submissions, func(s *desk.Submission) bool { return s.Reinsurer == line.Reinsurer })
	}
	slices.SortStableFunc(lines, func(a, b Row) int { return cmp.Compare(orderSent(a), orderSent(b)) })
	return lines, nil
}

// correctLines reverses each line that no longer describes the policy, and books it again with the same amounts.
// It compares with what the reinsurer was told, so no way of changing the case can be missed.
// Ongoing says that the lines are what the exposure counts.
func (b *booking) correctLines(ongoing bool) error {
	lines, err := b.currentLines()
	if err != nil {
		return err
	}
	for _, line := range lines {
		identity := b.identity(&line, line.ShownIdentity().Exclusions)
		if err := b.keepIssuedNumber(identity, line.ShownIdentity()); err != nil {
			return err
		}
		terms := *line.Terms
		terms.IssuedOn = b.c.Policy.IssuedOn
		sameIdentity := identity == nil || line.ShownIdentity() == *identity
		if sameIdentity && *line.Terms == terms {
			continue
		}
		automatic := line.Kind.IsAutomatic()
		for _, kind := range []Kind{Ceded, Rebooked} {
			b.Ends = append(b.Ends, Selection{Kind: kind.AutomaticIf(automatic), Reinsurer: line.Reinsurer})
		}
		b.reverse(line, Unbooked)
		line.Kind = Rebooked.AutomaticIf(automatic)
		line.Identity = identity
		line.Terms = &terms
		line.Ongoing = ongoing
		b.Rows = append(b.Rows, line)
	}
	return nil
}
