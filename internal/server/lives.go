package server

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func onLife(handle func(*request, *desk.LifeView) error) func(*request) error {
	return func(r *request) error {
		life, err := r.app.LifeView(r.ctx, r.actor, number(r.Param("id")))
		if err != nil {
			return err
		}
		if life.MergedInto != 0 {
			return r.goTo(outcome{templates.LifeURL(life.MergedInto), "That life has been merged into this one."})
		}
		return handle(r, life)
	}
}

func showLife(r *request, life *desk.LifeView) error {
	versions, err := r.app.AllVersions(r.ctx, r.actor)
	if err != nil {
		return err
	}
	var held []templates.NamedHolding
	for _, holding := range life.Exposure.Held {
		held = append(held, templates.NamedHolding{Name: versions.Reinsurer(holding.Reinsurer).Name, Ceded: holding.Ceded})
	}
	excesses := life.Retention.Excesses()
	return r.draw(func(p templates.Page) templ.Component { return templates.Life(p, life, excesses, held) })
}

func lifeStep(r *request, life *desk.LifeView, title, button string) templates.FormPage {
	return templates.FormPage{
		Title:  title,
		Lead:   templates.LifeLine(life.Life),
		Back:   templates.Link{Label: "The life", URL: templates.LifeURL(life.ID)},
		Width:  templates.Narrow,
		Form:   r.form(),
		Action: r.Request().URL.RequestURI(),
		Button: button,
	}
}

func chooseDuplicate(r *request, life *desk.LifeView) error {
	page := lifeStep(r, life, "Merge with another life", "Compare")
	var ref string
	page.Form.Group("", "").Text("case", "A case or a policy number of the other life", &ref).Required().Like("FAC-2026-0412")
	return r.run(page, func() (outcome, error) {
		other, err := r.app.LifeOfNumber(r.ctx, r.actor, ref)
		switch {
		case errors.Is(err, app.ErrNotFound):
			return outcome{}, field.Refuse("case", "is not the number of any case or policy")
		case err != nil:
			return outcome{}, err
		case other == life.ID:
			return outcome{}, field.Refuse("case", "is already on this life")
		}
		return outcome{url: fmt.Sprint(r.page.Path, "?with=", other)}, nil
	})
}

func mergeLives(r *request, life *desk.LifeView) error {
	if r.QueryParam("with") == "" {
		return chooseDuplicate(r, life)
	}
	other, err := r.app.LifeView(r.ctx, r.actor, number(r.QueryParam("with")))
	if err != nil {
		return err
	}
	if other.ID == life.ID || other.MergedInto != 0 {
		return r.goTo(outcome{templates.LifeURL(life.ID), "Those two are already one life."})
	}
	page := lifeStep(r, life, "Merge two lives", "Merge")
	page.Lead = ""
	page.Above = templates.Merging(r.page, life, other)
	var survivor int64
	g := page.Form.Group("", fmt.Sprintf("Together they keep %s. A merge cannot be undone. On a case whose birth date or sex changes, "+
		"the offers need reconfirming, and a decision that is not yet accepted is void.", life.Exposure.Kept+other.Exposure.Kept))
	var choices []form.Option
	for _, pair := range [][2]*desk.LifeView{{life, other}, {other, life}} {
		effects, err := r.app.MergeEffects(r.ctx, r.actor, pair[0].ID, pair[1].ID)
		if err != nil {
			return err
		}
		choice := form.Opt(fmt.Sprint(pair[0].ID), templates.LifeLine(pair[0].Life))
		choice.Hint = strings.Join(effects, " ")
		choices = append(choices, choice)
	}
	form.PickID(g, "keep", "Which details are right?", &survivor, choices...).As(form.Radios).Wide().Required()
	return r.run(page, func() (outcome, error) {
		duplicate := other.ID
		if survivor == other.ID {
			duplicate = life.ID
		}
		return outcome{templates.LifeURL(survivor), "The lives are merged."}, r.app.MergeLives(r.ctx, r.actor, survivor, duplicate)
	})
}

