package extract

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
)

// trial takes a copy of one policy's record through its rows. Its errors are a *Problem, unless the desk itself has failed.
type trial struct {
	*planner
	was, r *inforce.Record
	row    *Row
	step   Step
}

func newTrial(p *planner, record *inforce.Record) *trial {
	return &trial{planner: p, was: record, r: copyOf(record), step: stepOn(record)}
}

func (t *trial) follow(row *Row, account *inforce.Account) error {
	t.row = row
	status := t.mapping.StatusOf(row.Code)
	switch {
	case status == Ignored:
		return nil
	case t.r.Policy.EndCause == inforce.NotTaken:
		return Because(DiffersOnRecord, "The desk has it as not taken, but the extract has it as %s.", status.Words())
	case status == NotTaken:
		return Because(DiffersOnRecord, "The extract has it as not taken, which only its case, or its life's page, can record.")
	case t.r.Terms == nil && t.r.Case == "":
		return t.followRetentionOnly(status)
	case t.r.Terms == nil:
		return Because(Refused, "The desk has yet to set up its cessions after the upgrade. Try again in a few minutes.")
	}
	then, err := t.r.Course(t.extract.AsOf)
	if err != nil {
		return Because(Refused, "Its record does not hold together: %v.", err)
	}
	now, err := t.r.Course(t.Today)
	if err != nil {
		return Because(Refused, "Its record does not hold together: %v.", err)
	}
	switch status {
	case InForce:
		return t.followInForce(then, account)
	case Converted:
		return t.followConversion(then, now.Conversion)
	}
	return t.followEnding(status, then, now)
}

func (t *trial) followInForce(then *inforce.Course, account *inforce.Account) error {
	if err := t.reinstateIfEnded(then.Ending); err != nil {
		return err
	}
	if t.row.Face > then.Face {
		return t.faceRose(then)
	}
	if t.row.Face < then.Face && t.row.Face != t.r.Policy.Face { // the desk may have the reduction at a later date
		if err := t.reduce(then); err != nil {
			return err
		}
	}
	if account != nil && t.r.Report(*account) {
		t.step.Row = cmp.Or(t.step.Row, t.row.Place)
		t.step.AccountCents = &account.Cents
	}
	return nil
}

func (t *trial) faceRose(then *inforce.Course) error {
	return Because(FaceRose, "The face is %s, but the desk has %s. No reinsurer has accepted more.", t.row.Face, then.Face)
}

func (t *trial) reinstateIfEnded(ending *inforce.Event) error {
	switch {
	case ending == nil:
		return nil
	case ending.Kind == inforce.Death:
		return Because(AfterDeath, "The extract has it in force, but the desk has the %s.", ending.Words())
	case ending.Kind != inforce.Lapse || t.row.On != 0 && t.row.On < ending.On:
		return Because(DiffersOnRecord, "The extract has it in force, but the desk has the %s, and no later date reinstates it.",
			ending.Words())
	}
	if err := t.enter(Change{Kind: inforce.Reinstatement, On: t.row.On}); err != nil {
		return err
	}
	return t.CheckRetention(t.was)
}

// reduce refuses a date that belongs to something earlier. Many systems move a policy's date only when its status changes, and a
// reduction from the day of issue would refund years of premium.
func (t *trial) reduce(then *inforce.Course) error {
	earlier := "issue"
	earlierOn := max(t.r.Policy.IssuedOn, t.r.Terms.PolicyDate)
	for _, e := range t.was.Events.Standing() {
		if e.On <= t.extract.AsOf && e.Kind.In(inforce.Reduction, inforce.Reinstatement, inforce.Conversion) {
			earlier = e.Kind.Words()
			earlierOn = e.On
		}
	}
	change := Change{Kind: inforce.Reduction, On: t.row.On, Face: t.row.Face}
	if change.On != 0 && change.On <= earlierOn {
		return Because(NoDate, "The face fell from %s to %s, but the row's date, %s, is no later than the policy's %s. "+
			"Give the date on which it fell.", then.Face, change.Face, change.On, earlier)
	}
	return t.enter(change)
}

