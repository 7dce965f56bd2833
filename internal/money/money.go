// Package money holds booked amounts and writes figures for people to read.
package money

import (
	"math"
	"strconv"
	"strings"
)

// Dollars is a face, a limit or a cession: always whole.
type Dollars int64

// Max bounds every amount, so that a float64 holds it to a thousandth of a dollar.
const Max Dollars = 10_000_000_000

func (d Dollars) String() string { return Whole(float64(d)) }

// Whole writes an amount to the dollar, such as -$13,900.
func Whole(amount float64) string { return signed(Grouped(amount, 0)) }

// Exact writes an amount to the cent.
func Exact(amount float64) string { return signed(Grouped(amount, 2)) }

func signed(digits string) string {
	if rest, negative := strings.CutPrefix(digits, "-"); negative {
		return "-$" + rest
	}
	return "$" + digits
}

// Grouped writes a number with thousands separators, and never as minus zero.
func Grouped(value float64, decimals int) string {
	digits := strconv.FormatFloat(math.Abs(value), 'f', decimals, 64)
	whole, _, _ := strings.Cut(digits, ".")
	var out strings.Builder
	if value < 0 && strings.Trim(digits, "0.") != "" {
		out.WriteByte('-')
	}
	for i := range len(whole) {
		if i > 0 && (len(whole)-i)%3 == 0 {
			out.WriteByte(',')
		}
		out.WriteByte(whole[i])
	}
	out.WriteString(digits[len(whole):])
	return out.String()
}

// Plain writes a number with the decimals that it needs, dropping the noise of binary fractions.
func Plain(value float64) string {
	if value == math.Trunc(value) {
		return strconv.FormatFloat(value+0, 'f', 0, 64)
	}
	clean, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 12, 64), 64)
	return strconv.FormatFloat(clean, 'f', -1, 64)
}

// ToCent rounds projected dollars for reporting and ranking.
func ToCent(amount float64) float64 { return math.Round(amount*100)/100 + 0 }

// Cents is an amount as it is booked.
func Cents(amount float64) int64 { return int64(math.Round(amount * 100)) }