func editOutsidePolicy(r *request, life *desk.LifeView) error {
	page := lifeStep(r, life, "A policy in force", "Save")
	var policy inforce.Policy
	for _, stored := range life.OutsidePolicies {
		if stored.ID == number(r.QueryParam("id")) {
			policy = stored
			page.Lead += " · policy " + stored.Number
		}
	}
	g := page.Form.KeepOthersChanges().Group("", "A policy of yours that did not come through the desk. What you keep of it comes off "+
		"the life's retention. If that leaves too little for a case, its decision is void, or once accepted it is in breach.")
	if policy.ID == 0 {
		g.Text("policy", "Policy number", &policy.Number).Required()
	}
	g.Dollars("face", "Face amount", &policy.Face).Required()
	var kept *money.Dollars // a new policy starts blank, since $0 would pass for an answer
	if policy.ID != 0 {
		kept = new(policy.Retained)
	}
	form.Bind(g, "kept", "Amount kept", &kept, form.Optional(form.Dollars)).Required()
	if kept != nil {
		policy.Retained = *kept
	}
	g.Date("ended", "Lapsed or claimed on", &policy.EndedOn).Help("Blank while it is in force.")
	replace := policy.ID != 0
	if !replace && page.Form.Posted() && life.HasPolicy(policy.Number) {
		g.Check("replace", "Replace the policy on file with this one", &replace).Wide()
	}
	save := r.app.AddOutsidePolicy
	if replace {
		save = r.app.SaveOutsidePolicy
	}
	return r.runChange(page, "The policy is saved.", func() error { return save(r.ctx, r.actor, life.ID, policy) })
}

func eraseLife(r *request, life *desk.LifeView) error {
	page := lifeStep(r, life, "Erase this person", "Erase for good")
	if why := life.WhyNotErasable(); why != "" && !page.Form.Posted() {
		page.Button = ""
		page.Above = templates.Say(templates.Warn, why)
		return r.draw(page.Draw)
	}
	says := []string{
		"This removes the name, the date of birth, application and policy numbers, impairments and their codes, " +
			"notes, reasons, replies as typed, letters, papers and notices, on " +
			prose.Count(len(life.Cases)+len(life.FormerCases), "case") + " and in the trail. It cannot be undone.",
		"Amounts, ratings, dates and decisions stay, so the trail still verifies and the reports do not change. " +
			"Copies in backups and earlier downloads are not reached.",
	}
	if slices.ContainsFunc(life.Cases, func(c desk.Summary) bool { return c.State.In(desk.InForce, desk.NotTaken) }) {
		says = append(says, "Bordereaux, closed ones too, keep the case number and the amounts, "+
			"but lose the name, the policy number and the reinsurer's reference. Send any that are due first.")
	}
	if slices.ContainsFunc(life.Policies, func(policy desk.LifePolicy) bool { return policy.HasTerms }) {
		says = append(says, "The reinsurers' statements, closed ones too, keep their amounts, but lose the name and the numbers. "+
			"Notes on the policies' events go too. Send any statement with a last refund first.")
	}
	if slices.ContainsFunc(life.Cases, func(c desk.Summary) bool { return c.SecondLife != nil }) {
		says = append(says, "On a case with two lives, the other person stays on file, and keeps their name and date of birth "+
			"on its bordereaux. All that was typed on the case goes.")
	}
	if life.Exposure.Kept > 0 {
		says = append(says, fmt.Sprintf("%s is still kept on this life. "+
			"Once it is erased, a new case on the same person will not count that against retention.", life.Exposure.Kept))
	}
	mail, err := r.app.MailErasure(r.ctx, r.actor, life)
	if err != nil {
		return err
	}
	page.Above = templates.ErasureWarnings(r.page, says, mail)
	var sure bool
	box := page.Form.Group("", "").Check("sure", "I have checked that the law lets us erase this record", &sure).Wide()
	box.Check(sure, "must be ticked")
	return r.runChange(page, "The person is erased.", func() error { return r.app.EraseLife(r.ctx, r.actor, life.ID) })
}
