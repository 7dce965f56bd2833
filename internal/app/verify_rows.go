package app

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/trail"
)

// sealedRows checks every row of the sealed tables against the trail.
type sealedRows struct {
	parts trail.PartCheck
	// upgrade is the last entry that sealed all rows afresh. Seals before it are of an older schema.
	upgrade int64
	entries int64
}

func (s *sealedRows) apply(e *trail.Entry) error {
	s.entries = e.Seq
	s.parts.Expect(e)
	if e.Kind == trail.KindUpgraded {
		s.upgrade = e.Seq
	}
	return nil
}

func (s *sealedRows) compare(w *work, _ *trail.CaseStates) error {
	tally := trail.NewRowTally()
	if err := s.visitChanges(w, func(_ int64, change trail.RowChange) { tally.Change(change) }); err != nil {
		return err
	}
	tables, err := w.SealedTables()
	if err != nil {
		return err
	}
	for _, table := range tables {
		if s.entries == 0 && table.Name == db.SettingsTable {
			continue
		}
		if err := w.LiveRows(table, tally.Live); err != nil {
			return err
		}
		if tracer := tally.Tracer(&table.Table); tracer != nil {
			return s.trace(w, table, tracer)
		}
	}
	if name := tally.UnbalancedTable(); name != "" {
		return &trail.Damage{Live: true, Cause: "the table " + name + " is gone, or has lost the trigger that seals it"}
	}
	return nil
}

// visitChanges checks the stored seals against their entries, and hands over those since the last upgrade.
func (s *sealedRows) visitChanges(w *work, visit func(seq int64, change trail.RowChange)) error {
	err := w.SealedParts(func(seq int64, number int, part []byte) error {
		if err := s.parts.Next(seq, number, part); err != nil || seq < s.upgrade {
			return err
		}
		if err := trail.ReadRowChanges(part, func(change trail.RowChange) { visit(seq, change) }); err != nil {
			return &trail.Damage{Seq: seq, Cause: err.Error()}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return s.parts.Finish()
}

// trace goes through the trail and a table again, to name the row and the columns that differ.
func (s *sealedRows) trace(w *work, table *db.SealedTable, tracer *trail.RowTracer) error {
	if err := s.visitChanges(w, tracer.Change); err != nil {
		return err
	}
	if err := w.LiveRows(table, tracer.Live); err != nil {
		return err
	}
	fault := tracer.Fault()
	ref, err := w.CaseOfRow(fault)
	if err != nil {
		return fmt.Errorf("finding the case of an altered row of %s: %w", table.Name, err)
	}
	return fault.Damage(ref)
}
