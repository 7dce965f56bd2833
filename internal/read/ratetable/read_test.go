package ratetable

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"
)

const cleanGrid = "Issue age,1,2,Ultimate,Attained age\n40,1.1,1.3,1.5,42\n41,1.2,1.4,1.6,43\n42,1.3,1.5,1.7,44\n"

const smallXTbML = `<XTbML><ContentClassification><TableName>Sample</TableName></ContentClassification><Table><MetaData>
<AxisDef id="Age"><AxisName>Age</AxisName></AxisDef></MetaData>` +
	`<Values><Axis><Y t="40">0.001</Y><Y t="41"></Y><Y t="42">0.002</Y></Axis></Values></Table></XTbML>`

func TestAnOrdinaryFileReadsAsTheCleanOne(t *testing.T) {
	want, err := ReadTable(t.Context(), []byte(cleanGrid), Choices{})
	require.NoError(t, err)
	require.Equal(t, 9, want.Rates.Count())
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(cleanGrid, ",", "\t"))
	require.NoError(t, err)
	lines := strings.SplitAfter(cleanGrid, "\n")
	for name, text := range map[string]string{
		"pasted":         strings.ReplaceAll(cleanGrid, ",", "\t"),
		"decimal commas": strings.NewReplacer(",", ";", ".", ",").Replace(cleanGrid),
		"old line ends":  strings.ReplaceAll(cleanGrid, "\n", "\r"),
		"UTF-16":         utf16,
		"titles, notes":  "Sample Re\nSchedule B, per 1,000\n\n" + cleanGrid + "\nRates are not guaranteed.\n",
		"empty column":   "," + strings.ReplaceAll(cleanGrid, "\n", "\n,"),
		"page break":     lines[0] + lines[1] + "\n" + lines[0] + lines[2] + lines[3],
		"any order":      lines[0] + lines[3] + lines[1] + lines[2],
		"currency":       strings.ReplaceAll(cleanGrid, ",1.", ",$1."),
		"other headings": "Age,Yr 1,Yr 2,3+\n40,1.1,1.3,1.5\n41,1.2,1.4,1.6\n42,1.3,1.5,1.7\n",
		"full width":     strings.ReplaceAll(cleanGrid, "1", "１"),
		"its own output": csvOf(t, want),
	} {
		got, err := ReadTable(t.Context(), []byte(text), Choices{})
		if assert.NoError(t, err, name) {
			assert.Equal(t, want.Rates, got.Rates, name)
		}
	}
}

func csvOf(t testing.TB, table *Table) string {
	var out strings.Builder
	require.NoError(t, table.Rates.WriteCSV(&out))
	return out.String()
}

func TestABlankIsMissingNotZero(t *testing.T) {
	for _, text := range []string{"Age,Rate\n40,0.001\n41,\n42,0.002\n", smallXTbML} {
		table, err := ReadTable(t.Context(), []byte(text), Choices{})
		require.NoError(t, err)
		assert.Equal(t, []Rate{{0.001, true}, {}, {0.002, true}}, table.Rates.Path(40, 3))
		assert.Contains(t, strings.Join(table.Rates.Warnings(), " "), "Gap")
	}
}

func TestAWorkbookGivesStoredValuesNotShownOnes(t *testing.T) {
	book := excelize.NewFile()
	for row, cells := range [][]any{{"Age", "Rate"}, {40, 0.00035}, {41, 0.85}} {
		require.NoError(t, book.SetSheetRow("Sheet1", fmt.Sprintf("A%d", row+1), &cells))
	}
	for cell, format := range map[string]string{"B2": "0.000", "B3": "0%"} {
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
		require.NoError(t, err)
		require.NoError(t, book.SetCellStyle("Sheet1", cell, cell, style))
	}
	data, err := book.WriteToBuffer()
	require.NoError(t, err)
	table, err := ReadTable(t.Context(), data.Bytes(), Choices{})
	require.NoError(t, err)
	assert.Equal(t, []Rate{{0.00035, true}, {0.85, true}}, table.Rates.Path(40, 2))
}

