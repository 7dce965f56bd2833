package templates

import (
	"github.com/facdesk/facdesk/internal/claim"
	"github.com/facdesk/facdesk/internal/library"
)

// ClaimURL is the page of a policy's claim.
func ClaimURL(policyID int64) string { return PolicyURL(policyID, "claim") }

// ToClaim leads back to a policy's claim.
func ToClaim(policyID int64) Link { return Link{Label: "The claim", URL: ClaimURL(policyID)} }

// ClaimStepURL is the form for one kind of step with one reinsurer.
func ClaimStepURL(policyID int64, reinsurer library.Key, kind claim.StepKind) string {
	return PolicyURL(policyID, "claim", "record", string(reinsurer), string(kind))
}

// BalanceWords says where one reinsurer's share stands.
func BalanceWords(s *claim.Share) string {
	switch s.Status() {
	case claim.ToRecover:
		return s.Reinsurer.Name + " still owes " + claim.Exact(s.BalanceCents()) + "."
	case claim.OwedBack:
		return "You owe " + s.Reinsurer.Name + " " + claim.Exact(-s.BalanceCents()) + " back."
	case claim.Unpriced:
		return "What " + s.Reinsurer.Name + " owes cannot be worked out in full, since " + s.Problem + "."
	case claim.NotChased:
		return "The desk was not billing the policy on the day of the death, so it has booked nothing. On the accepted terms, " +
			s.Reinsurer.Name + "'s share comes to " + claim.Exact(s.Elsewhere.TotalCents()) + "."
	}
	return "Nothing is owed either way."
}

// claimActions lists the steps that make sense with one reinsurer.
func claimActions(c *claim.Claim, s *claim.Share) []Link {
	var links []Link
	add := func(wanted bool, kind claim.StepKind, label string) {
		if wanted {
			links = append(links, Link{Label: label, URL: ClaimStepURL(c.Record.Policy.ID, s.Reinsurer.Key, kind)})
		}
	}
	add(s.Contest.Contestable(), claim.Consulted, "Consultation")
	add(c.Death != nil, claim.NoticeSent, "Notice sent")
	add(c.Death != nil, claim.ProofsSent, "Proofs sent")
	add(s.Status() != claim.NotChased, claim.Recovered, "Recovery")
	add(s.ReceivedCents > 0, claim.PaidBack, "Repayment")
	add(s.Status() == claim.ToRecover, claim.WrittenOff, "Write-off")
	return links
}
