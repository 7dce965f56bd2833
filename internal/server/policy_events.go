package server

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

// eventForm is what the form for one kind of event says, and the fields that it has beyond a date and a note.
type eventForm struct {
	hint, dateLabel, dateHelp string
	fields                    func(*form.Group, *policyStepPage)
}

const firstDayUncovered = "The first day that is not covered."

var eventForms = map[inforce.Kind]eventForm{
	inforce.Lapse: {
		hint:      "The cessions end, each reinsurer refunds the rest of the year's premium, and the retention is freed.",
		dateLabel: "Lapsed on", dateHelp: firstDayUncovered,
	},
	inforce.Surrender: {
		hint:      "The cessions end, and each reinsurer refunds the rest of the year's premium. A surrender cannot be reinstated.",
		dateLabel: "Surrendered on", dateHelp: firstDayUncovered, fields: surrenderFields,
	},
	inforce.Expiry: {
		hint:      "The desk ends a term policy by itself when its term runs out. This is for one that expires on another day.",
		dateLabel: "Expired on", dateHelp: firstDayUncovered,
	},
	inforce.Reduction: {
		hint:      "Each cession shrinks as its treaty says, and its reinsurer refunds the rest of the year's premium on the part removed.",
		dateLabel: "Reduced on", dateHelp: "The first day of the new face.", fields: reductionFields,
	},
	inforce.Reinstatement: {
		hint:      "The lapse's refund is undone, and missed renewals are billed. If the lapse was a mistake, reverse it instead.",
		dateLabel: "Reinstated on", dateHelp: "The first day that is covered again.", fields: reinstatementFields,
	},
	inforce.Conversion: {
		hint:      "The cessions pass to the new policy at the original age, duration and rating, unless a treaty ends them.",
		dateLabel: "Converted on", dateHelp: "The first day of the new policy.", fields: conversionFields,
	},
	inforce.Death: {
		hint:      "Each reinsurer owes its amount at risk. On two lives, the first death is only noted.",
		dateLabel: "Date of death", fields: deathFields,
	},
	inforce.Correction: {
		hint: "A name, number or reference reaches the next statement. A wrong date of birth or sex is billed again from issue. " +
			"A life is corrected on all its cases and policies.",
		fields: correctionFields,
	},
}

func enterPolicyEvent(r *request, policy *inforce.Overview) error {
	kind := inforce.Kind(r.Param("kind"))
	described, known := eventForms[kind]
	if !known {
		return app.ErrNotFound
	}
	page := r.newPolicyStep(policy, kind.Title(), "Record the "+kind.Words(), "The "+kind.Words()+" is recorded.")
	if why := policy.WhyNoEvents(); why != "" {
		return r.drawWhyNot(page, why)
	}
	if kind == inforce.Correction && policy.Erased() {
		return r.drawWhyNot(page, "The life has been erased, so the policy's particulars cannot be changed.")
	}
	e := &page.step.Event
	e.Kind = kind
	g := page.Form.Group("", described.hint)
	if described.dateLabel != "" {
		g.Date("on", described.dateLabel, &e.On).Required().Help(described.dateHelp)
	}
	if described.fields != nil {
		described.fields(g, page)
	}
	page.Form.Group("", "").Lines("note", "Note", &e.Note).Help("It stays on the desk, and no reinsurer sees it.")
	return r.runPolicyStep(page)
}

func surrenderFields(g *form.Group, page *policyStepPage) {
	lib := page.policy.Library()
	sharesCashValue := func(c inforce.CessionTerms) bool {
		treaty := lib.TreatyByKey(c.Treaty)
		return treaty != nil && treaty.Form == library.Coinsurance
	}
	if slices.ContainsFunc(page.policy.Terms.Cessions, sharesCashValue) {
		form.Bind(g, "cash_value", "Cash value paid", &page.step.Event.CashValueCents, form.Optional(form.Cents)).
			Help("Coinsurance shares it. If this is blank, the product's value at the last anniversary is used.")
	}
}

func reductionFields(g *form.Group, page *policyStepPage) {
	g.Dollars("face", "New face amount", &page.step.Event.Face).Required().Help("It is " + page.policy.Now.Face.String() + " now.")
}

func reinstatementFields(g *form.Group, page *policyStepPage) {
	policy := page.policy
	var options []form.Option
	for _, reinsurer := range policy.Now.MustApprove(&inforce.Event{On: cmp.Or(policy.Policy.EndedOn, page.Form.Act.Today())}) {
		options = append(options, form.Opt(reinsurer, policy.NameOf(reinsurer)))
	}
	if len(options) > 0 {
		form.PickSome(g, "approvals", "Reinsurers that have approved", &page.step.Event.Approvals, options...).
			Help("A facultative cession comes back only with its reinsurer's approval.")
	}
}

