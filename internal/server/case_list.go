package server

import (
	"cmp"
	"maps"
	"net/http"
	"net/url"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

const (
	casesPerPage     = 25
	livesBesideCases = 10
	casesCounted     = 5000
	// Counting a common word's matches means reading the cases, and no one pages through that many.
	matchesCounted = 1000
)

var toCases = templates.Link{Label: "Cases", URL: "/cases"}

// listCases holds its filters in the address. The words may be a name, so they are only ever posted.
func listCases(r *request) error {
	versions, err := r.app.AllVersions(r.ctx, r.actor)
	if err != nil {
		return err
	}
	people, err := r.app.UnderwritersAndLeavers(r.ctx, r.actor)
	if err != nil {
		return err
	}
	values := maps.Clone(r.QueryParams())
	values.Del("q")
	maps.Copy(values, r.body.values)
	query := url.Values{}
	for _, name := range []string{"tray", "state", "underwriter", "product", "reinsurer", "sort", "reversed", "page"} {
		if value := values.Get(name); value != "" {
			query.Set(name, value)
		}
	}

	filter := desk.Filter{
		Order:    cmp.Or(desk.Order(query.Get("sort")), desk.ByOpened),
		Reversed: query.Has("reversed"),
		Page:     pageNumber(query.Get("page")),
		Size:     casesPerPage,
		CountTo:  casesCounted,
	}
	f := form.New(r.page.Act, values)
	f.Carry("sort", query.Get("sort"))
	f.Carry("reversed", query.Get("reversed"))
	g := f.Group("", "")
	g.Text("q", "Name, case or policy", &filter.Words)
	trays := []form.Option{form.None("Any")}
	for _, tray := range desk.Trays {
		trays = append(trays, form.Opt(tray, tray.Title()))
	}
	var state desk.State
	form.Pick(g, "tray", "Queue", &filter.Tray, trays...)
	form.Pick(g, "state", "State", &state, form.Codes("Any", append([]desk.State{"open"}, desk.States...)...)...)
	form.PickID(g, "underwriter", "Underwriter", &filter.Underwriter, personOptions("Anyone", people)...)
	form.Pick(g, "product", "Product", &filter.Product, versionOptions("Any", versions.Current(library.KindProduct, r.page.Today()))...)
	form.Pick(g, "reinsurer", "Sent to", &filter.Reinsurer, anyReinsurerOptions(versions.Reinsurers)...)
	if state == "open" {
		filter.States = desk.Open
	} else if state != "" {
		filter.States = []desk.State{state}
	}
	if r.Request().Method == http.MethodPost && filter.Words == "" {
		return r.Redirect(http.StatusSeeOther, (&url.URL{Path: "/cases", RawQuery: query.Encode()}).String())
	}

	if filter.Words != "" {
		filter.CountTo = matchesCounted
	}
	list := &templates.CaseList{Form: f, Query: query}
	if err := f.Absorb(r.findListed(list, filter)); err != nil {
		return err
	}
	if f.Problems.Of("q") != "" {
		return r.drawFor(f, list.Draw)
	}
	return r.draw(list.Draw)
}

// findListed finds the cases, and on the first page the lives that have policies but no case.
func (r *request) findListed(list *templates.CaseList, filter desk.Filter) error {
	listings, err := r.app.FindCases(r.ctx, r.actor, filter)
	if err != nil {
		return err
	}
	list.Listing = listings[0]
	if filter.Words != "" && filter.Page == 1 {
		list.Lives, err = r.app.FindLives(r.ctx, r.actor, desk.LifeFilter{Words: filter.Words, WithoutCases: true, Size: livesBesideCases})
	}
	return err
}
