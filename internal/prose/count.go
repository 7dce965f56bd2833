package prose

import (
	"strings"

	"github.com/facdesk/facdesk/internal/money"
)

// Count writes a number of things, as in 1 case or 1,200 cases.
func Count(n int, thing string) string {
	stem, endsInY := strings.CutSuffix(thing, "y")
	switch {
	case n == 1:
	case endsInY && strings.TrimRight(stem, "aeiou") == stem:
		thing = stem + "ies"
	default:
		thing += "s"
	}
	return money.Grouped(float64(n), 0) + " " + thing
}