func (t *trial) followConversion(then *inforce.Course, onRecord *inforce.Event) error {
	newNumber := t.row.NewNumber
	if strings.EqualFold(newNumber, t.r.Policy.Number) {
		newNumber = ""
	}
	switch {
	case onRecord == nil:
		if err := t.requireSameFace(then, inforce.Conversion); err != nil {
			return err
		}
		return t.enter(Change{Kind: inforce.Conversion, On: t.row.On, NewNumber: newNumber})
	case t.row.On != 0 && t.row.On != onRecord.On:
		return t.differs(Converted, onRecord)
	case newNumber != "":
		return Because(DiffersOnRecord, "The extract converts it to %s, but the desk has it as %s.", newNumber, t.r.Policy.Number)
	}
	return nil
}

func (t *trial) differs(status Status, onRecord *inforce.Event) error {
	cause := DiffersOnRecord
	if onRecord.Kind == inforce.Death && status != Died && t.row.On >= onRecord.On {
		cause = AfterDeath
	}
	return Because(cause, "The extract has it as %s%s, but the desk has the %s. If the desk is wrong, reverse that first.",
		status.Words(), onDate(t.row.On), onRecord.Words())
}

func onDate(date civil.Date) string {
	if date == 0 {
		return ""
	}
	return " on " + date.String()
}

// requireSameFace allows none, which many systems give for a policy that has ended.
func (t *trial) requireSameFace(then *inforce.Course, kind inforce.Kind) error {
	switch {
	case t.row.Face > then.Face:
		return t.faceRose(then)
	case t.row.Face != 0 && t.row.Face < then.Face:
		return Because(NoDate, "The face fell from %s to %s before the %s, and the row does not say when. Enter the reduction first.",
			then.Face, t.row.Face, kind.Words())
	}
	return nil
}

func (t *trial) followEnding(status Status, then, now *inforce.Course) error {
	change := Change{Kind: status.ending(), On: t.row.On}
	if t.ranItsTerm(change) || status == Died && t.deathIsOnRecord(now) {
		return nil
	}
	if ending := cmp.Or(then.Ending, now.Ending); ending != nil && ending.Number != 0 {
		if ending.Kind == change.Kind && (change.On == 0 || change.On == ending.On) {
			return nil
		}
		return t.differs(status, ending)
	}
	if reinstated := now.LastReinstatement; reinstated != nil && change.On != 0 && change.On < reinstated.On {
		return t.differs(status, reinstated)
	}
	if err := t.requireSameFace(then, change.Kind); err != nil {
		return err
	}
	if status == Died {
		return t.die(change, now)
	}
	return t.enter(change)
}

// ranItsTerm allows a day's difference, since some systems give the last day covered.
func (t *trial) ranItsTerm(change Change) bool {
	if change.Kind != inforce.Expiry && change.Kind != inforce.Lapse {
		return false
	}
	course, err := t.r.Course(t.extract.AsOf.AddDays(1))
	if err != nil || course.Ending == nil || course.Ending.Number != 0 {
		return false
	}
	return change.On == 0 || change.On >= course.Ending.On.AddDays(-1)
}

// lifeNamed counts from 0, and is -1 if the row does not say.
func (t *trial) lifeNamed() int {
	if len(t.r.Lives) == 1 {
		return 0
	}
	switch strings.ToLower(t.row.Life) {
	case "1", "01", "first":
		return 0
	case "2", "02", "second":
		return 1
	}
	named := func(life inforce.Life) bool { return strings.EqualFold(life.Name, t.row.Life) }
	if named(t.r.Lives[0]) && named(t.r.Lives[1]) {
		return -1
	}
	return slices.IndexFunc(t.r.Lives, named)
}

func (t *trial) deathIsOnRecord(now *inforce.Course) bool {
	life := t.lifeNamed()
	return slices.ContainsFunc(now.Deaths, func(e inforce.Event) bool { return e.On == t.row.On && (life < 0 || life == e.Life) })
}

