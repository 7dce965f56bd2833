package templates

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/pricing"
)

func TestOffersOnTwoLivesAreSummedUpLifeByLife(t *testing.T) {
	extra := []pricing.FlatExtra{{PerThousand: 2.5, Years: 5}}
	ratings := []pricing.Rating{
		{Percent: 200, Class: "nonsmoker", Second: &pricing.Rating{Percent: 100, FlatExtras: extra}},
		{Percent: 175, Class: "nonsmoker", Second: &pricing.Rating{Percent: 150}},
	}
	assert.Equal(t, "Table 3 to Table 4, nonsmoker", offeredOnLife(ratings, 0))
	assert.Equal(t, "Standard + $2.50/M for 5 yrs, or Table 2", offeredOnLife(ratings, 1))
}
