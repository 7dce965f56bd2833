package audit

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

func TestAnOverrideSaysWhatTheCustomerAndTheAgentGet(t *testing.T) {
	four := &placement.Placement{IssueRating: pricing.Rating{Percent: 200}, FirstYearPremium: 4000}
	six := &placement.Placement{IssueRating: pricing.Rating{Percent: 250}, FirstYearPremium: 5000.5, ReducedCommission: true}
	assert.Equal(t, "The customer gets Table 6 instead of Table 4, and pays $1,000.50 more in the first year. "+
		"The agent is on reduced commission instead of full.", overrideEffects(six, four))
	assert.Equal(t, "The customer gets Table 4 instead of Table 6, and pays $1,000.50 less in the first year. "+
		"The agent is on full commission instead of reduced.", overrideEffects(four, six))
	assert.Equal(t, "The customer gets the recommended rating, and pays the same in the first year. "+
		"The agent is on full commission, as recommended.", overrideEffects(four, four))
}