func conversionFields(g *form.Group, page *policyStepPage) {
	policy := page.policy
	if !policy.Erased() {
		g.Text("new_number", "New policy number", &page.step.Event.NewNumber).Required().Help("Type the same number if it does not change.")
	}
	products := policy.ConversionProducts(page.Form.Act.Today())
	form.Pick(g, "product", "New product", &page.step.Product, versionOptions("Not in the library", products)...).
		Help("Its values set the amount at risk from the next anniversary.")
}

func deathFields(g *form.Group, page *policyStepPage) {
	policy := page.policy
	e := &page.step.Event
	if len(policy.Lives) > 1 {
		var which int64
		form.PickID(g, "life", "Who died", &which, form.Opt("1", policy.Lives[0].Name), form.Opt("2", policy.Lives[1].Name)).
			As(form.Radios).Wide().Required()
		e.Life = int(which) - 1
	}
	otherLives := slices.DeleteFunc(slices.Clone(policy.Now.Deaths), func(death inforce.Event) bool { return death.Life == e.Life })
	if len(otherLives) < len(policy.Lives)-1 {
		page.next.receipt = "The first death is noted. There is no claim until the second."
	} else if len(policy.Now.Cessions) > 0 {
		page.next.url = templates.PolicyURL(policy.Policy.ID, "claim")
	}
}

func correctionFields(g *form.Group, page *policyStepPage) {
	policy := page.policy
	f := page.Form.KeepOthersChanges()
	corrected := policy.Particulars()
	page.step.Corrected = &corrected
	g.Text("number", "Policy number", &corrected.Number).Required()
	for i := range corrected.References {
		reference := &corrected.References[i]
		g.Text(field.At("references", i), "Reference of "+policy.CessionName(reference.CessionKey), &reference.Reference)
	}
	for i := range corrected.Lives {
		life := &corrected.Lives[i]
		name := field.At("lives", i)
		g := f.Group("The insured", "")
		if len(corrected.Lives) > 1 {
			g.Title = []string{"First life", "Second life"}[i]
			g.FaultPrefix = g.Title + ", "
		}
		g.Text(name+".name", "Name", &life.Name).Required()
		form.Bind(g, name+".birth", "Date of birth", &life.Birth, form.Birth(f.Act.Calendar())).Required()
		form.Pick(g, name+".sex", "Sex", &life.Sex, form.Codes("", library.Male, library.Female)...).Required()
	}
}

func reversePolicyEvent(r *request, policy *inforce.Overview) error {
	reversed := policy.Events.Find(int(number(r.Param("number"))))
	if reversed == nil {
		return app.ErrNotFound
	}
	page := r.newPolicyStep(policy, "Reverse the "+reversed.Words(), "Record the reversal", "The event is reversed.")
	switch reversal := policy.Events.ReversalOf(reversed.Number); {
	case policy.WhyNoEvents() != "":
		return r.drawWhyNot(page, policy.WhyNoEvents())
	case reversed.Kind == inforce.Reversal:
		return r.drawWhyNot(page, "A reversal cannot be reversed. Enter the event again instead.")
	case reversed.ByImport:
		return r.drawWhyNot(page, inforce.WhyImportStands)
	case reversal != nil && !page.Form.Posted():
		return r.drawWhyNot(page, fmt.Sprintf("This was reversed already, on %s.", reversal.On))
	}
	page.step.Event = inforce.Event{Kind: inforce.Reversal, Details: inforce.Details{Reverses: reversed.Number}}
	g := page.Form.Group("", "The event stays in the history. What it booked is taken back, as if it had never been entered.")
	g.Lines("note", "Reason", &page.step.Event.Note).Required()
	return r.runPolicyStep(page)
}

func reportAccount(r *request, policy *inforce.Overview) error {
	page := r.newPolicyStep(policy, "Account value", "Record the account", "The account is recorded.")
	if why := policy.WhyNoAccount(); why != "" {
		return r.drawWhyNot(page, why)
	}
	account := &inforce.Account{}
	page.step.Account = account
	g := page.Form.Group("", "The latest account before an anniversary sets that year's amount at risk. "+
		"To correct one, enter it again with the same date.")
	g.Date("on", "Valued on", &account.On).Required()
	form.Bind(g, "account", "Account value", &account.Cents, form.Blank(form.Cents)).Required()
	return r.runPolicyStep(page)
}
