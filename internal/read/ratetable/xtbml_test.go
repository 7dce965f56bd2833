package ratetable

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func xtbmlOf(parts ...string) string {
	return "<XTbML><ContentClassification><TableName>Sample</TableName></ContentClassification>" + strings.Join(parts, "") + "</XTbML>"
}

func selectPart(caption string, first, second float64) string {
	return fmt.Sprintf(`<Table><MetaData><TableDescription>%s</TableDescription><AxisDef id="Age"/><AxisDef id="Duration"/></MetaData>`+
		`<Values><Axis t="60"><Axis><Y t="1">%g</Y><Y t="2">%g</Y></Axis></Axis></Values></Table>`, caption, first, second)
}

func ultimatePart(caption string, rate float64) string {
	return fmt.Sprintf(`<Table><MetaData><TableDescription>%s</TableDescription><AxisDef id="Age"/></MetaData>`+
		`<Values><Axis><Y t="62">%g</Y></Axis></Values></Table>`, caption, rate)
}

func TestXTbMLWithSeveralTables(t *testing.T) {
	two := sample(t, "xtbml-two-tables-in-one.xml")
	assert.Equal(t, ChooseTable, askedFor(t, two, Choices{}))
	assert.Equal(t, []float64{0.11, 0.08, 0.06}, path(tableIn(t, two, Choices{Table: "1"}), 40, 3))
	assert.Equal(t, []float64{0.09, 0.07, 0.05}, path(tableIn(t, two, Choices{Table: "By amount"}), 40, 3))

	male := selectPart("Male", 0.4, 0.5)
	female := selectPart("Female", 0.2, 0.3)
	pairs := xtbmlOf(male, ultimatePart("Male", 0.6), female, ultimatePart("Female", 0.35))
	assert.Equal(t, []float64{0.2, 0.3, 0.35}, path(tableIn(t, pairs, Choices{Table: "Female"}), 60, 3))
	shared := xtbmlOf(male, female, ultimatePart("All", 0.6))
	assert.Equal(t, []float64{0.4, 0.5, 0.6}, path(tableIn(t, shared, Choices{Table: "Male"}), 60, 3))
	unpaired := xtbmlOf(male, female, ultimatePart("Male", 0.6), ultimatePart("Female", 0.35))
	assert.Equal(t, []float64{0.2, 0.3, 0}, path(tableIn(t, unpaired, Choices{Table: "2"}), 60, 3), "she does not get his ultimate rates")

	byMonth := tablesIn(t, strings.Replace(two, `id="Duration"><AxisName>Duration`, `id="Month"><AxisName>Month`, 1))
	assert.ErrorContains(t, byMonth[0].Fault, "its axes are [Month]")
	assert.NoError(t, byMonth[1].Fault)
}

func TestASocietyExportWithSeveralTables(t *testing.T) {
	part := "\nTable # ,%d\nTable Description:,%s\n\"Row, Column (if applicable)->id:\",Duration\n\nRow\\Column,1\n1,%g\n2,0.05\n"
	export := "Table Name:,Sample lapses\nContent Type:,Termination Voluntary\n" +
		fmt.Sprintf(part, 1, "By policies", 0.11) + fmt.Sprintf(part, 2, "By amount", 0.09)
	table := tableIn(t, export, Choices{Table: "By amount"})
	assert.Equal(t, Description{Name: "Sample lapses, By amount", Content: Lapses, Unit: Probability}, table.Description)
	assert.Equal(t, []float64{0.09, 0.05}, path(table, 40, 2))
}

func TestAnUltimateTableOfOneDuration(t *testing.T) {
	text := sample(t, "xtbml-ultimate-with-one-duration.xml")
	nested := strings.Replace(text, `<Axis><Y t="62">0.0075</Y><Y t="63">0.0083</Y></Axis>`,
		`<Axis t="62"><Axis><Y t="3">0.0075</Y></Axis></Axis>`, 1)
	for _, text := range []string{text, nested} {
		table := tableIn(t, text, Choices{})
		assert.Equal(t, []float64{0.004, 0.0058, 0.0075}, path(table, 60, 3))
		assert.Equal(t, 0.0075, table.Rates.UltimateAt(62).Value)
		assert.Nil(t, table.Doubt)
		assert.Len(t, table.Assumptions, 1)
	}

	for name, byAttainedAge := range map[string]string{
		"ultimate ages start early": strings.Replace(text, `<Y t="62">`, `<Y t="60">0.0061</Y><Y t="61">0.0068</Y><Y t="62">`, 1),
		"first row is short":        strings.Replace(text, `<Y t="2">0.0058</Y>`, `<Y t="2"></Y>`, 1),
		"notation":                  strings.Replace(text, ">Select<", ">Select, values of q[x-t]+t<", 1),
		"rough join":                strings.NewReplacer("0.0075", "0.0090", "0.0083", "0.0101").Replace(text),
	} {
		doubt := tableIn(t, byAttainedAge, Choices{}).Doubt
		require.NotNil(t, doubt, name)
		assert.Equal(t, ChooseSelectAge, doubt.Choice, name)
		answered := tableIn(t, byAttainedAge, Choices{SelectAge: ByAttainedAge})
		assert.Nil(t, answered.Doubt, name)
		assert.Equal(t, []float64{0.004, 0.0064}, path(answered, 60, 2), name)
	}
}

func TestFactorsFiledAsMortality(t *testing.T) {
	factors := sample(t, "xtbml-factors-filed-as-mortality.xml")
	unnamed := strings.NewReplacer("improvement scale, adjustment factors", "table", ">Factors<", "><").Replace(factors)
	for text, want := range map[string]string{
		factors: "may be factors",
		unnamed: "may be factors",
		strings.ReplaceAll(unnamed, ">0.9", ">1.0"):  "may be factors",
		strings.ReplaceAll(unnamed, ">0.9", ">-0.0"): "below zero",
		strings.ReplaceAll(factors, ">0.9", ">0.01"): "speaks of factors",
	} {
		assert.Contains(t, strings.Join(tableIn(t, text, Choices{}).Notes, " "), want)
	}
	assert.Empty(t, tableIn(t, strings.ReplaceAll(unnamed, ">0.9", ">0.01"), Choices{}).Notes)
}
