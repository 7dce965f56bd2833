package desk

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/mail"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/trail"
)

// CaseView is a case with all that is needed to show it.
type CaseView struct {
	*Case
	Act        Act
	Library    *library.Library
	Reinsurers []library.Reinsurer
	Limits     Limits
	// Prior is what counts against a new decision's limits.
	Prior Prior
	// Live is the case priced as it stands. Fault says why it cannot be.
	Live  *Pricing
	Fault string
	// Record and Recorded are those of the decision that stands, if one does.
	Record   *DecisionRecord
	Recorded *Pricing
	// Automatic is nil if the product has no pool, or the case is closed or was decided without one.
	Automatic *AutomaticCover
	// OtherCases are those that name either of its lives. They are loaded only while the case can be sent out.
	OtherCases []*Case
	// Duplicates may be the same person as the first life, and SecondDuplicates as the second.
	Duplicates, SecondDuplicates []Life
	// MainImpairment is the code's name in today's list, or is empty.
	MainImpairment string
	// UpgradeChange says how the upgrade from the first release changed the recommendation, or is empty.
	UpgradeChange string
	// Excess is the case's over its life's retention, or nil.
	Excess *Excess
	// Resolution is the entry that approved or rejected the latest decision, if one did.
	Resolution *trail.Event
	// CanMail says that a mail server is set up. Mails are those of the case's notices.
	CanMail bool
	Mails   []mail.Message
}

// Pricing is the one to show: what was decided on, or else the case as it stands. It may be nil.
func (v *CaseView) Pricing() *Pricing {
	if v.Recorded != nil {
		return v.Recorded
	}
	return v.Live
}

// Placement is the one decided on, or else the one recommended. It may be nil.
func (v *CaseView) Placement() *placement.Placement {
	switch {
	case v.Record != nil:
		return v.Record.Choice
	case v.Live != nil:
		return v.Live.Result.Recommendation
	}
	return nil
}

// StartingTerms are those of the case's own placement, or failing that of the nearest thing to one. The case must be priced.
func (v *CaseView) StartingTerms() placement.Terms {
	priced := v.Pricing()
	methods := priced.Result.Methods
	if start := cmp.Or(v.Placement(), methods.Conservative, methods.Aggressive); start != nil {
		return start.Terms()
	}
	if pool := priced.Worksheet.Pool; pool != nil {
		return placement.Terms{IssueRating: pool.IssueRating, Retained: pool.Retained}
	}
	return placement.Terms{IssueRating: priced.Worksheet.OwnOrActual(), Retained: priced.Worksheet.Face}
}

// Outbid is the placement that offers received since the decision would now bring, or nil.
func (v *CaseView) Outbid() *placement.Placement {
	if v.Record == nil || v.Live == nil || !v.State.In(AwaitingApproval, Decided) {
		return nil
	}
	if now := v.Live.Result.Recommendation; now != nil && !now.Same(v.Record.Result.Recommendation) && !now.Same(v.Record.Choice) {
		return now
	}
	return nil
}

// Exclusions words those of the offers that a placement uses, a line for each reinsurer.
func (v *CaseView) Exclusions(chosen *placement.Placement) []string {
	return v.ExclusionsIn(v.Pricing(), chosen)
}

// ExclusionsIn does the same on the versions that some pricing took.
func (c *Case) ExclusionsIn(priced *Pricing, chosen *placement.Placement) []string {
	var lines []string
	for _, offer := range priced.Offers {
		reply := c.ReplyOf(offer)
		if reply != nil && len(reply.Exclusions) > 0 && slices.Contains(chosen.Reinsurers(), offer.Name) {
			lines = append(lines, offer.Name+"'s offer has restrictions: "+strings.Join(reply.Exclusions, "; ")+".")
		}
	}
	return lines
}

// Misstated says how a life, since corrected, differs from the one that the standing decision priced, or is empty.
func (v *CaseView) Misstated() string {
	if v.Record == nil || v.Erased() || v.Limits.IssueAge == 0 {
		return ""
	}
	var sentences []string
	compare := func(which string, pricedSex library.Sex, pricedAge int, life Life, age int) {
		if age != pricedAge || life.Sex != pricedSex {
			sentences = append(sentences, fmt.Sprintf("This was priced and ceded as %s, %d, but the %s is now on file as %s, %d.",
				pricedSex, pricedAge, which, life.Sex, age))
		}
	}
	priced := v.Record.Origin
	if priced.Second == nil || v.SecondLife == nil {
		compare("life", priced.Sex, priced.IssueAge, v.Life, v.Limits.IssueAge)
	} else {
		compare("first life", priced.Sex, priced.IssueAge, v.Life, v.Limits.IssueAge)
		compare("second life", priced.Second.Sex, priced.Second.IssueAge, *v.SecondLife, v.Limits.SecondIssueAge)
	}
	if len(sentences) == 0 {
		return ""
	}
	return strings.Join(sentences, " ") + " The bordereau gives what was priced. Tell the reinsurer, and reopen the case to correct it."
}