func (t *trial) die(change Change, now *inforce.Course) error {
	change.Life = t.lifeNamed()
	if change.Life < 0 {
		return Because(WhoseDeath, "The policy is on two lives, and the row does not say which died. Give 1, 2 or the name.")
	}
	if i := slices.IndexFunc(now.Deaths, func(death inforce.Event) bool { return death.Life == change.Life }); i >= 0 {
		return t.differs(Died, &now.Deaths[i])
	}
	if len(now.Deaths)+1 < len(t.r.Lives) {
		change.Kind = inforce.FirstDeath
	}
	return t.enter(change)
}

func (t *trial) checkDate(change Change) error {
	issuedOn := t.r.Policy.IssuedOn
	switch {
	case t.row.reading().DateFault != "":
		return Because(Unreadable, "%s", t.row.reading().DateFault)
	case change.On == 0:
		return Because(NoDate, "The %s that it implies has no date.", change.Kind.Words())
	case change.On > t.extract.AsOf:
		return Because(AfterAsOf, "The %s is after the extract's own date, %s.", change.words(), t.extract.AsOf)
	case change.On < issuedOn:
		return Because(BeforeIssue, "The %s is before the issue date, %s.", change.words(), issuedOn)
	}
	return nil
}

func (t *trial) enter(change Change) error {
	if err := t.checkDate(change); err != nil {
		return err
	}
	event := change.Event()
	for _, e := range t.r.Events {
		isSame := e.Kind == event.Kind && e.On == event.On && e.Face == event.Face && e.Life == event.Life
		if reversal := t.r.Events.ReversalOf(e.Number); isSame && reversal != nil {
			return Because(ReversedByHand, "The %s was reversed on %s, so it is not booked again. "+
				"If it is right after all, enter it on the policy's page.", e.Words(), reversal.On)
		}
	}
	event.EnteredOn = t.Today
	if _, err := t.r.Enter(event); err != nil {
		return t.refusal(change, err)
	}
	t.keep(change)
	return nil
}

func (t *trial) keep(change Change) {
	t.step.Row = cmp.Or(t.step.Row, t.row.Place)
	t.step.Changes = append(t.step.Changes, change)
}

func (t *trial) refusal(change Change, err error) error {
	problems, refused := errors.AsType[field.Problems](err)
	switch {
	case !refused:
		return err
	case problems.Of("approvals") != "":
		return Because(NeedsApproval, "The %s needs the approval of each facultative reinsurer. Enter it on the policy's page.",
			change.words())
	case problems[0].Field == "":
		return Because(Refused, "%s", problems[0].Message)
	case t.r.Policy.EndCause == inforce.Claimed && change.On >= t.r.Policy.EndedOn:
		return Because(AfterDeath, "The %s is after the death of %s.", change.words(), t.r.Policy.EndedOn)
	case problems[0].Field == "new_number":
		return Because(Unreadable, "The new number %s.", problems[0].Message)
	}
	return Because(Refused, "The %s %s.", change.words(), problems[0].Message)
}

// amounts is what the step adds to each reinsurer's statement, beyond any renewal that is due without it.
func (t *trial) amounts() ([]Amount, error) {
	if t.r.Terms == nil {
		return nil, nil
	}
	without, err := t.was.Reconcile(t.Today, "")
	if err != nil {
		return nil, Because(Refused, "It cannot be billed: %v.", err)
	}
	with, err := t.r.Reconcile(t.Today, "")
	if err != nil {
		return nil, Because(Refused, "It cannot be billed: %v.", err)
	}
	var amounts []Amount
	for _, line := range with.Lines {
		isDueAnyway := slices.ContainsFunc(without.Lines, func(l inforce.Line) bool { return l.LineKey == line.LineKey })
		if line.Unpriced() && !isDueAnyway {
			return nil, Because(MissingRate, "Year %d cannot be priced: %s.", line.Year, line.Problem)
		}
		amounts = addAmount(amounts, line.Reinsurer, line.Amounts)
	}
	for _, line := range without.Lines {
		amounts = addAmount(amounts, line.Reinsurer, line.Negated())
	}
	return amounts, nil
}
