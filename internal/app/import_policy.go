package app

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/trail"
)

func (im *importer) importPolicy(index int) error {
	outcome, err := im.policyOutcome(im.rows[index])
	return im.setOutcome(index, outcome, err)
}

func (im *importer) policyOutcome(row *casefile.Row) (outcome casefile.Outcome, err error) {
	policy := row.Policy
	if ps := slices.Concat(row.Life.Problems(im.Today()), policy.Problems(row.Life.Birth, im.Today())); len(ps) > 0 {
		return outcome, ps
	}
	stored, lifeID, err := im.lockedOutsidePolicy(policy.Number)
	if err != nil {
		return outcome, err
	}
	if err := im.requireNoTerms(stored, policy); err != nil {
		return outcome, err
	}
	text := fmt.Sprintf("Policy %s on %s, %s, born %s: %s, of which %s is kept%s",
		policy.Number, row.Life.Name, row.Life.Sex, row.Life.Birth, policy.Face, policy.Retained, endedWords(policy))
	if stored.ID == 0 {
		outcome = row.Outcome(casefile.New, text)
		lifeID, err = im.lifeOfNewPolicy(&outcome, row)
	} else {
		outcome = row.Compared(text, stored.ChangesTo(policy))
		var changes []trail.Change
		changes, err = im.lifeChanges(row.Life, "policy", lifeID)
		barForLives(&outcome, row, changes, mayBeAnother)
	}
	switch {
	case err != nil || !im.applies(outcome):
		return outcome, err
	case im.saving:
		return outcome, im.saveOutsidePolicy(lifeID, stored, policy)
	}
	notes, err := im.retentionNotes(lifeID, policy.RetentionUsed()-stored.RetentionUsed())
	outcome.Notes = append(outcome.Notes, notes...)
	return outcome, err
}

// lifeOfNewPolicy finds the life, checks the policy's number against those that it has, and notes any near match.
func (im *importer) lifeOfNewPolicy(outcome *casefile.Outcome, row *casefile.Row) (int64, error) {
	lifeID, err := im.lifeFor(row.Life)
	if err != nil {
		return 0, err
	}
	if err := im.checkZeros(lifeID, "policy", row.Policy.Number); err != nil {
		return 0, err
	}
	return lifeID, im.noteNearMatches(outcome, row)
}

// lockedOutsidePolicy is storedOutsidePolicy, with its life and number locked if the import is saving.
func (im *importer) lockedOutsidePolicy(number string) (inforce.Policy, int64, error) {
	stored, lifeID, err := im.storedOutsidePolicy(number)
	if err != nil || !im.saving {
		return stored, lifeID, err
	}
	if lifeID != 0 {
		if _, err := im.LockLife(lifeID); err != nil {
			return stored, 0, err
		}
	}
	if err := im.LockNumber(number); err != nil {
		return stored, 0, err
	}
	return im.storedOutsidePolicy(number)
}

// retentionNotes says what keeping more on a life would do to its cases.
func (im *importer) retentionNotes(lifeID int64, added money.Dollars) ([]string, error) {
	im.addedKept[lifeID] += added
	if lifeID == 0 || added <= 0 {
		return nil, nil
	}
	retention, _, err := im.retentionOf(lifeID)
	if err != nil {
		return nil, err
	}
	retention.Outside += im.addedKept[lifeID]
	return retention.Consequences(), nil
}
