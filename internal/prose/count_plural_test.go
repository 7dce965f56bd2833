package prose

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestCountSpellsThePluralOfAWordInY(t *testing.T) {
	assert.Equal(t, []string{"1 policy", "2 policies", "2 days"}, []string{Count(1, "policy"), Count(2, "policy"), Count(2, "day")})
}
