package audit

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/render"
)

// DecisionDocument is all that was known, chosen and approved, for the page and the PDF.
func DecisionDocument(f *desk.CaseView, on *desk.RecordedDecision) *render.Document {
	d, w := f.Decisions[on.Record.Number-1], on.Pricing.Worksheet
	steps := Steps(on.Pricing)
	for i := range steps {
		title := fmt.Sprintf("Step %d. %s", i+1, steps[i].Title)
		for _, table := range steps[i].Tables {
			table.Title = title
		}
		steps[i].Title = title
	}
	return &render.Document{
		Title:    fmt.Sprintf("Decision %d on %s", d.Number, f.Ref),
		Subtitle: fmt.Sprintf("%s · %s · face %s · own rating %s", f.Act.Settings.Company, f.Life.Name, w.Face, w.OwnRating.Or("Decline")),
		Sections: slices.Concat([]render.Section{choiceSection(d, on), peopleSection(f, d, on), offersSection(f, on)}, steps, []render.Section{versionsSection(on), {
			Title: "Proof", Points: []string{
				fmt.Sprintf("Trail entry %d, with hash %s", on.Event.Seq, on.Event.Hash), "Worksheet with SHA-256 " + on.Record.Worksheet,
				fmt.Sprint("Engine version ", on.Record.Result.Engine),
			},
		}}),
	}
}

func choiceSection(d *desk.Decision, on *desk.RecordedDecision) render.Section {
	record := on.Record
	table := &render.Table{Title: "Recommendation against choice", Columns: []string{"Placement", "Terms", "Profit (PV)", "Margin", "Goal"}}
	add := func(label string, p *placement.Placement) {
		if p == nil {
			table.Add(render.Text(label), render.Text("No placement met a goal."), render.Dash, render.Dash, render.Cell{})
		} else {
			table.Add(render.Text(label), render.Text(desk.DescribePlacement(p)), render.Dollars(p.PVProfit), render.Share(p.Margin), render.Text(GoalWords(on.Pricing.Worksheet, p)))
		}
	}
	add("Chosen", record.Choice)
	add("Recommended", record.Result.Recommendation)
	add("Lowest rating", record.Result.Methods.Aggressive)
	s := render.Section{Title: "The decision", Lines: []string{desk.DescribePlacement(record.Choice)}, Tables: []*render.Table{table}, Points: slices.Clone(record.Choice.Warnings)}
	if record.Cost != nil && *record.Cost < 0 {
		s.Lines = append(s.Lines, "This is an override. It earns "+money.Whole(-*record.Cost)+" more than the recommendation.")
	} else if record.Cost != nil {
		s.Lines = append(s.Lines, "This is an override. Its cost against the recommendation is "+money.Whole(*record.Cost)+".")
	} else if record.Override {
		s.Lines = append(s.Lines, "This is an override.")
	}
	if d.Reason != "" {
		s.Lines = append(s.Lines, "Reason: "+d.Reason)
	} else if on.Event.Erased() {
		s.Lines = append(s.Lines, "The reason has been erased.")
	}
	for _, breach := range record.Breaches {
		s.Points = append(s.Points, "Breaks a limit. "+breach)
	}
	return s
}

func peopleSection(f *desk.CaseView, d *desk.Decision, on *desk.RecordedDecision) render.Section {
	zone := f.Act.Settings.Zone()
	table := &render.Table{Title: "Approvals and review", Columns: []string{"Step", "By", "When", "Remarks"}, Note: "Times are in " + f.Act.Settings.TimeZone + "."}
	remark := ""
	if on.Record.NeedsApproval && on.Judged == nil {
		remark = "It needed approval, which has not been given."
	} else if on.Record.Override && !on.Record.NeedsApproval {
		remark = "Second approval was switched off."
	}
	type step struct {
		name, by string
		at       time.Time
		remarks  string
	}
	steps := []step{{"Decided", on.Event.Who, on.Event.At, remark}}
	if judged := on.Judged; judged != nil && judged.Kind == desk.KindApproved {
		steps = append(steps, step{"Approved", judged.Who, judged.At, judged.Words()})
	} else if judged != nil {
		steps = append(steps, step{"Rejected", judged.Who, judged.At, judged.Words()})
	}
	if on.Accepted != nil {
		steps = append(steps, step{"Accepted", on.Accepted.Who, on.Accepted.At, ""})
	}
	if d.EndedAt != nil && !d.Rejected {
		steps = append(steps, step{"Ended", "", *d.EndedAt, "Because " + d.EndCause + "."})
	}
	for _, review := range d.Reviews {
		steps = append(steps, step{review.Step.Title(), review.By.Name, review.At, review.Text})
	}
	slices.SortStableFunc(steps, func(a, b step) int { return a.at.Compare(b.at) })
	for _, s := range steps {
		table.Add(render.Text(s.name), render.Text(s.by), render.Moment(s.at.In(zone)), render.Text(s.remarks))
	}
	s := render.Section{Title: table.Title, Tables: []*render.Table{table}}
	if len(d.Flags) > 0 {
		s.Lines = []string{"Flagged for review: " + d.FlagNames() + "."}
	}
	return s
}

func offersSection(f *desk.CaseView, on *desk.RecordedDecision) render.Section {
	table := &render.Table{Title: "The offers as received", Columns: []string{"Reinsurer", "Received", "Reply", "As typed", "Rates imply (%)", "Cost (PV)", "Result"}}
	for _, s := range f.Submissions {
		known := slices.DeleteFunc(slices.Clone(s.Replies), func(r desk.Reply) bool { return r.EnteredAt.After(on.Event.At) })
		if s.SentAt.After(on.Event.At) {
			continue
		} else if len(known) == 0 {
			table.Add(render.Text(s.Name), render.Cell{}, render.Text("No reply yet"), render.Cell{}, render.Dash, render.Dash, render.Cell{})
			continue
		}
		reply := known[len(known)-1]
		implied, cost, verdict := render.Dash, render.Dash, "Not priced."
		if result := on.Pricing.ResultOf(s.Reinsurer); result != nil {
			if cost, verdict = render.Dollars(result.Cost), result.Why(); result.ImpliedPercent != nil {
				implied = render.Number(*result.ImpliedPercent, 0)
			}
		}
		table.Add(render.Text(s.Name), render.Date(f.Act.Settings.DateOf(reply.ReceivedAt)), render.Text(reply.InFull()), render.Text(cmp.Or(reply.Words, "–")), implied, cost, render.Text(verdict))
	}
	if len(table.Rows) == 0 {
		return render.Section{Title: table.Title, Lines: []string{"The case was not shopped."}}
	}
	return render.Section{Title: table.Title, Tables: []*render.Table{table}}
}

func versionsSection(on *desk.RecordedDecision) render.Section {
	table := &render.Table{Title: "The library versions", Columns: []string{"Kind", "Name", "Version", "Content hash begins"}}
	for _, v := range on.Record.Origin.Versions {
		table.Add(render.Text(v.Kind.Title()), render.Text(v.Name).To(fmt.Sprint("/library/versions/", v.ID)), render.Count(v.Number), render.Text(fmt.Sprintf("%.16s", v.Hash)))
	}
	return render.Section{Title: table.Title, Tables: []*render.Table{table}}
}
