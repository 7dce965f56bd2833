package templates

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/trail"
)

// PolicyStatusWords names a status in a badge or a list of choices.
func PolicyStatusWords(status inforce.Status) string {
	if status == inforce.StatusClaimed {
		return "Death claim"
	}
	return prose.Words(status)
}

func policyNumber(policy *inforce.Policy, erased bool) string {
	if erased || policy.Number == "" {
		return fmt.Sprint("Record ", policy.ID)
	}
	return policy.Number
}

// PolicyLine names a policy and its lives under a heading.
func PolicyLine(r *inforce.Record) string {
	return policyNumber(&r.Policy, r.Erased()) + " · " + insuredNames(r)
}

func insuredNames(r *inforce.Record) string {
	var names []string
	for _, life := range r.Lives {
		names = append(names, life.Name)
	}
	return strings.Join(names, " and ")
}

func listedReinsurers(policy inforce.PolicySummary) string {
	switch {
	case len(policy.Reinsurers) > 0:
		return strings.Join(policy.Reinsurers, ", ")
	case policy.Retained == policy.Face:
		return "Kept in full"
	case policy.HasTerms:
		return "–"
	}
	return "None on record"
}

// NewEventURL is the form for one kind of event on a policy.
func NewEventURL(id int64, kind inforce.Kind) string {
	return PolicyURL(id, "events", "new", string(kind))
}

// policyOfEntry is the page of the policy that an entry in the trail concerns, if it concerns one.
func policyOfEntry(entry trail.Entry) Link {
	id, isPolicy := strings.CutPrefix(entry.Item, "policy/")
	if !isPolicy || strings.Trim(id, "0123456789") != "" || entry.Life == 0 { // the library's placement rules are policy/ too
		return Link{}
	}
	return Link{Label: "Policy record " + id, URL: ToPolicies.URL + "/" + id}
}

func policyHeadline(o *inforce.Overview) string {
	switch o.Status() {
	case inforce.StatusNotTaken:
		return "Not taken, so it never covered anyone."
	case inforce.StatusWithdrawn:
		return "Its terms are being corrected."
	case inforce.StatusInForce:
	default:
		if o.Now == nil {
			return "Ended on " + o.Policy.EndedOn.String() + "."
		}
		return o.Now.StatusWords() + "."
	}
	face, kept := o.Policy.Face, o.Policy.Retained
	if kept == face {
		return fmt.Sprintf("In force for %s, all of it kept.", face)
	}
	return fmt.Sprintf("In force for %s, with %s kept and %s ceded.", face, kept, face-kept)
}

// policyNotices says what keeps the policy from being billed in the usual way.
func policyNotices(o *inforce.Overview) []string {
	notices := o.UnrecordedDeaths.Warnings(o.Policy.ID)
	switch {
	case o.Terms == nil && o.Case != "":
		notices = append(notices, o.WhyNoEvents())
	case o.Terms == nil:
		notices = append(notices, "This policy is on file only for the retention that it uses. It has no cessions on record, "+
			"so the desk bills nothing and takes no events. Import its cessions to change that.")
	case o.Status() == inforce.StatusWithdrawn:
		notices = append(notices, "An underwriter has reopened its case. What was billed is reversed until the case is in force again.")
	case o.Terms.Takeover.Waiting && o.Now != nil:
		notices = append(notices, "Nothing is billed until a manager chooses the first month for the policies of an earlier release.")
	}
	if o.Erased() {
		notices = append(notices, "A life on this policy has been erased. Its lines have no policy number, "+
			"so no extract can match it, and its events must be entered here.")
	}
	for _, group := range o.ByReinsurer(o.Lines) {
		if group.Unpriced > 0 {
			const text = "%s for %s could not be priced. The cause is beside each, under Lines booked."
			notices = append(notices, fmt.Sprintf(text, prose.Count(group.Unpriced, "line"), group.Name))
		}
	}
	return notices
}

func planWords(o *inforce.Overview) string {
	name := ""
	if product := o.Product(); product != nil {
		name = product.Name
	}
	if o.Now != nil && o.Now.Conversion != nil {
		return cmp.Or(name, "Not in the library") + ", converted on " + o.Now.Conversion.On.String()
	}
	return name
}

func insuredWords(o *inforce.Overview, index int) string {
	life := o.Lives[index]
	words := prose.Words(life.Sex)
	if life.Birth != 0 {
		words += ", born " + life.Birth.String()
	}
	if o.Now != nil {
		if i := slices.IndexFunc(o.Now.Deaths, func(death inforce.Event) bool { return death.Life == index }); i >= 0 {
			words += ", died " + o.Now.Deaths[i].On.String()
		}
	}
	return words
}

func cessionBasis(o *inforce.Overview, c inforce.CessionInForce) string {
	words := when(c.Automatic, "Automatic", "Facultative")
	if treaty := o.Library().TreatyByKey(c.Treaty); treaty != nil && treaty.Form == library.Coinsurance {
		words += " coinsurance"
	}
	if c.RatePercent != 0 && c.RatePercent != 100 {
		words += fmt.Sprintf(", at %g%% of the treaty's rates", c.RatePercent)
	}
	if reference := o.Identity(c.CessionKey).Reference; reference != "" {
		words += ", reference " + reference
	}
	return words
}

