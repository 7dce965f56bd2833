package server

import (
	"errors"
	"strings"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

// codeCases codes earlier cases a page at a time. Its address holds only a case's ID, and the codes are posted.
func codeCases(r *request) error {
	page := templates.CaseCoding{Form: r.form(), Coded: r.QueryParam("coded") != "", BeforeID: number(r.QueryParam("before"))}
	filter := desk.CodingFilter{Coded: page.Coded, BeforeID: page.BeforeID, Size: casesPerPage + 1}
	// A form that comes back is about the cases that it showed, whatever has been coded or opened since.
	for ref := range strings.FieldsSeq(page.Form.Sent("cases")) {
		filter.Refs = append(filter.Refs, desk.Ref(ref))
	}
	if page.Form.Posted() && len(filter.Refs) == 0 {
		return r.goTo(outcome{url: page.URL()})
	}
	found, err := r.app.CasesToCode(r.ctx, r.actor, filter)
	if err != nil {
		return err
	}
	page.Uncoded = found.Uncoded
	shown := found.Cases[:min(len(found.Cases), casesPerPage)]
	if page.Form.Posted() {
		page.NextBeforeID = number(page.Form.Sent("next"))
	} else if len(found.Cases) > len(shown) {
		page.NextBeforeID = shown[len(shown)-1].ID
	}
	carry(page.Form, "next", int(page.NextBeforeID))
	codings := bindCodings(&page, shown, found.Impairments)

	return r.runDrawn(page.Form, page.Draw, func() (outcome, error) {
		done, err := r.app.CodeImpairments(r.ctx, r.actor, codings)
		if refusal, refused := errors.AsType[field.Problems](err); refused {
			return outcome{}, field.Refuse("", "%s Then it stopped: %v", codingReceipt(done), refusal)
		}
		return outcome{page.NextURL(), codingReceipt(done)}, err
	})
}

// bindCodings gives each case a row, and lists those whose code the form changes.
func bindCodings(page *templates.CaseCoding, cases []desk.CaseToCode, list *library.Impairments) (codings []app.Coding) {
	g := page.Form.Group("", "")
	options := impairmentOptions("Not coded", list)
	var refs []string
	for _, c := range cases {
		row := templates.CodingRow{CaseToCode: c}
		code := c.ImpairmentCode
		if code == "" {
			row.Mentioned = desk.ImpairmentsMentioned(list, c.Impairment)
		}
		if len(row.Mentioned) == 1 {
			code = row.Mentioned[0].Code
		}
		ref := string(c.Ref)
		row.Field = form.Pick(g, "code-"+ref, "Main impairment of "+ref, &code, options...)
		seen := carry(page.Form, "seen-"+ref, c.Revision)
		// A row that was left as it was drawn says nothing, even if someone else has coded the case since.
		drawnWith := page.Form.Carry("stored-"+ref, string(c.ImpairmentCode))
		if string(code) != drawnWith {
			codings = append(codings, app.Coding{CaseRevision: app.CaseRevision{Ref: c.Ref, Seen: seen}, Code: code})
		}
		refs = append(refs, ref)
		page.Rows = append(page.Rows, row)
	}
	page.Form.Carry("cases", strings.Join(refs, " "))
	return codings
}

func codingReceipt(done app.CodingOutcome) string {
	receipt := "No code was changed."
	if done.Changed > 0 {
		receipt = "Saved the main impairment of " + prose.Count(done.Changed, "case") + "."
	}
	var refs []string
	for _, ref := range done.Overtaken {
		refs = append(refs, string(ref))
	}
	if len(refs) > 0 {
		receipt += " Nothing was saved on " + prose.Join(refs) + ", which changed after you opened the page."
	}
	return receipt
}
