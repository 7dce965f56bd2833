package audit

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/facdesk/facdesk/internal/pricing"
)

// LedgerCSV writes a ledger per 1,000 issued, at full precision.
func LedgerCSV(w io.Writer, ledger *pricing.Ledger) error {
	header := []string{"year"}
	for _, column := range pricing.Columns {
		header = append(header, column.Name)
	}
	rows := [][]string{append(header, "asset_share")}
	for i := range ledger.Years {
		year := &ledger.Years[i]
		row := []string{strconv.Itoa(i + 1)}
		for _, column := range pricing.Columns {
			row = append(row, exact(column.Of(year)))
		}
		rows = append(rows, append(row, exact(year.AssetShare())))
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func exact(value float64) string { return strconv.FormatFloat(value+0, 'f', -1, 64) }
