package server

import (
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/internal/trail"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

const (
	entriesPerPage  = 50
	maxEntriesTaken = 100_000
)

// kindOptions offers each subject as a whole, and then each of its kinds.
func kindOptions(kinds []trail.Kind) []form.Option {
	options := []form.Option{form.None("Any")}
	for _, kind := range kinds {
		subject, verb, _ := strings.Cut(string(kind), ".")
		if !slices.ContainsFunc(options, func(option form.Option) bool { return option.Value == subject }) {
			options = append(options, form.Opt(subject, prose.Words(subject)+": anything"))
		}
		options = append(options, form.Opt(kind, prose.Words(subject+": "+verb)))
	}
	return options
}

func auditLog(r *request, versions *library.AllVersions) error {
	people, err := r.app.Colleagues(r.ctx, r.actor, "")
	if err != nil {
		return err
	}
	kinds, err := r.app.TrailKinds(r.ctx, r.actor)
	if err != nil {
		return err
	}
	page := templates.AuditLog{Form: r.queryForm(), Paging: r.paging(entriesPerPage)}
	filter := app.LogFilter{Skip: (page.Page - 1) * page.Size, Limit: page.Size}
	var from, to civil.Date
	var kind string
	g := page.Form.Group("", "")
	g.Date("from", "From", &from)
	g.Date("to", "To", &to).Check(to == 0 || to >= from, "is before the start")
	form.PickID(g, "person", "Person", &filter.Actor, personOptions("Anyone", people)...)
	g.Text("case", "Case", &filter.Case).Like("FAC-2026-0412").
		Check(filter.Case == "" || strings.Count(filter.Case, "-") == 2, "must be written in full, like FAC-2026-0412")
	form.Pick(g, "reinsurer", "Reinsurer", &filter.Reinsurer, anyReinsurerOptions(versions.Reinsurers)...)
	form.Pick(g, "kind", "Kind of event", &kind, kindOptions(kinds)...)
	if page.Form.Failed() {
		return r.drawFor(page.Form, page.Draw)
	}
	zone := r.page.Settings.Zone()
	filter.Case = strings.ToUpper(filter.Case)
	if from != 0 {
		filter.From = from.Start(zone)
	}
	if to != 0 {
		filter.Until = to.AddDays(1).Start(zone)
	}
	if kind != "" {
		filter.Kinds = slices.DeleteFunc(kinds, func(k trail.Kind) bool {
			return string(k) != kind && !strings.HasPrefix(string(k), kind+".")
		})
	}
	page.Events, page.Total, err = r.app.AuditLog(r.ctx, r.actor, filter)
	if err != nil {
		return err
	}
	if r.asksForTables() {
		return downloadAuditLog(r, filter, page.Total)
	}
	return r.draw(page.Draw)
}

func downloadAuditLog(r *request, filter app.LogFilter, entries int) error {
	if entries > maxEntriesTaken {
		const refusal = "That is more than %s, which is the limit for one file. Choose a shorter period."
		return field.Refuse("", refusal, prose.Count(maxEntriesTaken, "row"))
	}
	filter.Skip = 0
	filter.Limit = maxEntriesTaken
	return r.sendTables(prose.Count(entries, "row")+" of the audit log", "audit-log", func() ([]*render.Table, error) {
		events, _, err := r.app.AuditLog(r.ctx, r.actor, filter)
		return []*render.Table{audit.Log(events, r.page.Settings.Zone())}, err
	})
}
