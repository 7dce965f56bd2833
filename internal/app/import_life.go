package app

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/casefile"
)

// lifeFor finds the life that a new row is on, and adds it if the import is saving. In a trial a new life is 0.
func (im *importer) lifeFor(life desk.Life) (int64, error) {
	if !im.saving {
		return im.lifeMeant(life, false)
	}
	life, err := im.lockOrAddLife(life, false)
	return life.ID, err
}

// noteNearMatches says if a new row's life may be one on file under other details, whose retention it would not share.
func (im *importer) noteNearMatches(outcome *casefile.Outcome, life desk.Life) error {
	if im.saving {
		return nil
	}
	near, err := im.duplicates(life)
	if err != nil {
		return fmt.Errorf("looking for duplicates of the life: %w", err)
	}
	for _, other := range near {
		if !other.SameAs(life) {
			note := fmt.Sprintf("This may be the same person as %s, born %s. "+
				"If so, merge them afterwards, so that retention is counted once.", other.Name, other.Birth)
			outcome.Notes = append(outcome.Notes, note)
		}
	}
	return nil
}

// checkZeros refuses a new number that the life has with other leading zeros. Spreadsheets drop those, and it would count twice.
func (im *importer) checkZeros(lifeID int64, column, number string) error {
	if lifeID == 0 || im.saving {
		return nil
	}
	numbers, policies, err := im.NumbersOf(lifeID)
	if err != nil {
		return fmt.Errorf("listing the life's numbers: %w", err)
	}
	if column == "policy" {
		numbers = policies
	}
	for _, stored := range numbers {
		if strings.TrimLeft(stored, "0") == strings.TrimLeft(number, "0") {
			return field.Refuse(column, "differs only in leading zeros from %s, on this life. If they are one, write it so", stored)
		}
	}
	return nil
}

// compareLife checks that a row is about the life that its number is on file for. One slip in the name, birthday or sex
// may be a correction on either side, or a twin, so then the row is shown as differing and cannot be taken.
func (im *importer) compareLife(outcome *casefile.Outcome, row *casefile.Row, column string, lifeID int64) (same bool, err error) {
	ids, err := im.SameLives(row.Life)
	if err != nil || slices.Contains(ids, lifeID) {
		return true, err
	}
	onFile, err := im.Life(lifeID)
	if err != nil {
		return false, err
	}
	if !onFile.Resembles(row.Life) || onFile.Sex != row.Life.Sex && onFile.Name != row.Life.Name {
		return false, field.Refuse(column, "is already on file for another person, %s, born %s", onFile.Name, onFile.Birth)
	}
	*outcome = row.Compared(outcome.Text, append(onFile.ChangesTo(row.Life), outcome.Changes...))
	outcome.Bar("It may be another person. If it is not, correct the file, or the life on the desk.")
	return false, nil
}
