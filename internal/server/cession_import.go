package server

import (
	"errors"
	"fmt"
	"net/url"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/web/templates"
)

func uploadCessions(r *request) error {
	var in app.CessionImport
	f := r.form()
	g := f.Group("", "")
	g.Date("bill_from", "Bill from", &in.BillFrom).Required().
		Help("The desk bills anniversaries from this day on. Those before it are taken as billed elsewhere.")
	g.Check("move_bill_from", "Offer this date for policies that were imported before, too", &in.MovesBillFrom)
	r.askForSheet(f, g, "You will see what each policy would do before anything is saved.")
	page := templates.FormPage{
		Title:   "Import cessions",
		Lead:    "Policies that were ceded before the desk, so that it can bill them, or check another system's bills.",
		Width:   templates.Wide,
		Above:   templates.PolicyTabs(r.page),
		Form:    f,
		Button:  "Read and preview",
		Uploads: true,
		Below:   templates.CessionImportHelp(),
	}
	return r.run(page, func() (outcome, error) {
		if ps := in.Problems(r.page.Today()); len(ps) > 0 {
			return outcome{}, ps
		}
		id, err := r.app.HoldUpload(r.ctx, r.actor, access.AdministerPolicies, r.body.files[0].name, r.body.files[0].data)
		choices := url.Values{"bill_from": {in.BillFrom.ISO()}, "move_bill_from": {fmt.Sprint(in.MovesBillFrom)}}
		return outcome{url: cessionImportsPath + "/" + id + "?" + choices.Encode()}, err
	})
}

// readCessions takes its choices from the address, so that what is saved is what was shown.
func (r *request) readCessions(data []byte) (app.CessionImport, *casefile.Contents, error) {
	var ps field.Problems
	in := app.CessionImport{BillFrom: r.isoDateParam(&ps, "bill_from"), MovesBillFrom: r.yesParam(&ps, "move_bill_from")}
	ps.Merge(in.Problems(r.page.Today()))
	order := r.dateOrderParam(&ps)
	if len(ps) > 0 {
		return in, nil, ps
	}
	file, err := casefile.ReadCessions(r.ctx, data, r.page.Act, casefile.Options{DateOrder: order})
	if err != nil {
		return in, nil, err
	}
	in.Rows = file.Cessions
	return in, &file.Contents, nil
}

func ticksOf(values []string) (ticks []casefile.Tick) {
	for _, value := range values {
		ticks = append(ticks, casefile.Tick(value))
	}
	return ticks
}

func (r *request) importCessions(in app.CessionImport, ticks []casefile.Tick) (casefile.CessionOutcomes, error) {
	policies, err := r.app.ImportCessions(r.ctx, r.actor, in, ticks...)
	if stopped, ok := errors.AsType[*app.ImportStopped](err); ok {
		return policies, r.explainStop(stopped)
	}
	return policies, err
}

func previewCessions(r *request) error {
	upload, err := r.app.Upload(r.ctx, r.actor, r.Param("upload"))
	if err != nil {
		return err
	}
	page := templates.ImportPreview{
		FileName: upload.Name, Form: r.form(), Action: r.Request().URL.RequestURI(), Start: cessionImportsPath, Query: r.QueryParams(),
		ByPolicy: true, Ticked: ticksOf(r.body.values["take"]),
	}
	in, contents, err := r.readCessions(upload.Data)
	if r.ctx.Err() != nil {
		return r.ctx.Err()
	}
	if err != nil {
		page.Unreadable = err.Error()
		_, page.AsksDateOrder = errors.AsType[*casefile.DateOrderQuestion](err)
		return r.draw(page.Draw)
	}
	page.Contents = contents
	var policies casefile.CessionOutcomes
	done, err := r.submit(page.Form, func() (err error) {
		policies, err = r.importCessions(in, page.Ticked)
		return err
	})
	if err != nil {
		return err
	}
	if done {
		return r.goTo(outcome{templates.ToPolicies.URL, cessionReceipt(policies)})
	}
	policies, err = r.app.PreviewCessions(r.ctx, r.actor, in)
	switch {
	case err == nil:
		page.Rows = importRows(policies.Outcomes())
		page.Warnings = cessionWarnings(policies.Totals())
	case page.Form.Failed(): // the page must still say how far an import got
		page.Unreadable = explain(err).text
	default:
		return err
	}
	return r.drawFor(page.Form, page.Draw)
}

func cessionWarnings(totals casefile.CessionTotals) (warnings []string) {
	if totals.NewCents != 0 {
		warnings = append(warnings, fmt.Sprintf("The new policies have had premiums due since the date that you gave, so importing "+
			"them books %s on this month's statements. If another system has billed those, give a later date.",
			render.Cents(totals.NewCents)))
	}
	if totals.CorrectedCents != 0 {
		warnings = append(warnings, fmt.Sprintf("Making every correction books %s on this month's statements.",
			render.Cents(totals.CorrectedCents)))
	}
	if totals.Unpriced > 0 {
		warnings = append(warnings, fmt.Sprintf("A rate is missing, now or in a later year, for %d of the policies. They can be imported, "+
			"and those years are listed as not priced.", totals.Unpriced))
	}
	if totals.OnLaterVersions > 0 {
		warnings = append(warnings, fmt.Sprintf("The library began after the date of %d of the policies, so its earliest versions are "+
			"used. Check that those have the rates that were agreed.", totals.OnLaterVersions))
	}
	return warnings
}

func cessionReceipt(policies casefile.CessionOutcomes) string {
	outcomes := policies.Outcomes()
	added := outcomes.CountSaved(casefile.New)
	corrected := outcomes.CountSaved(casefile.Differs)
	receipt := fmt.Sprintf("Policies imported: %d new, and %d corrected.", added, corrected)
	if added+corrected == 0 {
		receipt = "Nothing was imported, since no policy was new or ticked."
	}
	if cents := policies.SavedCents(); cents != 0 {
		receipt += fmt.Sprintf(" That booked %s on this month's statements.", render.Cents(cents))
	}
	if left := outcomes.Count(casefile.Differs) - corrected; left > 0 {
		receipt += fmt.Sprintf(" The desk was left as it is for %d that differed.", left)
	}
	return receipt
}
