package server

import (
	"bytes"
	"net/url"

	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/web/templates"
)

// ledgerOf projects a method's placement, the best that one offer can do, or with neither the case's own placement.
func ledgerOf(view *desk.CaseView, method placement.Method, offer library.Key) (named templates.NamedLedger, err error) {
	pricing := view.Pricing()
	named.URL = templates.CaseURL(view.Ref, "ledger?") + url.Values{"method": {string(method)}, "offer": {string(offer)}}.Encode()
	switch result := pricing.ResultOf(offer); {
	case pricing == nil:
	case result != nil:
		named.Label = result.Reinsurer + " alone"
		named.Placement, err = placement.BestWith(pricing.Worksheet, result.Reinsurer)
	case method != "":
		named.Label = prose.Words(method)
		named.Placement = pricing.Result.Methods.Of(method)
	case view.Record != nil:
		named.Label = "As decided"
		named.Placement = view.Placement()
	default:
		named.Label = "As recommended"
		named.Placement = view.Placement()
	}
	if err == nil && named.Placement != nil {
		named.Ledger, err = pricing.Worksheet.Ledger(named.Placement.Trial(pricing.Worksheet))
	}
	return named, err
}

func showLedger(r *request, view *desk.CaseView) error {
	named, err := ledgerOf(view, placement.Method(r.QueryParam("method")), library.Key(r.QueryParam("offer")))
	if err != nil {
		return err
	}
	if named.Ledger == nil {
		return field.Refuse("", "There is no such placement on this case now, so there is no ledger.")
	}
	switch r.QueryParam("format") {
	case "xlsx":
		return r.deliver(view.Ref, "a workbook of formulas", string(view.Ref)+".xlsx", func() ([]byte, error) {
			return audit.Workbook(string(view.Ref)+": "+named.Label, view.Pricing().Worksheet, named.Placement)
		})
	case "csv":
		return r.deliver(view.Ref, "a ledger", string(view.Ref)+"-ledger.csv", func() ([]byte, error) {
			var csv bytes.Buffer
			err := audit.LedgerCSV(&csv, named.Ledger)
			return csv.Bytes(), err
		})
	}
	perThousand := r.QueryParam("unit") == "thousand"
	return r.draw(func(p templates.Page) templ.Component { return templates.Ledger(p, view, named, perThousand) })
}

func showSurplus(r *request, view *desk.CaseView) error {
	methods := []placement.Method{placement.Compromise, placement.Aggressive, placement.Conservative}
	if view.Record != nil && view.Record.Override {
		methods = append([]placement.Method{""}, methods...)
	}
	var ledgers []templates.NamedLedger
	for _, method := range methods {
		named, err := ledgerOf(view, method, "")
		if err != nil {
			return err
		}
		if named.Ledger != nil {
			ledgers = append(ledgers, named)
		}
	}
	page := r.casePage(view, templates.TabSurplus)
	if len(ledgers) > 0 {
		page.Panel = templates.Surplus(view.Pricing().Worksheet.Face, ledgers)
	}
	return r.drawCase(page)
}
