package ratetable

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestLongCaptionsThatDifferInTheMiddle(t *testing.T) {
	const caption = "Sample study of how long invented policies stay in force, all plans and all sizes together, %s, " +
		"counted from the first policy year to the thirtieth, with no smoothing"
	text := xtbmlOf(ultimatePart(fmt.Sprintf(caption, "by policies"), 0.1), ultimatePart(fmt.Sprintf(caption, "by face amount"), 0.2))
	assert.Equal(t, []string{"Sample, policies", "Sample, face amount"}, namesIn(t, text))
}

func TestAUKFileIsNotTakenForIssueAgesUnsaid(t *testing.T) {
	british := strings.Replace(selectPart("Select", 0.004, 0.005), "<MetaData>", "<MetaData><Nation>United Kingdom</Nation>", 1)
	ultimate := ultimatePart("Ultimate", 0.006)
	assert.Len(t, tableIn(t, xtbmlOf(british, ultimate), Choices{}).Assumptions, 1)
	assert.Empty(t, tableIn(t, xtbmlOf(selectPart("Select", 0.004, 0.005), ultimate), Choices{}).Assumptions)

	doubt := tableIn(t, xtbmlOf(british, strings.Replace(ultimate, `t="62"`, `t="60"`, 1)), Choices{}).Doubt
	require.NotNil(t, doubt)
	assert.Equal(t, ChooseSelectAge, doubt.Choice)
}

func TestAUKExportWithItsUltimateRatesUnderOneDuration(t *testing.T) {
	const part = "\nTable # ,%d\nNation:,United Kingdom\n\"Row, Column (if applicable)->id:\",Age,Duration\n\nRow\\Column,%s\n"
	export := "Table Name:,Sample\n" + fmt.Sprintf(part, 1, "1,2\n60,0.004,0.005") + fmt.Sprintf(part, 2, "3\n62,0.006\n63,0.007")
	table := tableIn(t, export, Choices{})
	assert.Equal(t, []float64{0.004, 0.005, 0.006, 0.007}, path(table, 60, 4))
	assert.Len(t, table.Assumptions, 1)
}

func TestTheEndOfADiagonalRaisesTheQuestion(t *testing.T) {
	const rates = ",1,2\n60,0.004,0.005\n61,0.005,0.006\n62,,0.007\n"
	doubt := tableIn(t, "Age"+rates, Choices{}).Doubt
	require.NotNil(t, doubt)
	assert.Equal(t, ChooseSelectAge, doubt.Choice)
	assert.Equal(t, []float64{0.005, 0.007}, path(tableIn(t, "Age"+rates, Choices{SelectAge: ByAttainedAge}), 61, 2))
	assert.Nil(t, tableIn(t, "Issue age"+rates, Choices{}).Doubt)
}

func TestASelectPeriodOfOneYear(t *testing.T) {
	const part = `<Table><MetaData><AxisDef id="Age"/><AxisDef id="Duration"><MinScaleValue>%[1]d</MinScaleValue>` +
		`<MaxScaleValue>%[1]d</MaxScaleValue></AxisDef></MetaData><Values><Axis><Y t="%d">%g</Y></Axis></Values></Table>`
	table := tableIn(t, xtbmlOf(fmt.Sprintf(part, 1, 60, 0.004), fmt.Sprintf(part, 2, 61, 0.005)), Choices{})
	assert.Equal(t, []float64{0.004, 0.005}, path(table, 60, 2))
}
