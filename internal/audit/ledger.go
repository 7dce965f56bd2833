package audit

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"

	"github.com/facdesk/facdesk/internal/pricing"
)

// csvColumns has the asset share before the account, since programs may read the earlier columns by position.
var csvColumns = slices.Insert(slices.Clone(pricing.Columns),
	slices.IndexFunc(pricing.Columns, func(c pricing.Column) bool { return c.Name == "account_value" }),
	pricing.Column{Name: "asset_share", Of: (*pricing.LedgerYear).AssetShare})

// LedgerCSV writes a ledger per 1,000 issued, at full precision.
func LedgerCSV(w io.Writer, ledger *pricing.Ledger) error {
	header := []string{"year"}
	for _, column := range csvColumns {
		header = append(header, column.Name)
	}
	rows := [][]string{header}
	for i := range ledger.Years {
		row := []string{strconv.Itoa(i + 1)}
		for _, column := range csvColumns {
			row = append(row, exact(column.Of(&ledger.Years[i])))
		}
		rows = append(rows, row)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func exact(value float64) string { return strconv.FormatFloat(value+0, 'f', -1, 64) }
