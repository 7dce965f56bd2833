package extract

import (
	"strings"

	"github.com/facdesk/facdesk/internal/inforce"
)

// followRetentionOnly is for a policy with no terms, which has no events and bills nothing.
func (t *trial) followRetentionOnly(status Status) error {
	policy := t.r.Policy
	endedThen := policy.EndedOn != 0 && policy.EndedOn <= t.extract.AsOf
	switch {
	case status == InForce && endedThen:
		return Because(DiffersOnRecord, "The extract has it in force, but on the desk it ended on %s. "+
			"An underwriter can put it back on its life's page, which checks the retention.", policy.EndedOn)
	case status == InForce && t.row.Face > policy.Face:
		return Because(FaceRose, "The face is %s, but the desk has %s. An underwriter can say what is kept on its life's page.",
			t.row.Face, policy.Face)
	case status == InForce && t.row.Face < policy.Face:
		return t.changeRetentionOnly(Change{Kind: inforce.Reduction, On: t.extract.AsOf, Face: t.row.Face}) // no money hangs on the date
	case status == InForce:
		return nil
	case status == Converted && (t.row.NewNumber == "" || strings.EqualFold(t.row.NewNumber, policy.Number)):
		return nil
	case status == Converted:
		return t.changeRetentionOnly(Change{Kind: inforce.Conversion, On: t.extract.AsOf, NewNumber: t.row.NewNumber})
	case policy.EndedOn != 0 && t.row.On != 0 && t.row.On != policy.EndedOn:
		return Because(DiffersOnRecord, "The extract has it as %s on %s, but on the desk it ended on %s.",
			status.Words(), t.row.On, policy.EndedOn)
	case policy.EndedOn != 0:
		return nil
	}
	ending := Change{Kind: status.ending(), On: t.row.On}
	if err := t.checkDate(ending); err != nil {
		return err
	}
	if birth := t.r.Lives[0].Birth; ending.On < birth {
		return Because(BeforeIssue, "The %s is before the life was born.", ending.words())
	}
	return t.changeRetentionOnly(ending)
}

func (t *trial) changeRetentionOnly(change Change) error {
	if t.bookedSince[change.outcome(t.r.Policy.ID, 0, "")] {
		return Because(ReversedByHand, "An extract has booked this %s before, and it has been changed by hand since. "+
			"If it is right after all, enter it on the life's page.", change.Kind.Words())
	}
	change.ApplyToRetentionOnly(&t.r.Policy)
	t.keep(change)
	return nil
}

// ApplyToRetentionOnly changes a policy with no terms. Nothing says how its reinsurance shrinks, so a reduction frees no retention
// until the face is below what was kept.
func (c Change) ApplyToRetentionOnly(policy *inforce.Policy) {
	switch c.Kind {
	case inforce.Reduction:
		policy.Face = c.Face
		policy.Retained = min(policy.Retained, c.Face)
	case inforce.Conversion:
		policy.Number = c.NewNumber
	default:
		policy.EndedOn = c.On
	}
}
