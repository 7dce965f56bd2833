// Package samplefile invents the files that other systems would send about the demo's policies, so that a visitor has some to try.
package samplefile

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/inforce/extract"
	"github.com/facdesk/facdesk/internal/render"
)

// Mapping is how the sample extract is read.
func Mapping() extract.Mapping {
	return extract.Mapping{
		Headings: extract.Headings{Number: "Policy", Status: "Status", Date: "Status date", Face: "Face", Account: "Account value"},
		Codes: []extract.Code{
			{Code: "A", Status: extract.InForce}, {Code: "L", Status: extract.Lapsed}, {Code: "S", Status: extract.Surrendered},
			{Code: "D", Status: extract.Died},
		},
	}
}

// Extract lists the policies in force, as of today. Of the newest that have had no event, one has lapsed, one has been reduced and one is
// missing. One row is for a policy that the desk does not have.
func Extract(records []*inforce.Record, today civil.Date) *render.Table {
	h := Mapping().Headings
	t := &render.Table{Columns: []string{h.Number, h.Status, h.Date, h.Face, h.Account}}
	changedOn := today.AddDays(-3)
	quiet := 0
	for _, r := range slices.Backward(records) {
		if !r.Policy.InForce() || r.Policy.Number == "" {
			continue
		}
		status := "A"
		face := r.Policy.Face
		var on civil.Date
		if r.Terms != nil && len(r.Events) == 0 && r.Policy.IssuedOn < today.AddMonths(-8) {
			quiet++
			switch quiet {
			case 1:
				status = "L"
				on = changedOn
			case 2:
				face = face * 3 / 4
				on = changedOn
			case 3:
				continue
			}
		}
		t.Add(render.Text(r.Policy.Number), render.Text(status), render.Date(on), render.Dollars(face), account(r))
	}
	t.Add(render.Text("SAMPLE-NOT-CEDED"), render.Text("A"), render.Cell{}, render.Dollars(100_000.0), render.Cell{})
	return t
}

// account has grown a little since it was last reported.
func account(r *inforce.Record) render.Cell {
	if len(r.Accounts) == 0 {
		return render.Cell{}
	}
	return render.Cents(r.Accounts[len(r.Accounts)-1].Cents * 103 / 100)
}
