package claim

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/render"
)

// Open is one reinsurer's share of one claim, on which money has still to move.
type Open struct {
	*Share
	Claim *Claim
	// Days have passed since the death. They are 0 once it has been reversed.
	Days int
}

// Outstanding lists the open shares of some claims by reinsurer, the oldest first.
func Outstanding(claims []*Claim, today civil.Date) []Open {
	var open []Open
	for _, c := range claims {
		days := 0
		if c.Death != nil {
			days = int(today - c.Death.On)
		}
		for _, s := range c.Shares {
			if s.IsOpen() {
				open = append(open, Open{Share: s, Claim: c, Days: days})
			}
		}
	}
	slices.SortStableFunc(open, func(a, b Open) int {
		byReinsurer := cmp.Or(cmp.Compare(a.Reinsurer.Name, b.Reinsurer.Name), cmp.Compare(a.Reinsurer.Key, b.Reinsurer.Key))
		return cmp.Or(byReinsurer, cmp.Compare(b.Days, a.Days))
	})
	return open
}

// NextStep says what to do about an open share.
func (s *Share) NextStep() string {
	switch {
	case s.Status() == OwedBack:
		return "Pay it back"
	case s.AwaitsConsultation():
		return "Consult before paying"
	case s.Problem != "":
		return "Not fully priced: " + s.Problem
	case s.NoticeOn == 0 && s.ReceivedCents == 0:
		return "Send the notice"
	case s.ProofsOn == 0 && s.ReceivedCents == 0:
		return "Send the proofs"
	}
	return "Await payment"
}

// ageBands has the last day of each band but the oldest.
var ageBands = []int{30, 60, 90}

// ByAge adds up each reinsurer's open shares by the days since the death.
func ByAge(open []Open) *render.Table {
	t := &render.Table{
		Name: "By age", Title: "To be recovered, by days since the death",
		Columns: []string{"Reinsurer", "Claims", "Up to 30", "31 to 60", "61 to 90", "Over 90", "To recover", "Owed back"},
	}
	for from := 0; from < len(open); {
		to := from + 1
		for to < len(open) && open[to].Reinsurer.Key == open[from].Reinsurer.Key {
			to++
		}
		t.Add(ageRow(open[from].Reinsurer.Name, open[from:to])...)
		from = to
	}
	t.Total = ageRow("All", open)
	if slices.ContainsFunc(open, func(o Open) bool { return o.Problem != "" }) {
		t.Note = "Some claims could not be priced in full, so these totals are too low."
	}
	return t
}

func ageRow(name string, open []Open) []render.Cell {
	byBand := make([]int64, len(ageBands)+1)
	var toRecover, owedBack int64
	for _, o := range open {
		band, _ := slices.BinarySearch(ageBands, o.Days)
		byBand[band] += max(0, o.BalanceCents())
		toRecover += max(0, o.BalanceCents())
		owedBack += max(0, -o.BalanceCents())
	}
	row := []render.Cell{render.Text(name), render.Count(len(open))}
	for _, cents := range append(byBand, toRecover, owedBack) {
		row = append(row, render.Cents(cents))
	}
	return row
}

// Listed has a row for each open share. The link is to a policy's claim.
func Listed(open []Open, link func(policyID int64) string) *render.Table {
	t := &render.Table{
		Name: "Claims", Title: "Each claim", Note: "A balance below zero is owed back to the reinsurer.",
		Columns: []string{"Policy", "Insured", "Reinsurer", "Died", "Days", "Owed", "Received", "Written off", "Balance", "Next step"},
	}
	for _, o := range open {
		r := o.Claim.Record
		died := render.Text("Reversed")
		days := render.Dash
		name := r.Lives[0].Name
		if death := o.Claim.Death; death != nil {
			died = render.Date(death.On)
			days = render.Count(o.Days)
			name = r.Lives[death.Life].Name
		}
		owed := render.Cents(o.Owed.TotalCents())
		balance := render.Cents(o.BalanceCents())
		if o.Problem != "" {
			owed = render.Dash
			balance = render.Dash
		}
		t.Add(render.Text(cmp.Or(r.Policy.Number, "Erased")).To(link(r.Policy.ID)), render.Text(name), render.Text(o.Reinsurer.Name),
			died, days, owed, render.Cents(o.ReceivedCents), render.Cents(o.WrittenOffCents), balance, render.Text(o.NextStep()))
	}
	return t
}
