package server

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

// useAutomaticCover takes the confirmations, and places the whole case with a pool or gives the pool its part.
func useAutomaticCover(r *request, view *desk.CaseView) error {
	page, at := r.step(view, "Automatic cover", "")
	f := page.Form
	page.Width = templates.Wide
	cover := view.Automatic.Of(library.Key(cmp.Or(f.Sent("pool"), r.QueryParam("pool"))))
	undecided := view.State.In(desk.Draft, desk.Shopped)
	switch {
	case f.Posted(): // the command says what has overtaken the form
	case !undecided:
		return r.goTo(outcome{page.Back.URL, "The case is past that step: its state is " + view.State.Title() + "."})
	case cover == nil:
		return field.Refuse("", "The library has no such pool for %s on the application date, %s.", view.ProductName(), view.AppliedOn)
	}

	shown := cmp.Or(cover, &desk.AutomaticCover{})
	choice := desk.AutomaticChoice{Pool: library.Key(f.Carry("pool", string(shown.Pool)))}
	// The form says which step it offered, so that a change of face cannot turn one into the other unseen.
	partly := f.Carry("qualifies", string(shown.Qualifies)) == string(desk.QualifiesPartly)
	worksheet := ""
	if shown.Pricing != nil {
		worksheet = shown.Pricing.Hash()
	}
	choice.Worksheet = f.Carry("worksheet", worksheet)
	if cover != nil && undecided {
		check, err := automaticCheck(r, view, cover)
		if err != nil {
			return err
		}
		page.Above = check.Draw(r.page)
		if cover.Qualifies == desk.QualifiesWholly || cover.Available() && !cover.Taken {
			page.Button = templates.AutomaticButton(cover)
			bindConfirmations(f, check, &choice)
		}
	}
	if page.Button == "" {
		for _, code := range r.body.values["confirmed"] {
			choice.Confirmed = append(choice.Confirmed, desk.CoverTestCode(code))
		}
		choice.Reason = f.Sent("reason")
	}
	if partly {
		const receipt = "The pool's part is on record. Shop the rest."
		return r.runChange(page, receipt, func() error { return r.app.TakePool(r.ctx, r.actor, at, choice) })
	}
	const receipt = "The case is placed automatically."
	return r.runChange(page, receipt, func() error { return r.app.PlaceAutomatically(r.ctx, r.actor, at, choice) })
}

func automaticCheck(r *request, view *desk.CaseView, cover *desk.AutomaticCover) (templates.AutomaticCheck, error) {
	awaitsUser := func(test desk.CoverTest) bool { return test.Outcome == desk.CoverAwaitsConfirmation }
	check := templates.AutomaticCheck{View: view, Cover: cover, Tests: slices.DeleteFunc(slices.Clone(cover.Tests), awaitsUser)}
	if cover.Pricing == nil {
		check.Warnings = view.StepWarnings()
		return check, nil
	}
	record, err := cover.Pricing.Review(nil, r.page.Settings)
	if err != nil {
		return check, err
	}
	pooled := *view
	pooled.Live = cover.Pricing
	check.Choice = pooled.ViewOf(record.Choice)
	check.Warnings = pooled.WarningsOn(record)
	check.ClassWarning = record.ClassWarning
	return check, nil
}

func bindConfirmations(f *form.Form, check templates.AutomaticCheck, choice *desk.AutomaticChoice) {
	says := "Nothing is bound or set aside until an offer on the rest is accepted, and the tests are made again then."
	if check.Choice != nil {
		says = "This records the decision and binds the pool, with no submission and no notice. " +
			"It holds its retention on the life. It can be reopened, but never removed."
	}
	g := f.Group("", says)
	var options []form.Option
	for _, test := range check.Cover.ToConfirm() {
		options = append(options, form.Opt(test.Code, test.Text))
	}
	if len(options) > 0 {
		form.PickSome(g, "confirmed", "Conditions", &choice.Confirmed, options...)
	}
	if check.ClassWarning != "" {
		g.Check("confirms_class", "I confirm the class in which the policy is issued", &choice.ConfirmsClass).Wide()
	}
	if check.Choice != nil {
		g.Lines("reason", "Comment, if any", &choice.Reason)
	}
}

func giveUpPool(r *request, view *desk.CaseView) error {
	page, at := r.step(view, "Give up the pool", "Give up the pool")
	switch {
	case page.Form.Posted(): // the command says what has overtaken the form
	case view.Pool == "" && !view.Decision().Automatic():
		return r.goTo(outcome{page.Back.URL, "The case uses no pool, so there is none to give up."})
	case !view.State.In(desk.Unsettled...):
		return r.goTo(outcome{page.Back.URL, "The case is past that step: its state is " + view.State.Title() + "."})
	}
	says := []string{"The whole case must then be placed with offers."}
	if cover := view.Automatic; cover.Available() {
		says[0] = fmt.Sprintf("%s would no longer take %s of this case. %s", cover.Name, cover.Ceded, says[0])
	}
	if view.Decision() != nil {
		says = append(says, "The decision counts on the pool, and becomes void.")
	}
	tone := templates.Plain
	if len(view.Submissions) > 0 {
		tone = templates.Warn
		says = append(says, "The reinsurers were asked only about the part above the pool's limit. "+
			"Each that is still in the running gets a revised sheet, and must reconfirm any offer.",
			"This cannot be undone: the case has been shopped, so it cannot take a pool again.")
	}
	page.Above = templates.Say(tone, says...)
	return r.runChange(page, "The pool is given up.", func() error { return r.app.GiveUpPool(r.ctx, r.actor, at) })
}
