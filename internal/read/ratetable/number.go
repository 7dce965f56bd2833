package ratetable

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// plainNumber reads digits with a point and an exponent, and none of the NaN, Inf or hexadecimal that ParseFloat would.
func plainNumber(text string) (float64, bool) {
	if text == "" || strings.Trim(text, "0123456789.eE+-") != "" {
		return 0, false
	}
	value, err := strconv.ParseFloat(text, 64)
	return value + 0, err == nil && !math.IsInf(value, 0)
}

var (
	decoration = strings.NewReplacer(
		"$", "", "€", "", "£", "", "¥", "", "USD", "", "EUR", "",
		"%", "", "‰", "",
		"\u00a0", "", "\u202f", "", "'", "",
		"−", "-",
	)
	spaceGroups = regexp.MustCompile(`^\d{1,3}( \d{3})+([.,]\d+)?$`)
	pointGroups = regexp.MustCompile(`^-?[1-9]\d{0,2}(\.\d{3})+(,\d+)?$`)
	commaGroups = regexp.MustCompile(`^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)
)

// readings gives a cell's value with a decimal point and with a decimal comma, or NaN where it has none.
func readings(cell string) (withPoint, withComma float64) {
	read := func(digits string) float64 {
		if value, ok := plainNumber(digits); ok {
			return value
		}
		return math.NaN()
	}
	if _, plain := plainNumber(cell); !plain {
		cell = strings.TrimSpace(decoration.Replace(cell))
		if spaceGroups.MatchString(cell) {
			cell = strings.ReplaceAll(cell, " ", "")
		}
	}
	withPoint = read(cell)
	withComma = math.NaN()
	point := strings.IndexByte(cell, '.')
	comma := strings.IndexByte(cell, ',')
	if comma >= 0 && commaGroups.MatchString(cell) {
		withPoint = read(strings.ReplaceAll(cell, ",", ""))
	}
	if point < 0 || (point <= 4 && cell[0] != '0' && pointGroups.MatchString(cell)) {
		withComma = read(strings.Replace(strings.ReplaceAll(cell, ".", ""), ",", ".", 1))
	}
	return withPoint, withComma
}

// maxNumberBytes has room for any float written out in full.
const maxNumberBytes = 400

func isNumber(cell string) bool {
	if len(cell) > maxNumberBytes {
		return false
	}
	if _, ok := plainNumber(cell); ok || !strings.ContainsAny(cell, "0123456789") {
		return ok
	}
	withPoint, withComma := readings(cell)
	return !math.IsNaN(withPoint) || !math.IsNaN(withComma)
}

// isBlank takes the usual marks for no rate as missing, never as zero.
func isBlank(cell string) bool {
	switch strings.ToLower(cell) {
	case "", "-", "--", "–", "—", ".", "n/a", "na", "n.a.", "null":
		return true
	}
	return false
}

// numbers reads a sheet's figures. Only a cell such as 1,250 depends on which decimal mark the sheet uses.
type numbers struct {
	decimal Decimal
}

func numbersOf(sheet *Sheet, chosen Decimal) numbers {
	if chosen != "" {
		return numbers{chosen}
	}
	var points, commas int
	for _, row := range sheet.Rows {
		for column, cell := range row.Cells {
			if points >= 100 && commas == 0 {
				return numbers{DecimalPoint}
			}
			if !strings.ContainsAny(cell, ".,") {
				continue
			}
			if row.stored(column).IsNumeric() {
				continue // a stored number says nothing of how the text beside it was typed
			}
			switch withPoint, withComma := readings(cell); {
			case math.IsNaN(withComma) && !math.IsNaN(withPoint):
				points++
			case math.IsNaN(withPoint) && !math.IsNaN(withComma):
				commas++
			}
		}
	}
	switch {
	case points > 0 && commas == 0:
		return numbers{DecimalPoint}
	case commas > 0 && points == 0:
		return numbers{DecimalComma}
	}
	return numbers{}
}

func (n numbers) read(sheet *Sheet, row Row, column int) (float64, error) {
	if err := sheet.unreadable(row, column); err != nil {
		return 0, err
	}
	cell := row.Cell(column)
	if value, ok := plainNumber(cell); ok && (n.decimal != DecimalComma || row.stored(column).IsNumeric()) {
		return value, nil
	}
	switch withPoint, withComma := readings(cell); {
	case math.IsNaN(withPoint) && math.IsNaN(withComma):
		return 0, sheet.fault(row, column, "%.40q is not a number", cell)
	case math.IsNaN(withComma):
		return withPoint, nil
	case math.IsNaN(withPoint), n.decimal == DecimalComma:
		return withComma, nil
	case n.decimal == DecimalPoint, !strings.Contains(cell, ","):
		return withPoint, nil
	case sheet.commaLikely:
		return withComma, nil
	default:
		return 0, &Question{ChooseDecimal, fmt.Sprintf("%v. Is the decimal mark a point or a comma?",
			sheet.fault(row, column, "%q may be %g or %g", cell, withPoint, withComma))}
	}
}
