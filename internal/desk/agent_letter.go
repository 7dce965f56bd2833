package desk

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
)

// AgentLetter tells the agent the terms that were decided on. It names no reinsurer.
type AgentLetter struct {
	// Text is empty if there is nothing to tell, and WhyNone then says why.
	Text, WhyNone string
	// Stands is false when the letter takes terms back, or warns against relying on them.
	Stands bool
	// Masked says that a reinsurer's name was taken out of a condition or an exclusion.
	Masked bool
}

// WhyNoAgentLetter says why there is nothing to tell the agent, or is empty.
func (c *Case) WhyNoAgentLetter() string {
	mayHaveBeenTold := func(d *Decision) bool { return d.EndedAt != nil && !d.Rejected }
	switch {
	case c.Erased():
		return "The life has been erased."
	case c.State.In(Lapsed, Claimed):
		return "The policy has ended."
	case c.decisionInEffect() != nil:
		return ""
	case c.Correcting != 0:
		return "The policy is in force, and its terms are being corrected."
	case slices.ContainsFunc(c.Decisions, mayHaveBeenTold):
		return ""
	case c.State == AwaitingApproval:
		return "The decision awaits approval."
	}
	return "The case has no decision."
}

func (c *Case) decisionInEffect() *Decision {
	if c.State.In(Decided, Accepted, KeptInFull, InForce) {
		return c.Decision()
	}
	return nil
}

// AgentLetter writes the letter as the case stands today.
func (v *CaseView) AgentLetter() AgentLetter {
	if why := v.WhyNoAgentLetter(); why != "" {
		return AgentLetter{WhyNone: why}
	}
	if d := v.decisionInEffect(); d != nil {
		return v.termsLetter(d)
	}
	const takenBack = "Our decision on this application no longer stands. Please do not rely on any terms that we gave you for it."
	return AgentLetter{Text: paragraphs(v.agentHeading(), strings.Join(v.insuredLines(), "\n"), takenBack) + "\n"}
}

func (v *CaseView) agentHeading() string {
	subject := "case " + string(v.Ref)
	if v.Application != "" {
		subject = "application " + v.Application + ", " + subject
	}
	return fmt.Sprintf("To: %s\nFrom: %s, %s\nDate: %s\nRe: Our decision on %s",
		cmp.Or(v.Agent, "The agent"), v.Underwriter.Name, v.Act.Settings.Company, v.Act.Today(), subject)
}

func (v *CaseView) termsLetter(d *Decision) AgentLetter {
	opening := fmt.Sprintf("On %s we decided to offer these terms.", v.Act.Settings.DateOf(*cmp.Or(d.ApprovedAt, &d.DecidedAt)))
	if len(v.Decisions) > 1 {
		opening += " They replace any that we gave you before."
	}
	expires := v.termsExpire(d)
	doubt := v.doubtForAgent(expires)
	plan := append(v.planLines(v.Library, nil),
		"Face amount: "+v.Face.String(),
		"Premium in the first year, to the nearest dollar: "+money.Whole(v.Record.Choice.FirstYearPremium))
	provisos := v.provisosForAgent(d)
	masked := namesOf(v.Reinsurers).mask(provisos)
	parts := slices.Concat(
		[]string{v.agentHeading(), cmp.Or(doubt, opening)},
		v.livesForAgent(),
		[]string{strings.Join(plan, "\n"), masked, v.expiryForAgent(expires)})
	return AgentLetter{Text: paragraphs(parts...) + "\n", Stands: doubt == "", Masked: masked != provisos}
}

func (v *CaseView) livesForAgent() []string {
	identities := v.insuredLines()
	var lives []string
	for index, insured := range v.Insureds() {
		rating := *insured.Issue
		class := prose.Words(rating.Class)
		rating.Class = ""
		terms := "Class: " + class + "\nRating: " + rating.String()
		if rating.Uninsurable {
			terms = "Rating: " + rating.TableName()
		}
		lives = append(lives, identities[index]+"\n"+terms)
	}
	return lives
}

func (v *CaseView) provisosForAgent(d *Decision) string {
	var conditions, exclusions []string
	if v.State == Decided || len(v.MissingConsents()) > 0 {
		conditions = append(conditions, "our final confirmation of these terms")
	}
	for _, cession := range facultative(d.Cessions) {
		reply := v.ReplyOf(cession.OfferRef)
		conditions = append(conditions, reply.Conditions...)
		exclusions = append(exclusions, reply.Exclusions...)
	}
	return "Conditions: " + listOnce(conditions) + "\nRestrictions: " + listOnce(exclusions)
}

// listOnce leaves out what a second reinsurer of a split has also said.
func listOnce(items []string) string {
	var distinct []string
	for _, item := range items {
		if !slices.ContainsFunc(distinct, func(other string) bool { return strings.EqualFold(item, other) }) {
			distinct = append(distinct, item)
		}
	}
	return cmp.Or(strings.Join(distinct, "; "), "none")
}

// termsExpire is the last day on which the terms can be taken up, or zero.
func (v *CaseView) termsExpire(d *Decision) civil.Date {
	switch v.State {
	case Accepted:
		return d.PlaceBy
	case Decided:
		last := v.Progress(v.Act).Deadline
		if placeBy := v.lastDayToPlace(v.Act, v.Library, d.Cessions, v.Act.Today()); placeBy != 0 {
			return min(last, placeBy)
		}
		return last
	}
	return 0
}

func (v *CaseView) doubtForAgent(expires civil.Date) string {
	switch {
	case expires != 0 && expires < v.Act.Today():
		return "The terms below have expired, and no longer stand. Please ask us before you rely on them."
	case v.Misstated() != "" || v.State != InForce && WhyUnacceptable(v.Cautions(v.Act.Today(), v.Excess)) != "":
		return "The terms below are under review, and do not stand until we confirm them. Please do not rely on them."
	}
	return ""
}

func (v *CaseView) expiryForAgent(expires civil.Date) string {
	switch {
	case v.State == InForce:
		return fmt.Sprintf("Policy %s was issued on these terms on %s.", v.Policy.Number, v.Policy.IssuedOn)
	case expires == 0:
		return "Expiry: no date has been set."
	}
	return fmt.Sprintf("Expiry: the policy must be placed by %s.", expires)
}