func TestAFaultNamesItsPlace(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	part, err := archive.Create("xl/worksheets/sheet1.xml")
	require.NoError(t, err)
	_, err = part.Write(make([]byte, MaxUnzippedBytes+1))
	require.NoError(t, err)
	require.NoError(t, archive.Close())

	for text, want := range map[string]string{
		strings.Replace(cleanGrid, "1.4", "1.4x", 1):     "C3",
		strings.Replace(cleanGrid, "age,1,", "age,,", 1): "B2: has a figure, but its column has no heading",
		"Age,Rate\n40,0.001\n41,0.002\n40,0.003\n":       "twice",
		"": "empty",
		"<XTbML>" + strings.Repeat("<a>", MaxXMLDepth+1): "limit",
		strings.Repeat("1,2\n", MaxCells/2+1):            "limit",
		strings.Repeat("x", MaxFileBytes+1):              "limit",
		bomb.String():                                    "limit",
	} {
		_, err := ReadTable(t.Context(), []byte(text), Choices{})
		assert.ErrorContains(t, err, want, "%.40q", text)
	}
}

// workbookOf has 2,500 rates on each sheet.
func workbookOf(t testing.TB, sheets, ages int) []byte {
	book := excelize.NewFile()
	for sheet := range sheets {
		name := fmt.Sprintf("Sheet%d", sheet+1)
		_, err := book.NewSheet(name)
		require.NoError(t, err)
		stream, err := book.NewStreamWriter(name)
		require.NoError(t, err)
		for row := range ages + 1 {
			cells := []any{row - 1}
			for year := 1; year <= 25; year++ {
				cells = append(cells, float64(100+row*7+year*3+sheet)/1e5)
				if row == 0 {
					cells[0] = "Issue age"
					cells[year] = year
				}
			}
			require.NoError(t, stream.SetRow(fmt.Sprintf("A%d", row+1), cells))
		}
		require.NoError(t, stream.Flush())
	}
	data, err := book.WriteToBuffer()
	require.NoError(t, err)
	return data.Bytes()
}

func checkReading(t *testing.T, data []byte) {
	file, err := ReadFile(t.Context(), data, Choices{})
	if err != nil {
		return
	}
	for _, table := range file.Tables {
		if table.Fault == nil {
			table.Rates.Warnings()
			again, err := ReadTable(t.Context(), []byte(csvOf(t, table)), Choices{Decimal: DecimalPoint})
			require.NoError(t, err)
			require.Equal(t, csvOf(t, table), csvOf(t, again))
		}
	}
}

