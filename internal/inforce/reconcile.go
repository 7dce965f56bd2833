package inforce

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
)

// Reckoning is what a policy still needs booked, and where that leaves it.
type Reckoning struct {
	Course *Course
	Lines  []Line
	// DueOn is when the policy next needs looking at with nothing entered, or none.
	DueOn civil.Date
	// Unpriced says that a line which stands could not be priced, so a change to the library may let it be.
	Unpriced bool
}

// Reconcile compares what is due by today with what has been booked. The cause is the kind of event that has just been entered, if any.
func (r *Record) Reconcile(today civil.Date, cause Kind) (*Reckoning, error) {
	course, err := r.Course(today)
	if err != nil {
		return nil, err
	}
	reckoning := &Reckoning{Course: course, DueOn: course.NextAnniversary}
	due := course.Lines
	if r.Terms.Withdrawn {
		due = nil
		reckoning.DueOn = 0
	}
	switch takeover := r.Terms.Takeover; {
	case takeover.Waiting:
		return reckoning, nil
	case today < takeover.BillFrom:
		reckoning.DueOn = min(cmp.Or(reckoning.DueOn, takeover.BillFrom), takeover.BillFrom)
		return reckoning, nil
	}
	elsewhere, takenOver, err := r.billedElsewhere()
	if err != nil {
		return nil, err
	}
	lines := difference(slices.Concat(elsewhere, r.Lines), slices.Concat(takenOver, r.unknownReturns(elsewhere, due), due))
	reckoning.Lines = r.identify(append(lines, r.corrections(lines, course, today)...), cause)
	reckoning.Unpriced = slices.ContainsFunc(StandingLines(slices.Concat(r.Lines, lines)), func(l Line) bool { return l.Unpriced() })
	return reckoning, nil
}

// billedElsewhere gives the lines that were due before the desk took the policy over, on what was known then, and those that bring
// what they left in force into the policy exhibit.
func (r *Record) billedElsewhere() (lines, takenOver []Line, err error) {
	takeover := r.Terms.Takeover
	terms := cmp.Or(takeover.BilledOn, r.Terms)
	if terms.PolicyDate >= takeover.BillFrom {
		return nil, nil, nil
	}
	known := slices.DeleteFunc(slices.Clone(r.Events), func(e Event) bool {
		return e.Number > takeover.Events && e.EnteredOn >= takeover.BillFrom
	})
	course, err := courseOf(terms, known.Standing(), r.Accounts, r.Catalogue, takeover.BillFrom.AddDays(-1))
	if err != nil {
		return nil, nil, err
	}
	for _, c := range course.Covering() {
		line := Line{LineKey: LineKey{CessionKey: c.CessionKey, Kind: TakenOver, Year: course.Year}, On: takeover.BillFrom}
		line.Movement = c.held()
		line.Basis = lastOf(course.Lines, c.CessionKey).Basis
		line.Basis.Days = 0
		line.Basis.YearDays = 0
		takenOver = append(takenOver, line)
	}
	return course.Lines, takenOver, nil
}

// noEventKnown keeps a line of unknownReturns apart from the one that took its cession over.
const noEventKnown = -1

// unknownReturns has an unpriced line for each cession on which something billed elsewhere no longer holds, and cannot be priced.
// Its reversal alone would read as nothing owed.
func (r *Record) unknownReturns(elsewhere, due []Line) []Line {
	var lines []Line
	for _, was := range elsewhere {
		if was.Problem == "" || lastOf(lines, was.CessionKey) != nil {
			continue
		}
		if now := lineFor(due, was.LineKey); was.sameAs(now) && was.Basis.sameLives(now.Basis) {
			continue
		}
		lines = append(lines, Line{
			LineKey: LineKey{CessionKey: was.CessionKey, Kind: TakenOver, Event: noEventKnown, Year: was.Year},
			On:      r.Terms.Takeover.BillFrom,
			Problem: fmt.Sprintf("what was billed elsewhere for year %d is still to be taken back, since %s", was.Year, was.Problem),
			Basis:   was.Basis,
		})
	}
	return lines
}

func (b Basis) sameLives(other Basis) bool {
	return slices.Equal(b.Sexes, other.Sexes) && slices.Equal(b.IssueAges, other.IssueAges)
}

