package inforce

import (
	"cmp"
	"fmt"

	"github.com/facdesk/facdesk/internal/civil"
)

// UnrecordedDeath is on record on one policy, and not on another that covered the same life then. That one's claim would be missed.
type UnrecordedDeath struct {
	// Name is empty if the life has been erased.
	Name           string
	On             civil.Date
	Known, Lacking PolicyName
}

// PolicyName tells a policy from others, even once its number has been erased.
type PolicyName struct {
	ID     int64
	Number string
}

func (n PolicyName) String() string { return cmp.Or(n.Number, fmt.Sprint("record ", n.ID)) }

// UnrecordedDeaths are those of a policy's lives.
type UnrecordedDeaths []UnrecordedDeath

// Warnings words those that a policy has or lacks.
func (deaths UnrecordedDeaths) Warnings(policyID int64) []string {
	var warnings []string
	for _, death := range deaths {
		name := cmp.Or(death.Name, "The insured")
		switch policyID {
		case death.Known.ID:
			const text = "%s is also insured by policy %s, where the death is not on record. Record it there too."
			warnings = append(warnings, fmt.Sprintf(text, name, death.Lacking))
		case death.Lacking.ID:
			const text = "%s died on %s, according to policy %s. Record the death here too, or reverse it there."
			warnings = append(warnings, fmt.Sprintf(text, name, death.On, death.Known))
		}
	}
	return warnings
}
