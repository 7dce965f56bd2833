package casefile

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/desk"
)

func TestABillsAmountsAreReadAsLedgersWriteThem(t *testing.T) {
	text := "Billing for June;Reinsurer;\nPolicy;Reinsurer;Duration;Net premium;Fee\n"
	amounts := []string{"1,234.50", "1.234,50", "1234,5", "(1,234.50)", "$ (1234.50)", "-$1,234.50", "1234.50-", "1,234.50 CR", "$ -"}
	for _, amount := range amounts {
		text += "P-1;Elm;2;" + amount + ";n/a\n"
	}
	text += "P-1;Elm;2026;1.234\n;Elm total;;0\n"
	file, err := OpenBill(t.Context(), []byte(text))
	require.NoError(t, err)
	bill, err := file.Read(t.Context(), desk.Act{}, BillOptions{Columns: file.Recognised()})
	require.NoError(t, err)
	require.Len(t, bill.Lines, len(amounts)+1)
	for i, want := range []int64{123450, 123450, 123450, -123450, -123450, -123450, -123450, -123450, 0} {
		assert.Equal(t, want, bill.Lines[i].NetCents, amounts[i])
		assert.Empty(t, bill.Lines[i].Problem, amounts[i])
		assert.Nil(t, bill.Lines[i].FeeCents)
	}
	doubtful := bill.Lines[len(amounts)]
	assert.Equal(t, "row 12", doubtful.Place)
	assert.Contains(t, doubtful.Problem, "must count from 1")
	assert.Contains(t, doubtful.Problem, "could be read two ways")
}
