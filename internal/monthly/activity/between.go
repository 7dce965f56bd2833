package activity

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// Before is as much of a case as is needed to tell what a command did to it. A new case's is the zero value.
type Before struct {
	state      desk.State
	face       money.Dollars
	exchanges  []exchange // for each submission
	decision   int        // the number of the one in effect, or 0
	breach     int        // the number of the unanswered one, or 0
	reopened   bool
	correcting int // the number of the decision being corrected, or 0
	policyFace money.Dollars
	cessions   []desk.Cession // as the policy's events had left them
}

// Of takes note of a case before a command.
func Of(c *desk.Case) Before {
	b := Before{state: c.State, face: c.Face, decision: decisionInEffect(c), breach: openBreach(c), correcting: c.Correcting}
	b.policyFace = c.Policy.Face
	if d := c.Decision(); d != nil {
		b.cessions = c.CurrentCessions(d)
	}
	for _, s := range c.Submissions {
		b.exchanges = append(b.exchanges, exchangeOf(s))
	}
	return b
}

func decisionInEffect(c *desk.Case) int {
	if d := c.Decision(); d != nil && c.State != desk.AwaitingApproval {
		return d.Number
	}
	return 0
}

func openBreach(c *desk.Case) int {
	if c.OpenBreach() == nil {
		return 0
	}
	return len(c.Breaches)
}

// Reopened notes that the command reopened the case, which its states alone cannot tell from a decision that was voided.
func (b Before) Reopened() Before {
	b.reopened = true
	return b
}

// Sources give what only some changes need.
type Sources struct {
	Act     desk.Act
	Library *library.Library
	// Decision loads one from the trail.
	Decision func(number int) (*desk.RecordedDecision, error)
	// Booked loads the case's rows of some kinds, in the order booked.
	Booked func(kinds ...Kind) ([]Booked, error)
	// Converted says whether the policy has been. Its bordereaux keep the number that it was issued under.
	Converted func() (bool, error)
}

// Change is what to book: the ongoing rows that end, the rows that are struck out, and then the new rows.
type Change struct {
	Ends []Selection
	// Strikes were booked in error. They count only in periods that ended before they were struck out.
	Strikes []Selection
	Rows    []Row
}

// Empty says that there is nothing to book.
func (c Change) Empty() bool { return len(c.Ends)+len(c.Strikes)+len(c.Rows) == 0 }

// Selection picks a case's rows of one kind. With no reinsurer it picks them all.
type Selection struct {
	Kind      Kind
	Reinsurer library.Key
	// ID narrows a strike to one row, unless it is 0.
	ID int64
}

type booking struct {
	Change
	Sources
	before Before
	c      *desk.Case
}

func (b *booking) add(kind Kind, reinsurer library.Key) *Row {
	row := Row{Kind: kind, Reinsurer: reinsurer, Agent: b.c.Agent, Underwriter: b.c.Underwriter.ID, Amounts: Amounts{Face: b.c.Face}}
	row.Ongoing = slices.Contains(ongoingKinds, kind)
	b.Rows = append(b.Rows, row)
	return &b.Rows[len(b.Rows)-1]
}

// addException notes the terms of the decision that it concerns, if its number is not 0.
func (b *booking) addException(kind Kind, decision int) {
	row := b.add(kind, "")
	if decision != 0 {
		row.Terms = b.issueTerms(b.c.Decisions[decision-1])
	}
}

func (b *booking) end(kinds ...Kind) {
	for _, kind := range kinds {
		b.Ends = append(b.Ends, Selection{Kind: kind})
	}
}

func (b *booking) became(state desk.State) bool { return b.c.State == state && b.before.state != state }

// reverse books a row again as another kind, with its amounts negated. What was automatic stays so.
func (b *booking) reverse(row Row, kind Kind) {
	row.Kind = kind.AutomaticIf(row.Kind.IsAutomatic())
	row.Amounts = row.Negated()
	b.Rows = append(b.Rows, row)
}

// lastOf finds a reinsurer's latest row, or with no key the latest for the whole case.
func lastOf(booked []Booked, reinsurer library.Key) *Row {
	for i, row := range slices.Backward(booked) {
		if row.Reinsurer == reinsurer {
			return &booked[i].Row
		}
	}
	return nil
}

// Between works out what to book for a command.
func Between(before Before, c *desk.Case, sources Sources) (Change, error) {
	b := &booking{Sources: sources, before: before, c: c}
	if err := b.bookShopping(); err != nil {
		return Change{}, fmt.Errorf("booking the replies on %s: %w", c.Ref, err)
	}
	b.bookState()
	if err := b.bookDecision(); err != nil {
		return Change{}, fmt.Errorf("booking the decision on %s: %w", c.Ref, err)
	}
	if err := b.bookPlacing(); err != nil {
		return Change{}, fmt.Errorf("booking the policy of %s: %w", c.Ref, err)
	}
	if b.became(desk.NotTaken) {
		b.bookNotTaken()
	}
	b.bookBreach()
	return b.Change, nil
}

func (b *booking) bookState() {
	if b.c.State != b.before.state || b.c.Face != b.before.face {
		b.end(Open)
		if b.c.State.In(desk.Open...) {
			b.add(Open, "").State = b.c.State
		}
	}
	if b.before.reopened {
		b.addException(Reopened, b.before.decision)
	}
}

func (b *booking) bookBreach() {
	if openBreach(b.c) == b.before.breach {
		return
	}
	b.end(Breach)
	if breach := b.c.OpenBreach(); breach != nil {
		b.add(Breach, "").Kept = breach.Kept - breach.Limit
	}
}
