package prose

import "github.com/facdesk/facdesk/internal/money"

// Count writes a number of things, as in 1 case or 1,200 cases.
func Count(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return money.Grouped(float64(n), 0) + " " + thing
}
