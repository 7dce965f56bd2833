package desk

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
)

// Caution is something that has gone wrong under a decision. Deciding, approving, accepting and putting in force all
// show the same ones, in pages and in the API.
type Caution struct {
	Code CautionCode
	// Reinsurer is empty for retention, for the class and for a pool.
	Reinsurer library.Key
	Text      string
	// BarsAcceptance says that the offers cannot be accepted while the caution stands.
	BarsAcceptance bool
}

// CautionCode names a sort of caution. The API gives it.
type CautionCode string

// The codes.
const (
	RetentionExceeded CautionCode = "retention_exceeded"
	OfferNotFinal     CautionCode = "offer_not_final"
	OfferChanged      CautionCode = "offer_changed"
	OfferStruckOut    CautionCode = "offer_struck_out"
	StruckTermsKept   CautionCode = "struck_terms_kept"
	OfferOutdated     CautionCode = "needs_reconfirming"
	ReadingInDoubt    CautionCode = "reading_in_doubt"
	ClassUnsupported  CautionCode = "class_unsupported"
	ConsentMissing    CautionCode = "consent_missing"
	CapacityExceeded  CautionCode = "capacity_exceeded"
	PapersUnsent      CautionCode = "papers_unsent"
	CoverInDoubt      CautionCode = "automatic_cover_in_doubt"
)

// Cautions lists those of the current decision, and of later evidence.
// Excess is the case's, if it has one that is not yet on record as a breach.
func (c *Case) Cautions(today civil.Date, excess *Excess) []Caution {
	return append(c.decisionCautions(today, excess), c.paperCautions(today)...)
}

func (c *Case) decisionCautions(today civil.Date, excess *Excess) []Caution {
	if c.Retaining() == nil {
		return nil
	}
	var cautions []Caution
	if breach := c.OpenBreach(); breach != nil {
		excess = &Excess{Kept: breach.Kept, Limit: breach.Limit, Outcome: NeedsAnswer, Life: breach.Life}
	}
	d := c.Decision()
	if excess != nil {
		caution := retentionCaution(excess)
		if d != nil && c.Correcting != 0 && d.CountedKept() < c.CountedKept() {
			caution.BarsAcceptance = false
			freed := c.CountedKept() - d.CountedKept()
			caution.Text = fmt.Sprintf("Retention is breached: %s. This correction keeps %s less, once it is in force.", excess, freed)
		}
		cautions = append(cautions, caution)
	}
	for _, over := range c.OverCapacity {
		text := over.String() + " Get its word, or reopen one of the cases and cede it less."
		cautions = append(cautions, Caution{Code: CapacityExceeded, Reinsurer: over.Reinsurer, Text: text})
	}
	if d == nil {
		return cautions
	}
	cautions = append(cautions, c.coverCautions(c.CoverDoubts)...)
	offers := make([]OfferRef, len(d.Cessions))
	for i, cession := range d.Cessions {
		offers[i] = cession.OfferRef
	}
	cautions = append(cautions, c.offerCautions(today, offers)...)
	if c.State != InForce {
		cautions = append(cautions, classCautions(d.ClassWarning)...)
	}
	for _, cession := range c.MissingConsents() {
		text := fmt.Sprintf("%s's consent to issue at %s, above its offer, is not on record.", cession.Name, d.IssueRating)
		cautions = append(cautions, Caution{Code: ConsentMissing, Reinsurer: cession.Reinsurer, Text: text})
	}
	return cautions
}

// CautionsOn lists those of a choice that is not yet recorded. Its retention is among the limits that it breaks.
func (c *Case) CautionsOn(today civil.Date, choice *DecisionRecord) []Caution {
	chosen := slices.DeleteFunc(slices.Clone(choice.Offers), func(offer OfferRef) bool {
		return !slices.Contains(choice.Choice.Reinsurers(), offer.Name)
	})
	return slices.Concat(c.offerCautions(today, chosen), classCautions(choice.ClassWarning), c.paperCautions(today))
}

func classCautions(warning string) []Caution {
	if warning == "" {
		return nil
	}
	return []Caution{{Code: ClassUnsupported, Text: warning}}
}

func retentionCaution(excess *Excess) Caution {
	remedy := "An actuary or a manager must answer it."
	if excess.Outcome == VoidsDecision {
		remedy = "Reopen the case, and decide again."
	}
	return Caution{Code: RetentionExceeded, Text: fmt.Sprintf("Retention is breached: %s. %s", excess, remedy), BarsAcceptance: true}
}

func (c *Case) offerCautions(today civil.Date, offers []OfferRef) []Caution {
	var cautions []Caution
	accepted := c.State.In(Accepted, InForce)
	for _, offer := range offers {
		if offer.Automatic {
			continue
		}
		s := c.Submission(offer.Reinsurer)
		latest := s.Latest()
		add := func(code CautionCode, text string) {
			bars := code != ReadingInDoubt && code != StruckTermsKept
			cautions = append(cautions, Caution{Code: code, Reinsurer: s.Reinsurer, Text: s.Name + text, BarsAcceptance: bars})
		}
		used := c.ReplyOf(offer)
		changed := accepted && !latest.SameAs(used.Quote)
		switch status := s.Status(today); {
		case changed && (used.Struck != nil || latest.Kind == StruckOut):
			add(OfferStruckOut, "'s accepted offer has been struck out, so no offer on record supports the cession. "+c.struckRemedy(s))
		case changed:
			add(OfferChanged, "'s reply has changed since its offer was accepted. It is now: "+latest.InFull()+
				". Get its word that the accepted terms still bind, or reopen the case.")
		case !accepted && status != FinalOffer:
			add(OfferNotFinal, "'s offer is "+string(status)+", so it cannot be accepted.")
		}
		if kept := s.termsKeptFromStruck(); kept != "" && c.State != InForce {
			add(StruckTermsKept, "'s offer "+kept)
		}
		if c.NeedsReconfirming(s) && c.State != InForce {
			add(OfferOutdated, " must reconfirm on the case as it now stands. Record that beside its offer.")
		}
		switch latest.Reading {
		case NoLongerFinal:
			add(OfferNotFinal, "'s reply was recorded as a final offer, but its words do not say so. Check it beside its offer.")
		case ReadDifferently:
			add(ReadingInDoubt, "'s reply would now be read differently from its words. Check it beside its offer.")
		}
	}
	return cautions
}

func (c *Case) struckRemedy(s *Submission) string {
	remedy := "Enter its offer of the accepted terms, or reopen the case."
	if c.State == InForce {
		remedy = "Enter its offer of the accepted terms, or correct the policy's terms."
	}
	if notice := c.LastNotice(s.Reinsurer, Acceptance); notice != nil && notice.SentOn == 0 {
		remedy += " The acceptance notice has not gone, and still gives those terms."
	}
	return remedy
}

// WhyUnacceptable joins the cautions that bar acceptance, and is empty when none does.
func WhyUnacceptable(cautions []Caution) string {
	var texts []string
	for _, caution := range cautions {
		if caution.BarsAcceptance {
			texts = append(texts, caution.Text)
		}
	}
	return strings.Join(texts, " ")
}

// requireRoom refuses to move on a decision that its life's retention no longer has room for.
func requireRoom(excess *Excess) error {
	if excess != nil && excess.Outcome == VoidsDecision {
		return refuse("%s", retentionCaution(excess).Text)
	}
	return nil
}