// lineFor is the one with a key, or nil.
func lineFor(lines []Line, key LineKey) *Line {
	if i := slices.IndexFunc(lines, func(l Line) bool { return l.LineKey == key }); i >= 0 {
		return &lines[i]
	}
	return nil
}

// lastOf is a cession's last line, or nil.
func lastOf(lines []Line, key CessionKey) *Line {
	for i := range slices.Backward(lines) {
		if lines[i].CessionKey == key {
			return &lines[i]
		}
	}
	return nil
}

// difference reverses in full whatever is booked and is not due as it was booked, and then adds whatever is due and is not booked.
func difference(booked, due []Line) []Line {
	standing := StandingLines(booked)
	var lines []Line
	for _, line := range standing {
		if !line.sameAs(lineFor(due, line.LineKey)) {
			lines = append(lines, line.reversed())
		}
	}
	for _, line := range due {
		if !line.sameAs(lineFor(standing, line.LineKey)) {
			lines = append(lines, line)
		}
	}
	return lines
}

// StandingLines nets one policy's lines by what they are for, and leaves out what has been reversed. A correction has no figures, and
// is left out too.
func StandingLines(booked []Line) []Line {
	var net []Line
	for _, line := range booked {
		if line.Kind == Correction {
			continue
		}
		i := slices.IndexFunc(net, func(l Line) bool { return l.LineKey == line.LineKey })
		if i < 0 {
			net = append(net, line)
			continue
		}
		line.Amounts = line.Plus(net[i].Amounts)
		line.Movement = line.Movement.Plus(net[i].Movement)
		net[i] = line
	}
	return slices.DeleteFunc(net, func(l Line) bool { return l.Reversal && l.Amounts == Amounts{} && l.Movement == Movement{} })
}

func (l *Line) sameAs(other *Line) bool {
	if other == nil || l.Reversal != other.Reversal {
		return false
	}
	samePricing := (l.Problem == "") == (other.Problem == "") // the words may change with a release
	sameFigures := l.Amounts == other.Amounts && l.Movement == other.Movement
	sameRating := l.Basis.Rating.Equal(other.Basis.Rating) // in a year that is free, no figure shows a wrong one
	return samePricing && sameFigures && sameRating && l.On == other.On
}

func (l *Line) reversed() Line {
	return Line{
		LineKey: l.LineKey, On: l.On, Reversal: true, Amounts: l.Negated(), Movement: l.Movement.Negated(),
		Problem: l.Problem, Basis: l.Basis,
	}
}

// corrections has a line for each cession whose reinsurer was last told another name, number, reference, age or sex, and is not about
// to be told the right one. It compares with what was sent, so no way of changing those can be missed.
func (r *Record) corrections(adding []Line, course *Course, today civil.Date) []Line {
	if r.Erased() || r.Terms.Withdrawn {
		return nil
	}
	// A reversal repeats the ages of the line that it takes back, so it says nothing of today's.
	stated := slices.DeleteFunc(slices.Concat(r.Lines, adding), func(l Line) bool { return l.Reversal })
	var lines []Line
	for _, cession := range course.Cessions {
		key := cession.CessionKey
		told := lastOf(r.Lines, key)
		now := lastOf(course.Lines, key)
		if told == nil || now == nil {
			continue
		}
		toldOf := told.Identity
		toldOf.FormerNumber = ""
		knowsIdentity := toldOf == r.Identity(key) || lastOf(adding, key) != nil
		knowsLives := cmp.Or(lastOf(stated, key), now).Basis.sameLives(now.Basis)
		if knowsIdentity && knowsLives {
			continue
		}
		line := Line{LineKey: LineKey{CessionKey: key, Kind: Correction, Year: now.Year}, On: today, Basis: now.Basis}
		line.Basis.Days = 0
		line.Basis.YearDays = 0
		lines = append(lines, line)
	}
	return lines
}

func (r *Record) identify(lines []Line, cause Kind) []Line {
	for i := range lines {
		line := &lines[i]
		line.PolicyID = r.Policy.ID
		line.Basis.Case = r.Case
		line.Identity = r.Identity(line.CessionKey)
		if told := lastOf(r.Lines, line.CessionKey); told != nil && told.Identity.PolicyNumber != line.Identity.PolicyNumber {
			line.Identity.FormerNumber = told.Identity.PolicyNumber
		}
		if line.Reversal {
			line.Cause = cause
		}
	}
	return lines
}
