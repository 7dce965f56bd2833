package casefile

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/billcheck"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/sheet"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// BillOptions settle what a billing file leaves open.
type BillOptions struct {
	Columns BillColumns
	// Reinsurer is the one that a file with no such column is for.
	Reinsurer string
	DateOrder DateOrder
}

// Read gives the lines. A fault within one stays with that line.
func (b *BillSheet) Read(ctx context.Context, act desk.Act, options BillOptions) (billcheck.Bill, error) {
	var bill billcheck.Bill
	if ps := options.Columns.Problems(options.Reinsurer != ""); len(ps) > 0 {
		return bill, ps
	}
	contents := &Contents{}
	tables, err := b.tables(contents, options.Columns)
	if err != nil {
		return bill, err
	}
	totals := 0
	err = contents.visitRows(ctx, tables, act, options.DateOrder, func(r *cellReader) {
		if r.isTotal() {
			totals++
			return
		}
		bill.Lines = append(bill.Lines, r.readBillLine(options.Reinsurer))
	})
	if err != nil {
		return bill, err
	}
	if len(bill.Lines) == 0 {
		return bill, field.Refuse("", "It has no lines below its headings.")
	}
	if totals > 0 {
		contents.note("The desk left out %s of totals.", prose.Count(totals, "row"))
	}
	bill.Notes = append(contents.Notes, b.describe(options.Columns))
	return bill, nil
}

var saysTotal = regexp.MustCompile(`(?i)\b(sub)?totals?\b`)

// isTotal is true of a row that says so, and has no policy number.
func (r *cellReader) isTotal() bool {
	policy := r.find("policy").Value
	return (policy == "" || saysTotal.MatchString(policy)) && slices.ContainsFunc(r.cells.Values(), saysTotal.MatchString)
}

func (r *cellReader) readBillLine(soleReinsurer string) billcheck.Line {
	line := billcheck.Line{
		Place:         strings.TrimPrefix(r.Place, Bill.Name+", "),
		PolicyNumber:  required(r, "policy", r.identifier),
		ReinsurerName: soleReinsurer,
		Due:           optional(r, "due", r.date),
		Year:          optional(r, "year", r.policyYear),
		NetCents:      required(r, "net", r.signedCents),
	}
	if soleReinsurer == "" {
		line.ReinsurerName = required(r, "reinsurer", r.words)
	}
	if r.blank("due") && r.blank("year") {
		r.Problems.Add("", "It has neither a due date nor a policy year.")
	}
	if r.table.book.Separator != 0 {
		r.checkWidth()
	}
	line.Problem = strings.ReplaceAll(r.Explain(r.Problems), "\n", ". ")

	// The rest only help to find a cause, so one that cannot be read does not keep the net from being checked.
	line.Automatic = ifReadable(r, "basis", isAutomatic)
	line.StandardCents = ifReadable(r, "standard", r.signedCents)
	line.TableExtraCents = ifReadable(r, "table_extra", r.signedCents)
	line.FlatExtraCents = ifReadable(r, "flat_extra", r.signedCents)
	line.AllowanceCents = ifReadable(r, "allowance", r.signedCents)
	line.FeeCents = ifReadable(r, "fee", r.signedCents)
	line.AtRisk = ifReadable(r, "at_risk", r.amount)
	line.Rating = optional(r, "rating", r.words)
	line.Class = optional(r, "class", r.words)
	return line
}

func ifReadable[T any](r *cellReader, name string, read func(cell) (T, error)) *T {
	return optional(r, name, func(c cell) (*T, error) {
		value, err := read(c)
		return &value, err
	})
}

func (r *cellReader) policyYear(c cell) (int, error) {
	year, err := typed.Whole(c.Value)
	if err != nil || year < 1 || year > pricing.MaxYears {
		return 0, fmt.Errorf("must count from 1, for the policy's first year, and not be %.30q", c.Value)
	}
	return year, nil
}

// negativeAmount has the ways in which ledgers write one: -5, $-5, (5), 5- and 5 CR.
var negativeAmount = regexp.MustCompile(`(?i)^(?:\$ ?)?(?:[-−–] ?(.*\d.*)|\((.*\d.*)\)|(.*\d) ?(?:-|cr))$`)

func (r *cellReader) signedCents(c cell) (int64, error) {
	if c.Merge == sheet.MergedFromAbove {
		return 0, fmt.Errorf("cell %s is merged with the row above", c.address)
	}
	sign := 1.0
	if match := negativeAmount.FindStringSubmatch(c.Value); match != nil && c.Type == sheet.Text {
		sign = -1
		c.Value = strings.TrimSpace(cmp.Or(match[1:]...))
	}
	dollars, err := r.exactAmount(c)
	if err == nil && math.Abs(dollars) > float64(money.Max) {
		return 0, fmt.Errorf("is above the limit of %s", money.Max)
	}
	return int64(math.Round(sign * dollars * 100)), err
}