// Warnings lists what anyone who acts on the case should know.
func (v *CaseView) Warnings() []string {
	return v.warningsWith(v.Cautions(v.Act.Today(), v.Excess))
}

// WarningsOn lists what anyone who decides on a choice should know.
func (v *CaseView) WarningsOn(choice *DecisionRecord) []string {
	warnings := v.warningsWith(v.CautionsOn(v.Act.Today(), choice))
	if v.Decision() == nil {
		warnings = append(warnings, v.lateWarnings(choice.cessions())...)
	}
	if v.UpgradeChange != "" {
		warnings = append(warnings, v.UpgradeChange)
	}
	return append(warnings, v.duplicateWarnings()...)
}

// StepWarnings lists what anyone who approves, accepts or puts in force the standing decision should know.
func (v *CaseView) StepWarnings() []string {
	warnings := v.Warnings()
	if v.UpgradeChange != "" {
		warnings = append(warnings, v.UpgradeChange)
	} else if outbid := v.Outbid(); outbid != nil {
		warnings = append(warnings, "Things have changed since the decision. The recommendation would now be: "+DescribePlacement(outbid))
	}
	if d := v.Decision(); v.State == Accepted && d.PlaceBy != 0 && d.PlaceBy < v.Act.Today() {
		warnings = append(warnings,
			"The last day to place was "+d.PlaceBy.String()+". Get the reinsurer's agreement first: this will be recorded as late.")
	}
	return append(warnings, v.duplicateWarnings()...)
}

// RecommendationWarnings lists what anyone should know who takes the recommendation, or acts on a decision that stands.
func (v *CaseView) RecommendationWarnings() []string {
	if v.Record == nil && v.Placement() != nil {
		best := v.Placement()
		return v.WarningsOn(&DecisionRecord{Offers: v.Live.Offers, Choice: best, ClassWarning: v.Live.ClassWarning(best)})
	}
	return v.StepWarnings()
}

func (v *CaseView) duplicateWarnings() []string {
	var warnings []string
	add := func(subject string, duplicates []Life) {
		for _, other := range duplicates {
			warnings = append(warnings, fmt.Sprintf("%s may be the same person as %s, born %s, whose retention is not counted here.",
				subject, other.Name, other.Birth))
		}
	}
	if v.SecondLife == nil {
		add("This", v.Duplicates)
		return warnings
	}
	add("The first life", v.Duplicates)
	add("The second life", v.SecondDuplicates)
	return warnings
}

// lateWarnings is for a placement whose treaty counts the days to place from the final offer, and whose days have run out.
func (v *CaseView) lateWarnings(cessions []Cession) []string {
	today := v.Act.Today()
	if placeBy := v.lastDayToPlace(v.Act, v.Library, cessions, today); placeBy != 0 && placeBy < today {
		return []string{"The days to place run from the final offer, and ended on " + placeBy.String() +
			". Get the reinsurer's agreement to a later day before you accept."}
	}
	return nil
}

func (v *CaseView) warningsWith(cautions []Caution) []string {
	var warnings []string
	for _, caution := range cautions {
		warnings = append(warnings, caution.Text)
	}
	if v.State.In(AwaitingApproval, Decided) {
		warnings = append(warnings, v.lateWarnings(v.Decision().Cessions)...)
	}
	warnings = append(warnings, v.choiceWarnings()...)
	warnings = append(warnings, v.Advisories(v.Act.Today(), v.Limits)...)
	if cover := v.Automatic; cover != nil && cover.Taken && v.Decision() == nil {
		for _, caution := range v.coverCautions(cover.Barring()) {
			warnings = append(warnings, caution.Text)
		}
	}
	if misstated := v.Misstated(); misstated != "" {
		warnings = append(warnings, misstated)
	}
	return warnings
}

// IfFinal prices the case as if a conditional offer were final. It is nil if that cannot be done.
func (v *CaseView) IfFinal(s *Submission) *Pricing {
	p, err := v.PriceWith(v.Library, append(v.WithStatus(v.Act.Today(), FinalOffer), s), v.Prior)
	if err != nil || p.ResultOf(s.Reinsurer) == nil {
		return nil
	}
	return p
}

