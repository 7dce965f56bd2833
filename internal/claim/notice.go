package claim

import (
	"fmt"
	"strings"
)

// Notice is the letter that tells one reinsurer of the death, or that the death was a mistake. It has nothing of any other reinsurer.
func (c *Claim) Notice(s *Share, company string) string {
	subject := "Notice of claim"
	body := []string{"The death that we reported on this policy has been taken back, and we withdraw the claim."}
	if c.Death == nil {
		subject = "Withdrawal of a claim"
		if s.BalanceCents() < 0 {
			body = append(body, "We owe you back "+Exact(-s.BalanceCents())+".")
		}
	} else {
		body = []string{c.deathLines(), s.contestLines(), s.amountLines()}
	}
	parts := []string{
		fmt.Sprintf("To: %s\nFrom: %s\nRe: %s", s.Reinsurer.Name, company, subject),
		strings.Join(c.Record.LetterSubject(c.Course, s.Cessions...), "\n"),
	}
	return strings.Join(append(parts, body...), "\n\n") + "\n"
}

func (c *Claim) deathLines() string {
	var lines []string
	for _, death := range c.Course.Deaths {
		lines = append(lines, fmt.Sprintf("%s died on %s.", c.Record.Lives[death.Life].Name, death.On))
	}
	return strings.Join(lines, "\n")
}

func (s *Share) contestLines() string {
	text := "The death is outside the contestable period, which ran " + s.Contest.Period() + "."
	if s.Contest.Contestable() {
		text = "The death is within the contestable period, which runs " + s.Contest.Period() + "."
	}
	if s.AwaitsConsultation() {
		text += " Our treaty has us consult you before we pay. Please give us your view."
	}
	if len(s.Exclusions) > 0 {
		text += "\nYour offer " + s.exclusionWords()
	}
	return text
}

func (s *Share) amountLines() string {
	if s.Problem != "" || s.Status() == NotChased {
		return "We will advise the amount of your share separately."
	}
	lines := []string{"Your share of the benefit: " + Exact(s.Owed.BenefitCents)}
	add := func(label string, cents int64) {
		if cents != 0 {
			lines = append(lines, label+": "+Exact(cents))
		}
	}
	add("Your share of the interest", s.Owed.InterestCents)
	add("Your share of the expenses", s.Owed.ExpensesCents)
	add("Unearned premium", s.Owed.RefundCents)
	lines = append(lines, "In all: "+Exact(s.Owed.TotalCents()))
	add("Received from you so far", s.ReceivedCents)
	return strings.Join(lines, "\n") + "\n\nThe same amounts are on our monthly statement to you, and are to be paid only once."
}
