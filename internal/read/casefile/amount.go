package casefile

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/read/sheet"
	"github.com/facdesk/facdesk/internal/read/typed"
)

var (
	// accountingZero is how the Accounting format shows nothing.
	accountingZero = regexp.MustCompile(`^\$? ?[-–—]$`)
	withExponent   = regexp.MustCompile(`^\d(\.\d+)?[eE]\+?\d{1,2}$`)
	// pointsAndComma is 2.000.000 or 250.000,00, which cannot be read another way.
	pointsAndComma = regexp.MustCompile(`^\$? ?[1-9]\d{0,2}((\.\d{3}){2,}(,\d\d?)?|\.\d{3},\d\d?) ?\$?$`)
	commaCents     = regexp.MustCompile(`^\$? ?[\d ]+,\d\d? ?\$?$`)
)

// leastRounded is the smallest amount whose fraction is taken for cents. Below it, 2.5 is more likely millions, and 0.5 a share.
const leastRounded = 100

// amount reads dollars as an extract from another system has them, to the nearest dollar.
func (r *cellReader) amount(c cell) (money.Dollars, error) {
	if c.Merge == sheet.MergedFromAbove {
		return 0, fmt.Errorf("cell %s is merged with the row above, so %.30s may be each row's amount or their total. Unmerge them",
			c.address, c.Shown())
	}
	exact, err := r.exactAmount(c)
	if err != nil {
		return 0, err
	}
	if exact < 0 || exact > float64(money.Max) {
		return 0, fmt.Errorf("must be from $0 to %s, not %.30s", money.Max, c.Value)
	}
	dollars := money.Dollars(math.Round(exact))
	if math.Abs(exact-float64(dollars)) < 1e-4 {
		return dollars, nil
	}
	if exact < leastRounded {
		return 0, fmt.Errorf("%.30s is too small to be an amount with cents. Write it in dollars, like 2,500,000 or $2.5M", c.Value)
	}
	r.note("%s, %.30s, is rounded to %s.", c.title, c.Value, dollars)
	return dollars, nil
}

func (r *cellReader) exactAmount(c cell) (float64, error) {
	text := c.Value
	switch {
	case c.Type == sheet.Percent, c.Type == sheet.Date:
		return 0, fmt.Errorf("cell %s shows %.30s, which is not an amount in dollars", c.address, c.Shown())
	case c.Type == sheet.Number:
		return storedAmount(c)
	case accountingZero.MatchString(text):
		r.note("%s, %q, is read as $0.", c.title, text)
		return 0, nil
	case withExponent.MatchString(text):
		exact, err := strconv.ParseFloat(text, 64)
		r.note("%s, %.30s, is read as $%.0f. A spreadsheet may have rounded it to write it so.", c.title, text, exact)
		return exact, err
	case pointsAndComma.MatchString(text), r.table.book.Separator == ';' && commaCents.MatchString(text):
		text = strings.NewReplacer(".", "", ",", ".").Replace(text)
	}
	return typed.Amount(text)
}

// storedAmount refuses a 2 that its format dresses as $2M.
func storedAmount(c cell) (float64, error) {
	shown := c.Shown()
	if asShown, err := typed.Amount(shown); err == nil && c.Number() > 0 && asShown >= 500*c.Number() {
		return 0, fmt.Errorf("cell %s shows %.30s but stores %s. Type the whole amount", c.address, shown, c.Value)
	}
	return c.Number(), nil
}
