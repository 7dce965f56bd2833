package audit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// DecisionDocument is all that was known, chosen and approved, for the page and the PDF.
func DecisionDocument(view *desk.CaseView, on *desk.RecordedDecision) *render.Document {
	d := view.Decisions[on.Record.Number-1]
	w := on.Pricing.Worksheet
	sections := []render.Section{choiceSection(d, on), peopleSection(view.Act.Settings, d, on), offersSection(view, on)}
	if d == view.Decision() {
		sections[0].Points = append(sections[0].Points, coverDoubtPoints(view.CoverDoubts)...)
	}
	if tests := on.Record.CoverTests; len(tests) > 0 {
		sections = append(sections, coverTestsSection(tests))
	}
	sections = append(sections, numbered(Steps(on.Pricing))...)
	sections = append(sections, versionsSection(on), proofSection(on))
	ownRating := w.OwnRating.Or("Decline")
	names := view.Life.Name
	if view.SecondLife != nil && on.Record.Origin.Second != nil {
		names += " and " + view.SecondLife.Name
	}
	return &render.Document{
		Title:    fmt.Sprintf("Decision %d on %s", d.Number, view.Ref),
		Subtitle: fmt.Sprintf("%s · %s · face %s · own rating %s", view.Act.Settings.Company, names, w.Face, ownRating),
		Sections: sections,
	}
}

func numbered(steps []render.Section) []render.Section {
	for i := range steps {
		steps[i].Title = fmt.Sprintf("Step %d. %s", i+1, steps[i].Title)
		for _, table := range steps[i].Tables {
			table.Title = steps[i].Title
		}
	}
	return steps
}

func choiceSection(d *desk.Decision, on *desk.RecordedDecision) render.Section {
	record := on.Record
	s := linesSection("The decision", desk.DescribePlacement(record.Choice), issueWords(on))
	if record.Choice.ByHand {
		s.Lines = append(s.Lines, "Each reinsurer's amount was set by hand.")
	}
	if w := on.Pricing.Worksheet; w.WhollyAutomatic() {
		s.Lines = append(s.Lines, "It is ceded automatically, to "+w.Pool.Name+".")
	} else if w.Pool != nil {
		s.Lines = append(s.Lines, fmt.Sprintf("%s is ceded automatically, to %s, and %s on offers.", w.Pooled(), w.Pool.Name, w.ToShop()))
	}
	switch {
	case record.Cost != nil && *record.Cost < 0:
		s.Lines = append(s.Lines, "This is an override. It earns "+money.Whole(-*record.Cost)+" more than the recommendation.")
	case record.Cost != nil:
		s.Lines = append(s.Lines, "This is an override. Its cost against the recommendation is "+money.Whole(*record.Cost)+".")
	case record.Override:
		s.Lines = append(s.Lines, "This is an override.")
	}
	if best := record.Result.Recommendation; record.Override && best != nil {
		s.Lines = append(s.Lines, overrideEffects(record.Choice, best))
	}
	if d.Reason != "" {
		s.Lines = append(s.Lines, "Reason: "+d.Reason)
	} else if on.Event.Erased() {
		s.Lines = append(s.Lines, "The reason has been erased.")
	}
	s.Points = slices.Clone(record.Choice.Warnings)
	if record.ClassConfirmed {
		s.Points = append(s.Points, record.ClassWarning+" The class was confirmed with the decision.")
	} else if record.ClassWarning != "" {
		s.Points = append(s.Points, record.ClassWarning+" No confirmation of the class is on record.")
	}
	for _, breach := range record.Breaches {
		s.Points = append(s.Points, "Breaks a limit. "+breach)
	}
	s.Tables = []*render.Table{comparisonTable(on)}
	if len(record.Choice.Cessions) > 0 {
		s.Tables = append(s.Tables, cessionsTable(d, on))
	}
	return s
}

func issueWords(on *desk.RecordedDecision) string {
	choice := on.Record.Choice
	classes := desk.ClassWords(on.Pricing.InNamedClasses(choice.IssueRating))
	return fmt.Sprintf("Issue class: %s. First-year premium: %s.", classes, money.Exact(choice.FirstYearPremium))
}

