package app

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/trail"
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
func (im *importer) noteNearMatches(outcome *casefile.Outcome, row *casefile.Row) error {
	if im.saving {
		return nil
	}
	for _, life := range row.Lives() {
		near, err := im.duplicates(life)
		if err != nil {
			return fmt.Errorf("looking for duplicates of the life: %w", err)
		}
		who := "This"
		if row.SecondLife != nil {
			who = life.Name
		}
		for _, other := range near {
			if !other.SameAs(life) {
				note := fmt.Sprintf("%s may be the same person as %s, born %s. "+
					"If so, merge them afterwards, so that retention is counted once.", who, other.Name, other.Birth)
				outcome.Notes = append(outcome.Notes, note)
			}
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

// lifeChanges checks that a row is about the life that its number is on file for. One slip in the name, birthday or sex
// may be a correction on either side, or a twin, so that is given as a change. More is refused.
func (im *importer) lifeChanges(given desk.Life, column string, lifeID int64) ([]trail.Change, error) {
	ids, err := im.SameLives(given)
	if err != nil || slices.Contains(ids, lifeID) {
		return nil, err
	}
	onFile, err := im.Life(lifeID)
	if err != nil {
		return nil, err
	}
	if !onFile.Resembles(given) || onFile.Sex != given.Sex && onFile.Name != given.Name {
		if column == "second_name" {
			return nil, field.Refuse(column, "is another person than the one on file, %s, born %s", onFile.Name, onFile.Birth)
		}
		return nil, field.Refuse(column, "is already on file for another person, %s, born %s", onFile.Name, onFile.Birth)
	}
	return onFile.ChangesTo(given), nil
}

func ofSecondLife(changes []trail.Change) []trail.Change {
	for i := range changes {
		changes[i].Field = "Second life's " + strings.ToLower(changes[i].Field)
	}
	return changes
}

const mayBeAnother = "It may be another person. If it is not, correct the file, or the life on the desk."

// barForLives shows a row whose lives have any changes as differing, and keeps it from being taken.
func barForLives(outcome *casefile.Outcome, row *casefile.Row, changes []trail.Change, why string) {
	if len(changes) > 0 {
		*outcome = row.Compared(outcome.Text, append(changes, outcome.Changes...))
		outcome.Bar(why)
	}
}
