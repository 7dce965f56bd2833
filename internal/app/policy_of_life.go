package app

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/trail"
)

const kindRebilled trail.Kind = "policy.rebilled"

// followLife makes every policy on a stored life, ended ones too, follow its identity. The next statement has a correction, or
// bills every year again if the age or sex was wrong. To correct a life, call correctLives, which has its cases follow too.
func (w *work) followLife(lifeID int64) error {
	policies, err := w.PoliciesOnLife(lifeID)
	if err != nil || len(policies) == 0 {
		return err
	}
	ids := make([]int64, len(policies))
	for i, policy := range policies {
		ids[i] = policy.ID
	}
	return w.changePolicies(ids, func(p *policyWork) error {
		p.followLives()
		return nil
	})
}

func (p *policyWork) followLives() {
	if p.r.FollowLives() {
		p.logOnPolicy(kindRebilled, "Corrected the age or sex that is billed on")
	}
}

// checkNoJointPolicy refuses to merge the two lives of a policy that was imported.
func (w *work) checkNoJointPolicy(oneID, otherID int64) error {
	policies, err := w.PoliciesOnLife(oneID)
	if err != nil {
		return fmt.Errorf("listing the policies of life %d: %w", oneID, err)
	}
	others, err := w.PoliciesOnLife(otherID)
	isJoint := func(policy desk.LifePolicy) bool { return policy.Case == "" && slices.Contains(others, policy) }
	if i := slices.IndexFunc(policies, isJoint); i >= 0 && oneID != otherID {
		return field.Refuse("", "That would make one person of the two lives on policy %s.", policies[i].Number)
	}
	return err
}

// rebilledIfMerged names the duplicate's policies, if the merge gives them another date of birth or sex.
func (w *work) rebilledIfMerged(survivor desk.Life, duplicateID int64) ([]string, error) {
	duplicate, err := w.Life(duplicateID)
	if err != nil || duplicate.Birth == survivor.Birth && duplicate.Sex == survivor.Sex {
		return nil, err
	}
	policies, err := w.PoliciesOnLife(duplicateID)
	var lines []string
	for _, policy := range policies {
		if policy.HasTerms {
			lines = append(lines, fmt.Sprintf("If its age at issue or sex changes, policy %s will be billed again.", policy.Number))
		}
	}
	return lines, err
}
