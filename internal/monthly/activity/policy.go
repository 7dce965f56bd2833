package activity

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
)

// lastOf finds a reinsurer's latest row, or with no key the latest for the whole case.
func lastOf(booked []Booked, reinsurer library.Key) *Row {
	for i, row := range slices.Backward(booked) {
		if row.Reinsurer == reinsurer {
			return &booked[i].Row
		}
	}
	return nil
}

// currentLines has the last bordereau line of each reinsurer whose cession has not been reversed.
func (b *booking) currentLines() ([]Row, error) {
	booked, err := b.Booked(Bordereau...)
	var lines []Row
	for _, s := range b.c.Submissions {
		last := lastOf(booked, s.Reinsurer)
		if last != nil && slices.Contains(Cessions, last.Kind) {
			lines = append(lines, *last)
		}
	}
	return lines, err
}

func (b *booking) reverse(row Row, kind Kind) {
	row.Kind = kind
	row.Amounts = Amounts{}.Plus(row.Amounts, -1)
	b.Rows = append(b.Rows, row)
}

func (b *booking) identity(reinsurer library.Key) *Identity {
	reference := b.c.Policy.Reference(b.c.Decision().Number, reinsurer)
	return &Identity{Name: b.c.Life.Name, Birth: b.c.Life.Birth, Policy: b.c.Policy.Number, Reference: reference}
}

// addPlacement counts a case as placed only the first time.
func (b *booking) addPlacement(earlier []Booked) *Row {
	if len(earlier) > 0 {
		return b.add(PlacedAgain, "")
	}
	return b.add(Placed, "")
}

// correctedPlacement is the placement that a correction replaces, if it was for the same risk and face, or else nil.
func (b *booking) correctedPlacement(earlier []Booked) *Row {
	if b.before.correcting == 0 {
		return nil
	}
	decidedAt := b.c.Decisions[b.before.correcting-1].DecidedAt
	old := lastOf(earlier, "")
	if old == nil || old.Face != b.c.Face || b.c.RiskChangedAt != nil && b.c.RiskChangedAt.After(decidedAt) {
		return nil
	}
	return old
}

// unplaced takes a placement back. Each cession's line is reversed as the given kind.
func (b *booking) unplaced(reversal Kind) error {
	placements, err := b.Booked(Placements...)
	if err != nil {
		return err
	}
	if last := lastOf(placements, ""); last != nil {
		b.reverse(*last, Reversed)
	}
	lines, err := b.currentLines()
	for _, line := range lines {
		b.reverse(line, reversal)
	}
	return err
}

// correctLines reverses each line that no longer describes the policy, and books it again with the same amounts.
// It compares with what the reinsurer was told, so no way of changing the case can be missed.
func (b *booking) correctLines() error {
	lines, err := b.currentLines()
	for _, line := range lines {
		told := cmp.Or(line.Identity, &ErasedIdentity)
		identity := b.identity(line.Reinsurer)
		if *told == *identity && line.Policy.IssuedOn == b.c.Policy.IssuedOn {
			continue
		}
		b.Ends = append(b.Ends, Selection{Ceded, line.Reinsurer}, Selection{Rebooked, line.Reinsurer})
		b.reverse(line, Unbooked)
		line.Kind = Rebooked
		line.Identity = identity
		line.Policy = new(*line.Policy)
		line.Policy.IssuedOn = b.c.Policy.IssuedOn
		line.Stands = b.c.State == desk.InForce
		b.Rows = append(b.Rows, line)
	}
	return err
}