// Unshopped lists the reinsurers that could still be sent the case.
func (v *CaseView) Unshopped() []library.Reinsurer {
	hasIt := func(r library.Reinsurer) bool { return v.Submission(r.Key) != nil }
	return slices.DeleteFunc(Shoppable(v.Library, v.Product, v.Reinsurers), hasIt)
}

// Shoppable lists the reinsurers that have an open treaty for a product. With no product, any open treaty will do.
func Shoppable(lib *library.Library, product library.Key, reinsurers []library.Reinsurer) []library.Reinsurer {
	return slices.DeleteFunc(slices.Clone(reinsurers), func(r library.Reinsurer) bool { return !lib.TakesCases(r.Key, product) })
}

// TakesNewCases says whether a library has an open product, a retention schedule and placement rules.
func TakesNewCases(lib *library.Library) bool {
	return len(lib.Open(library.KindProduct)) > 0 &&
		lib.Find(library.KindRetention, library.SoleKey) != nil &&
		lib.Find(library.KindPlacementRules, library.SoleKey) != nil
}

// ProductName is the product as the library names it.
func (v *CaseView) ProductName() string {
	if product := v.Library.Product(v.Product); product != nil {
		return product.Name
	}
	return string(v.Product)
}

// LifeView is a life with everything that uses its retention.
type LifeView struct {
	Life
	Cases []Summary
	// FormerCases are those that the life was taken off, and that still name it.
	FormerCases     []Summary
	OutsidePolicies []inforce.Policy
	Policies        []LifePolicy
	Exposure        Exposure
	Retention       Retention
	OverCapacity    []CapacityExcess
	// CoverInDoubt are the cases that no longer pass the tests of their automatic cover.
	CoverInDoubt []Ref
	// Twins are policy numbers of this life that are on file a second time, in other letter case.
	Twins               []string
	Duplicates          []Life
	HasUnrecoveredClaim bool
}

// HasPolicy says whether a number, in any letter case, is that of one of the life's policies from outside the desk.
func (v *LifeView) HasPolicy(number string) bool {
	return slices.ContainsFunc(v.OutsidePolicies, func(policy inforce.Policy) bool { return strings.EqualFold(policy.Number, number) })
}

// Besides names the life's other cases and its policies from outside the desk, all of which follow a correction made on one case.
func (v *LifeView) Besides(ref Ref) []string {
	var others []string
	for _, c := range v.Cases {
		if c.Ref != ref {
			others = append(others, fmt.Sprintf("%s (%s)", c.Ref, strings.ToLower(c.State.Title())))
		}
	}
	for _, policy := range v.OutsidePolicies {
		others = append(others, "policy "+policy.Number)
	}
	return others
}

// WhyNotErasable says what stands in the way of erasing the life, or is empty.
func (v *LifeView) WhyNotErasable() string {
	for _, c := range slices.Concat(v.Cases, v.FormerCases) {
		if c.State.In(Open...) {
			return fmt.Sprintf("Case %s is still open. It must be closed or put in force first.", c.Ref)
		}
	}
	if v.Erased() { // only what was typed since is left to erase
		return ""
	}
	for _, policy := range v.Policies {
		if policy.IsCeded {
			return fmt.Sprintf("Policy %s has a cession in force, which its reinsurer knows by this person's name. "+
				"The life can be erased once the policy has ended.", cmp.Or(policy.Number, string(policy.Case)))
		}
	}
	if v.HasUnrecoveredClaim {
		return "A claim on this life is not yet recovered. The life can be erased once it is settled with every reinsurer."
	}
	return ""
}

// HasTerms says whether one of the life's policies is kept up to date by events.
func (v *LifeView) HasTerms(policyID int64) bool {
	return slices.ContainsFunc(v.Policies, func(policy LifePolicy) bool { return policy.ID == policyID && policy.HasTerms })
}

// FaceOf is a case's, or its policy's once that is issued.
func (v *LifeView) FaceOf(c Summary) money.Dollars {
	i := slices.IndexFunc(v.Policies, func(policy LifePolicy) bool { return policy.Case == c.Ref })
	if i < 0 || !c.State.In(Issued...) {
		return c.Face
	}
	return v.Policies[i].Face
}

// RecordedDecision is a decision as the trail has it, with the worksheet that it names.
type RecordedDecision struct {
	Event   trail.Event
	Record  *DecisionRecord
	Pricing *Pricing
	// Accepted is the entry that accepted it, if one did.
	Accepted *trail.Event
	// Resolution is the entry that approved or rejected it, if one did.
	Resolution *trail.Event
}