func cessionsTable(d *desk.Decision, on *desk.RecordedDecision) *render.Table {
	w := on.Pricing.Worksheet
	table := &render.Table{Title: "The cessions", Columns: []string{"Reinsurer", "Reinsurance", "Its rating", "Ceded", "Consent"}}
	for i, cession := range on.Record.Choice.Cessions {
		offer := &w.Offers[w.OfferIndex(cession.Reinsurer)]
		consent := "Not needed"
		if given := d.ConsentOf(d.Cessions[i].Reinsurer); given != nil && !cession.Automatic {
			consent = "Given on " + given.On.String()
		} else if cession.NeedsConsent {
			consent = "Needed, and not on record"
		}
		table.Add(render.Text(cession.Reinsurer), render.Text(formWords(offer.Coinsurance)), render.Text(offer.Rating.String()),
			render.Dollars(cession.Ceded), render.Text(consent))
	}
	return table
}

func formWords(coinsurance *pricing.Coinsurance) string {
	if coinsurance == nil {
		return "YRT"
	}
	allowance := func(year int) render.Cell { return render.Share(coinsurance.Allowance.At(year)) }
	return fmt.Sprintf("Coinsurance, with allowances of %s in year 1 and %s in year 2", allowance(1), allowance(2))
}

func comparisonTable(on *desk.RecordedDecision) *render.Table {
	table := &render.Table{Title: "Recommendation against choice", Columns: []string{"Placement", "Terms", "Profit (PV)", "Margin", "Goal"}}
	add := func(label string, p *placement.Placement) {
		if p == nil {
			table.Add(render.Text(label), render.Text("No placement met a goal."), render.Dash, render.Dash, render.Cell{})
			return
		}
		terms := render.Text(desk.DescribePlacement(p))
		goal := render.Text(GoalWords(on.Pricing.Worksheet, p))
		table.Add(render.Text(label), terms, render.Dollars(p.PVProfit), render.Share(p.Margin), goal)
	}
	add("Chosen", on.Record.Choice)
	add("Recommended", on.Record.Result.Recommendation)
	if !on.Pricing.Worksheet.WhollyAutomatic() {
		add("Lowest rating", on.Record.Result.Methods.Aggressive)
	}
	return table
}

// decisionEvent is one thing that was done to a decision.
type decisionEvent struct {
	name, by string
	at       time.Time
	remarks  string
}

// decisionEvents lists them in order of time.
func decisionEvents(d *desk.Decision, on *desk.RecordedDecision) []decisionEvent {
	decided := decisionEvent{name: "Decided", by: on.Event.Who, at: on.Event.At}
	if on.Record.NeedsApproval && on.Resolution == nil {
		decided.remarks = "It needed approval, which has not been given."
	} else if on.Record.Override && !on.Record.NeedsApproval {
		decided.remarks = "Second approval was switched off."
	}
	events := []decisionEvent{decided}
	if resolved := on.Resolution; resolved != nil {
		name := "Rejected"
		if resolved.Kind == desk.KindApproved {
			name = "Approved"
		}
		events = append(events, decisionEvent{name: name, by: resolved.Who, at: resolved.At, remarks: resolved.Words()})
	}
	for _, cession := range d.Cessions {
		if consent := d.ConsentOf(cession.Reinsurer); consent != nil && !cession.Automatic {
			remarks := strings.TrimSpace(fmt.Sprintf("%s consented on %s. %s", cession.Name, consent.On, consent.Note))
			events = append(events, decisionEvent{name: "Consent recorded", by: consent.By.Name, at: consent.At, remarks: remarks})
		}
	}
	if on.Accepted != nil {
		events = append(events, decisionEvent{name: "Accepted", by: on.Accepted.Who, at: on.Accepted.At})
	}
	if d.EndedAt != nil && !d.Rejected {
		events = append(events, decisionEvent{name: "Ended", at: *d.EndedAt, remarks: "Because " + d.EndCause + "."})
	}
	for _, review := range d.Reviews {
		events = append(events, decisionEvent{name: review.Step.Title(), by: review.By.Name, at: review.At, remarks: review.Text})
	}
	slices.SortStableFunc(events, func(a, b decisionEvent) int { return a.at.Compare(b.at) })
	return events
}

func peopleSection(settings company.Settings, d *desk.Decision, on *desk.RecordedDecision) render.Section {
	table := &render.Table{Title: "Approvals and review", Columns: []string{"Step", "By", "When", "Remarks"}}
	table.Note = "Times are in " + settings.TimeZone + "."
	for _, event := range decisionEvents(d, on) {
		table.Add(render.Text(event.name), render.Text(event.by), render.Moment(event.at.In(settings.Zone())), render.Text(event.remarks))
	}
	s := render.SectionOf(table)
	if len(d.Flags) > 0 {
		s.Lines = []string{"Flagged for review: " + d.FlagNames() + "."}
	}
	return s
}

