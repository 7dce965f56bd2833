package server

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/inforce/extract"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

const statusHint = "In force takes in grace, waiver and paid up. A row whose code means Ignored changes nothing."

func editExtractMapping(r *request) error {
	mapping, err := r.app.ExtractMapping(r.ctx, r.actor)
	if err != nil {
		return err
	}
	f := r.form()
	columns := f.Group("Columns", "The heading that each has in the policy system's file.")
	for _, column := range mapping.Headings.Columns() {
		columns.Text("headings."+column.Field, column.Title, column.Heading).Help(column.Help)
	}
	form.Rows(f.Group("Status codes", statusHint), "codes", "Status codes", &mapping.Codes, func(row *form.Group, code *extract.Code) {
		row.Text("code", "Code", &code.Code).Required()
		form.Pick(row, "status", "Means", &code.Status, form.Codes("Choose", extract.Statuses...)...).Required()
	})
	page := templates.FormPage{
		Title: "How extracts are read",
		Lead:  "The first upload asks for these, with suggestions from the file. A change here leaves booked extracts as they are.",
		Back:  templates.ToExtracts,
		Width: templates.Narrow,
		Form:  f,
	}
	if r.actor.Can(access.AdministerPolicies) {
		page.Button = "Save the mapping"
	}
	return r.run(page, func() (outcome, error) {
		err := r.app.ChangeExtractMapping(r.ctx, r.actor, func(stored *extract.Mapping) { *stored = mapping })
		return outcome{templates.ToExtracts.URL, "The mapping is saved."}, err
	})
}

func mapExtractColumns(r *request, u *extractUpload) error {
	options := []form.Option{form.None("None")}
	for _, heading := range u.sheet.Headings() {
		label := heading.Text
		if heading.Example != "" {
			label = fmt.Sprintf("%.40s, such as %.20s", heading.Text, heading.Example)
		}
		options = append(options, form.Opt(heading.Text, label))
	}
	headings := u.sheet.Suggest(u.mapping.Headings)
	f := r.form()
	g := f.Group("", "")
	for _, column := range headings.Columns() {
		choice := form.Pick(g, "headings."+column.Field, column.Title, column.Heading, options...).Help(column.Help).Wide()
		if column.Required {
			choice.Required()
		}
	}
	page := templates.FormPage{
		Title:  "Which column is which?",
		Lead:   "These are suggestions from the headings of " + u.Name + ". Check each. The desk keeps your answers for later extracts.",
		Back:   templates.ToExtracts,
		Width:  templates.Narrow,
		Form:   f,
		Action: u.URL("/columns"),
		Button: "Save the columns",
	}
	if u.mapping.Headings != (extract.Headings{}) && !u.sheet.Fits(u.mapping.Headings) {
		page.Above = templates.Say(templates.Warn, "This file lacks a heading that the saved mapping has. Saving replaces that mapping.")
	}
	return r.run(page, func() (outcome, error) {
		if _, err := u.sheet.Codes(headings); err != nil {
			return outcome{}, err
		}
		err := r.app.ChangeExtractMapping(r.ctx, r.actor, func(stored *extract.Mapping) { stored.Headings = headings })
		return outcome{url: u.URL("/codes")}, err
	})
}

func mapExtractCodes(r *request, u *extractUpload) error {
	found, err := u.sheet.Codes(u.mapping.Headings)
	if err != nil {
		return r.drawUnreadableExtract(u, err)
	}
	f := r.form()
	g := f.Group("", statusHint)
	codes := make([]extract.Code, len(found))
	for i, count := range found {
		codes[i] = extract.Code{Code: count.Code, Status: u.mapping.StatusOf(count.Code)}
		help := prose.Count(count.Rows, "row") + "."
		if suggested := casefile.SuggestStatus(count.Code); codes[i].Status == "" && suggested != "" {
			codes[i].Status = suggested
			help += " This is a suggestion: check it."
		}
		name := "code-" + checksum.SHA256([]byte(count.Code))[:12] // a place in the list could be another code's by the time of saving
		form.Pick(g, name, count.Code, &codes[i].Status, form.Codes("Not known yet", extract.Statuses...)...).Help(help)
	}
	page := templates.FormPage{
		Title:  "What does each status mean?",
		Lead:   "These are the codes in " + u.Name + ". The desk keeps your answers for later extracts.",
		Back:   templates.Link{Label: "Preview", URL: u.URL("")},
		Width:  templates.Narrow,
		Form:   f,
		Action: u.URL("/codes"),
		Button: "Save the codes and preview",
	}
	return r.run(page, func() (outcome, error) {
		err := r.app.ChangeExtractMapping(r.ctx, r.actor, func(stored *extract.Mapping) {
			for _, code := range codes {
				stored.SetCode(code)
			}
		})
		return outcome{url: u.URL("")}, err
	})
}