func FuzzText(f *testing.F) {
	for _, seed := range []string{
		cleanGrid,
		"sex;age;year;rate\nM;40;1;1,5\nF;40;1;1,2\n",
		"Year\tA\tB\n1\t5%\t6%\n2\t4%\t5%\n",
		"kind,age,year,rate\nselect,1,1,2\nultimate,2,,3\n",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(checkReading)
}

func FuzzXTbML(f *testing.F) {
	f.Add([]byte(smallXTbML))
	f.Add([]byte(`<XTbML><Table><MetaData><ScalingFactor>0</ScalingFactor><AxisDef id="Age"/><AxisDef id="Duration"/></MetaData>` +
		`<Values><Axis t="40"><Axis><Y t="1">0.1</Y><Y t="2">0.2</Y></Axis></Axis></Values></Table></XTbML>`))
	f.Fuzz(checkReading)
}

// FuzzWorkbook changes a sheet's XML, since changing the zipped bytes would only ever break a checksum.
func FuzzWorkbook(f *testing.F) {
	book := workbookOf(f, 1, 2)
	source, err := zip.NewReader(bytes.NewReader(book), int64(len(book)))
	require.NoError(f, err)
	f.Add([]byte(`<worksheet><sheetData><row r="1"><c r="A1" t="inlineStr"><is><t>Age</t></is></c><c r="B1" t="str"><v>Rate</v></c></row>` +
		`<row r="2"><c r="A2"><v>40</v></c><c r="B2"><v>0.1</v></c></row>` +
		`<row r="3"><c r="A3"><v>41</v></c><c r="B3" t="s"><v>0</v></c></row></sheetData>` +
		`<mergeCells><mergeCell ref="A1:B1"/></mergeCells></worksheet>`))
	f.Fuzz(func(t *testing.T, sheet []byte) {
		var out bytes.Buffer
		archive := zip.NewWriter(&out)
		for _, file := range source.File {
			if file.Name != "xl/worksheets/sheet1.xml" {
				require.NoError(t, archive.Copy(file))
			}
		}
		part, err := archive.CreateHeader(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml"})
		require.NoError(t, err)
		_, err = part.Write(sheet)
		require.NoError(t, err)
		require.NoError(t, archive.Close())
		checkReading(t, out.Bytes())
	})
}

// BenchmarkWorkbook reads every table and finds its warnings, as the preview does.
func BenchmarkWorkbook(b *testing.B) {
	for _, sheets := range []int{40, 400} {
		b.Run(fmt.Sprintf("%d_rates", sheets*2500), func(b *testing.B) {
			data := workbookOf(b, sheets, 100)
			b.ReportAllocs()
			for b.Loop() {
				file, err := ReadFile(b.Context(), data, Choices{})
				require.NoError(b, err)
				count := 0
				for _, table := range file.Tables {
					table.Rates.Warnings()
					count += table.Rates.Count()
				}
				require.Equal(b, sheets*2500, count)
			}
		})
	}
}

func TestLikelySlipsAreWarnedOf(t *testing.T) {
	for text, want := range map[string]string{
		"Age,Rate\n40,1.2\n41,13\n42,1.4\n43,1.5\n": "Spike at age 41 (13, between 1.2 and 1.4).",
		"Age,Rate\n40,1.2\n41,1.3\n42,150\n":        "Sudden step at age 42 (150, after 1.3).",
		"Age,Rate\n40,1.2\n41,1.3\n42,14\n43,15\n":  "Sudden step at age 42 (14, after 1.3).",
		"Age,1,2\n40,.5,.6\n41,0,0\n":               "A rate of zero, which is free and not missing, at issue age 41, year 2.",
		"Age,Rate\n30-34,1.4\n35+,1.9\n":            `"35+" is read as age 35 alone, so later ages have no rate.`,
		"Monthly rates\nAge,Rate\n40,.1\n41,.11\n":  "The file speaks of monthly rates",
		"Issue age,Rate\n40,1.2\n41,1.3\n":          "There is one rate for each issue age.",
	} {
		table, err := ReadTable(t.Context(), []byte(text), Choices{})
		require.NoError(t, err)
		warnings := append(table.Notes, table.Rates.Warnings()...)
		require.Len(t, warnings, 1, text)
		assert.Contains(t, warnings[0], want)
	}
}

func TestTwoTablesUnderOneRowOfHeadings(t *testing.T) {
	const bothSexes = "Male\nAge,1,2\n40,.5,.6\n41,.55,.66\nFemale\n40,.4,.5\n41,.45,.56\n"
	female, err := ReadTable(t.Context(), []byte(bothSexes), Choices{Table: "Female"})
	require.NoError(t, err)
	assert.Equal(t, []Rate{{0.45, true}, {0.56, true}}, female.Rates.Path(41, 2))
}

func TestOneRateARowInAnyOrderOfColumns(t *testing.T) {
	table, err := ReadTable(t.Context(), []byte("origin,rate,year,age,sex\nsourced,0.1,1,35,M\nnoted,0.2,2,35,m\n"), Choices{})
	require.NoError(t, err)
	assert.Equal(t, []Rate{{0.1, true}, {0.2, true}}, table.Rates.Path(35, 2))
}