func offersSection(view *desk.CaseView, on *desk.RecordedDecision) render.Section {
	table := &render.Table{Title: "The offers as received"}
	table.Columns = []string{"Reinsurer", "Received", "Reply", "As typed", "Rates imply (%)", "Cost (PV)", "Result"}
	for _, s := range view.Submissions {
		if !s.SentAt.After(on.Event.At) {
			table.Add(offerCells(view.Act.Settings, s, on)...)
		}
	}
	if len(table.Rows) == 0 {
		return linesSection(table.Title, "The case was not shopped.")
	}
	table.Note = offersNote(on.Pricing.Worksheet)
	return render.SectionOf(table)
}

// offersNote says where the figures of one offer cannot be read as those of another.
func offersNote(w *placement.Worksheet) string {
	var notes []string
	if w.Basis.SecondLife != nil {
		notes = append(notes, "The implied percent is for the worse insurable life, with the other as offered.")
	}
	if len(w.Basis.ClassesOf(0))+len(w.Basis.ClassesOf(1)) > 0 {
		notes = append(notes, "An implied percent is of the actual class's mortality, whatever the class offered.")
	}
	if slices.ContainsFunc(w.Offers, func(o placement.Offer) bool { return o.Coinsurance != nil }) {
		notes = append(notes, "Coinsurance has no rates to imply a percent. Its cost is net of allowances, and buys the cash values too.")
	}
	return strings.Join(notes, " ")
}

// offerCells shows the reply that counted when the case was decided.
func offerCells(settings company.Settings, s *desk.Submission, on *desk.RecordedDecision) []render.Cell {
	then := s.AsOf(on.Event.At)
	reply := s.Reply(then.Counting())
	if reply == nil {
		return []render.Cell{render.Text(s.Name), {}, render.Text("No reply yet"), {}, render.Dash, render.Dash, {}}
	}
	received := render.Date(settings.DateOf(reply.ReceivedAt))
	if both := then.Alternatives(); then.AwaitsChoice() {
		either := render.Text("Either " + s.Reply(both[0]).InFull() + "; or " + s.Reply(both[1]).InFull())
		return []render.Cell{render.Text(s.Name), received, either, {}, render.Dash, render.Dash, render.Text("Neither was chosen.")}
	}
	terms := reply.InFull()
	if reply.Struck != nil {
		terms += ". Struck out since, on " + settings.DateOf(reply.Struck.At).String()
	}
	cells := []render.Cell{render.Text(s.Name), received, render.Text(terms), render.Text(cmp.Or(reply.Words, "–"))}
	result := on.Pricing.ResultOf(s.Reinsurer)
	if result == nil {
		return append(cells, render.Dash, render.Dash, render.Text("Not priced."))
	}
	implied := render.Dash
	if result.ImpliedPercent != nil {
		implied = render.Number(*result.ImpliedPercent, 0)
	}
	return append(cells, implied, render.Dollars(result.Cost), render.Text(result.Why()))
}

func coverTestsSection(tests []desk.CoverTest) render.Section {
	table := &render.Table{Title: "The tests of automatic cover", Columns: []string{"Test", "Outcome", "On what"}}
	for _, test := range tests {
		outcome := prose.Words(test.Outcome)
		if test.Outcome == desk.CoverPassed && slices.Contains(desk.Confirmations, test.Code) {
			outcome = "Confirmed"
		}
		table.Add(render.Text(test.Code.Title()), render.Text(outcome), render.Text(test.Text))
	}
	return render.SectionOf(table)
}

// coverDoubtPoints keep the tests as they were passed from reading as the last word.
func coverDoubtPoints(doubts []desk.CoverTest) (points []string) {
	for _, doubt := range doubts {
		points = append(points, "On what has been learned since, its automatic cover is in doubt. "+doubt.Text)
	}
	return points
}

func versionsSection(on *desk.RecordedDecision) render.Section {
	table := &render.Table{Title: "The library versions", Columns: []string{"Kind", "Name", "Version", "Content hash begins"}}
	for _, v := range on.Record.Origin.Versions {
		name := render.Text(v.Name).To(fmt.Sprint("/library/versions/", v.ID))
		table.Add(render.Text(v.Kind.Title()), name, render.Count(v.Number), render.Text(fmt.Sprintf("%.16s", v.Hash)))
	}
	return render.SectionOf(table)
}

func proofSection(on *desk.RecordedDecision) render.Section {
	return render.Section{Title: "Proof", Points: []string{
		fmt.Sprintf("Trail entry %d, with hash %s", on.Event.Seq, on.Event.Hash),
		"Worksheet with SHA-256 " + on.Record.Worksheet,
		fmt.Sprint("Engine version ", on.Record.Result.Engine),
	}}
}