// EventDetails lists what was entered with an event, apart from its note.
func EventDetails(r *inforce.Record, e *inforce.Event) []trail.Change {
	var details []trail.Change
	add := func(wanted bool, name, value string) {
		if wanted {
			details = append(details, trail.Change{Field: name, After: value})
		}
	}
	add(e.Face != 0, "New face", e.Face.String())
	if e.Kind == inforce.Death && len(r.Lives) > 1 {
		add(true, "Who died", r.Lives[e.Life].Name)
	}
	if e.CashValueCents != nil {
		add(true, "Cash value paid", billedText(*e.CashValueCents))
	}
	for _, reinsurer := range e.Approvals {
		add(true, "Approved by", r.NameOf(reinsurer))
	}
	if e.IssueRating != nil {
		add(true, "Customer's rating", e.IssueRating.String())
	}
	for _, rating := range e.Ratings {
		add(true, r.CessionName(rating.CessionKey), rating.Rating.String())
	}
	if e.Converted != nil {
		if product := r.Catalogue.Pinned(e.Converted.Versions).Product(e.Converted.Risk.Product); product != nil {
			add(true, "New product", product.Name)
		}
	}
	add(e.InterestCents != 0, "Interest", billedText(e.InterestCents))
	add(e.ExpensesCents != 0, "Expenses", billedText(e.ExpensesCents))
	add(e.PaidCents != 0, "Benefit paid", billedText(e.PaidCents))
	if e.Before != nil && e.After != nil {
		return append(details, r.ChangesBetween(*e.Before, *e.After)...)
	}
	return append(details, trail.Changed(trail.Change{Field: "Policy number", Before: e.FormerNumber, After: e.NewNumber})...)
}

func eventTitle(r *inforce.Record, e *inforce.Event) string {
	if reversed := r.Events.Find(e.Reverses); reversed != nil {
		return "Reversal of the " + reversed.Words()
	}
	return e.Kind.Title()
}

func policyLineTitle(line inforce.Line) string {
	title := fmt.Sprintf("%s, year %d", line.Kind.Title(), line.Year)
	return when(line.Reversal, title+", reversed", title)
}

// policyLineBasis says what a line was worked out on.
func policyLineBasis(line inforce.Line) string {
	b := line.Basis
	switch {
	case line.Kind == inforce.Correction:
		return "Tells the reinsurer the new particulars"
	case line.Reversal && line.Cause != "":
		return "Taken back in full, after a " + line.Cause.Words()
	case line.Reversal:
		return "Taken back in full, since what it was billed on has changed"
	}
	words := fmt.Sprintf("%s on %s at risk", b.Rating, b.AtRisk)
	switch b.AtRiskFrom {
	case inforce.FromCashValue:
		words += ", after the cash value"
	case inforce.FromProjectedAccount:
		words += ", on the projected account"
	case inforce.FromReportedAccount:
		words += ", on the account reported for " + b.AccountOn.String()
	}
	if b.YearDays != 0 {
		words += fmt.Sprintf("; %d of %d days", b.Days, b.YearDays)
	}
	if b.TabularCashValue {
		words += "; the product's cash value is shared"
	}
	return words
}

// linePart is a column of a table of lines.
type linePart struct {
	title string
	cents func(inforce.Amounts) int64
}

var lineParts = []linePart{
	{"Standard", func(a inforce.Amounts) int64 { return a.StandardCents }},
	{"Table extra", func(a inforce.Amounts) int64 { return a.TableExtraCents }},
	{"Flat extra", func(a inforce.Amounts) int64 { return a.FlatExtraCents }},
	{"Allowance", func(a inforce.Amounts) int64 { return a.AllowanceCents }},
	{"Premium tax", func(a inforce.Amounts) int64 { return a.PremiumTaxCents }},
	{"Fee", func(a inforce.Amounts) int64 { return a.FeeCents }},
	{"Benefit", func(a inforce.Amounts) int64 { return a.BenefitCents }},
	{"Interest", func(a inforce.Amounts) int64 { return a.InterestCents }},
	{"Expenses", func(a inforce.Amounts) int64 { return a.ExpensesCents }},
}

// partsInUse leaves out the columns that no line has a figure in.
func partsInUse(lines []inforce.Line) []linePart {
	return slices.DeleteFunc(slices.Clone(lineParts), func(part linePart) bool {
		return !slices.ContainsFunc(lines, func(line inforce.Line) bool { return part.cents(line.Amounts) != 0 })
	})
}

func (part linePart) text(amounts inforce.Amounts) string {
	return when(part.cents(amounts) == 0, "–", billedText(part.cents(amounts)))
}

func lineNetText(line inforce.Line) string {
	switch {
	case line.Problem == "":
		return billedText(line.NetCents())
	case line.NetCents() != 0:
		return billedText(line.NetCents()) + " so far"
	}
	return when(line.Reversal, "–", "Not priced")
}

func groupNetText(group inforce.ReinsurerLines) string {
	switch {
	case group.Unpriced == 0:
		return billedText(group.Total.NetCents())
	case group.Total.NetCents() == 0:
		return "Not priced"
	}
	return billedText(group.Total.NetCents()) + " so far"
}

// owedWords says who owes whom for some lines.
func owedWords(group inforce.ReinsurerLines) string {
	net := group.Total.NetCents()
	switch {
	case group.Unpriced > 0:
		return "The amount for " + group.Name + " is not known, since a line cannot be priced."
	case net > 0:
		return fmt.Sprintf("You owe %s %s.", group.Name, billedText(net))
	case net < 0:
		return fmt.Sprintf("%s owes you %s.", group.Name, billedText(-net))
	}
	return group.Name + " is told, and no money is due."
}

// withoutChanges leaves out the details that are among some changes already.
func withoutChanges(details, changes []trail.Change) []trail.Change {
	return slices.DeleteFunc(details, func(detail trail.Change) bool {
		return detail.Field == "New face" || slices.Contains(changes, detail)
	})
}
