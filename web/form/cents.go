package form

import (
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// Cents is an amount that is typed in dollars, and held to the cent.
var Cents = Codec[int64]{
	Read: func(text string) (int64, error) {
		dollars, err := typed.Amount(text)
		return money.Cents(dollars), err
	},
	Write: func(cents int64) string { return money.Exact(float64(cents) / 100) },
}
