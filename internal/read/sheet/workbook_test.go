package sheet

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"context"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// parts is the XML within each part of a workbook of one sheet.
type parts struct {
	index, styles, strings string
	beforeRows, rows       string
	afterRows              string
}

type zipped struct{ name, content string }

func zipOf(t testing.TB, files ...zipped) []byte {
	t.Helper()
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	for _, file := range files {
		part, err := archive.Create(file.name)
		require.NoError(t, err)
		_, err = io.WriteString(part, file.content)
		require.NoError(t, err)
	}
	require.NoError(t, archive.Close())
	return out.Bytes()
}

func (p parts) zip(t testing.TB) []byte {
	return zipOf(t,
		zipped{"xl/workbook.xml", `<workbook><sheets><sheet name="One" r:id="a"/></sheets>` + p.index + `</workbook>`},
		zipped{"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="a" Type="x/worksheet" Target="one.xml"/></Relationships>`},
		zipped{"xl/styles.xml", "<styleSheet>" + p.styles + "</styleSheet>"},
		zipped{"xl/sharedStrings.xml", "<sst>" + p.strings + "</sst>"},
		zipped{"xl/one.xml", "<worksheet>" + p.beforeRows + "<sheetData>" + p.rows + "</sheetData>" + p.afterRows + "</worksheet>"})
}

func (p parts) read(t *testing.T) []Row {
	t.Helper()
	book, err := Read(t.Context(), p.zip(t), Options{})
	require.NoError(t, err)
	return book.Sheets[0].Rows
}

const someStyles = `<numFmts><numFmt numFmtId="164" formatCode="0000000"/>
<numFmt numFmtId="165" formatCode="[Red]0.0&quot; days&quot;"/></numFmts>
<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
<cellXfs><xf numFmtId="0"/><xf numFmtId="9"/><xf numFmtId="15"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs>
<dxfs><dxf><numFmt numFmtId="164" formatCode="yyyy"/></dxf></dxfs>`

func TestACellHasItsTypeValueAndShownText(t *testing.T) {
	const shared = `<si><t>plain</t></si><si><r><t>Ri</t></r><r><t>ch_x000D_</t></r><rPh><t>guide</t></rPh></si>`
	for xml, want := range map[string]struct {
		kind         Type
		value, shown string
	}{
		`<c t="s"><v>1</v></c>`:                                 {Text, "Rich", "Rich"},
		`<c t="inlineStr"><is><t>2026122500000017</t></is></c>`: {Text, "2026122500000017", "2026122500000017"},
		`<c><v>3.4999999999999994E-4</v></c>`:                   {Number, "0.00035", "0.00035"},
		`<c><v>1.23456789012E+11</v></c>`:                       {Number, "123456789012", "123456789012"},
		`<c s="1"><v>2</v></c>`:                                 {Percent, "2", "200%"},
		`<c s="2"><v>25683</v></c>`:                             {Date, "25683", "25-Apr-70"},
		`<c s="2" t="d"><v>1970-04-25</v></c>`:                  {Date, "25683", "25-Apr-70"},
		`<c s="3"><v>4417</v></c>`:                              {Number, "4417", "0004417"},
		`<c s="4"><v>3</v></c>`:                                 {Number, "3", "3.0 days"},
		`<c t="b"><v>1</v></c>`:                                 {Boolean, "TRUE", "TRUE"},
		`<c t="e"><f>1/0</f><v>#DIV/0!</v></c>`:                 {Error, "#DIV/0!", "#DIV/0!"},
		`<c><f>1+1</f><v>2</v></c>`:                             {Number, "2", "2"},
		`<c><f>1+1</f><v/></c>`:                                 {Uncalculated, "", ""},
		`<c t="str"><f>"a"</f></c>`:                             {Uncalculated, "", ""},
		`<c t="str"><f>""</f><v></v></c>`:                       {Blank, "", ""},
	} {
		cell := parts{styles: someStyles, strings: shared, rows: "<row>" + xml + "<c><v>1</v></c></row>"}.read(t)[0].Cell(0)
		assert.Equal(t, want.kind, cell.Type, xml)
		assert.Equal(t, want.value, cell.Value, xml)
		assert.Equal(t, want.shown, cell.Shown(), xml)
	}
}

func TestAZeroThatStandsInForAFormulasValue(t *testing.T) {
	book := parts{rows: `<row><c><f>2*3</f><v>0</v></c><c><v>0</v></c></row>`}
	assert.Equal(t, Number, book.read(t)[0].Cell(0).Type)
	book.index = `<calcPr fullCalcOnLoad="1"/>`
	assert.Equal(t, Uncalculated, book.read(t)[0].Cell(0).Type)
	assert.Equal(t, Number, book.read(t)[0].Cell(1).Type)
}

func TestDatesCountedFrom1904(t *testing.T) {
	book := parts{index: `<workbookPr date1904="1"/><x15:workbookPr/>`, styles: someStyles}
	book.rows = `<row><c s="2"><v>24221.395833333333</v></c></row>`
	moment, ok := book.read(t)[0].Cell(0).Time()
	require.True(t, ok)
	assert.Equal(t, "1970-04-25 09:30:00", moment.Format(time.DateTime))
}

func TestMergedAndHiddenCells(t *testing.T) {
	rows := parts{
		beforeRows: `<cols><col min="3" max="3" hidden="1"/></cols>`,
		rows: `<row r="2"><c><v>7</v></c><c r="C2"><v>1</v></c></row><row r="3" hidden="1"><c><v>99</v></c><c r="C3"><v>2</v></c></row>` +
			`<row r="9" ht="0"><c><v>3</v></c></row>`,
		afterRows: `<mergeCells><mergeCell ref="A2:B3"/><mergeCell ref="A9:XFD1048576"/></mergeCells>`,
	}.read(t)
	require.Len(t, rows, 3)
	assert.Equal(t, []string{"7", "7", "2"}, rows[1].Values(), "what a merge covers is not what is shown")
	assert.Equal(t, []string{"3", "3", "3"}, rows[2].Values())
	assert.Equal(t, []Merge{MergeStart, MergedFromLeft, MergedFromAbove, NotMerged},
		[]Merge{rows[0].Cell(0).Merge, rows[0].Cell(1).Merge, rows[1].Cell(0).Merge, rows[1].Cell(2).Merge})
	assert.Equal(t, []bool{false, true, true, true}, []bool{rows[0].Cell(0).Hidden, rows[0].Cell(2).Hidden, rows[1].Hidden, rows[2].Hidden})
}

func TestADamagedWorkbookIsRefused(t *testing.T) {
	sound := parts{rows: `<row><c><v>1</v></c></row>`}.zip(t)
	for want, data := range map[string][]byte{
		"not a sound .xlsx workbook":       sound[:len(sound)/2],
		`sheet "One": cell A1 refers to a`: parts{rows: `<row><c t="s"><v>5</v></c></row>`}.zip(t),
		"row after row 2 is out of order":  parts{rows: `<row r="2"/><row r="2"/>`}.zip(t),
		"cells of row 1 are out of order":  parts{rows: `<row><c r="B1"/><c r="A1"/></row>`}.zip(t),
		"cut off":                          parts{rows: `<row><c><v>1</v></c>`}.zip(t),
		`sheet "Two" is missing`:           parts{index: `<sheet name="Two" r:id="b"/>`}.zip(t),
	} {
		_, err := Read(t.Context(), data, Options{})
		assert.ErrorContains(t, err, want)
	}
}

func TestASmallWorkbookCannotAskForMuchMemory(t *testing.T) {
	long := "<si><t>" + strings.Repeat("x", 30_000) + "</t></si>"
	for want, book := range map[string]parts{
		"2000000 texts":           {strings: strings.Repeat("<si/>", MaxCells+1)},
		"MiB of text in its cell": {strings: long, rows: strings.Repeat(`<row><c t="s"><v>0</v></c></row>`, 150_000)},
		"2000000 cells":           {rows: farRight(200)},
		"merged cells":            {rows: farRight(20), afterRows: `<mergeCell ref="A1:XFD20"/>`},
		"cell styles":             {styles: "<cellXfs>" + strings.Repeat("<xf/>", maxStyles+1) + "</cellXfs>"},
		"text in one cell":        {rows: `<row><c t="inlineStr"><is>` + strings.Repeat("<r><t>abcd</t></r>", 40_000) + `</is></c></row>`},
		"a tag or a text":         {rows: `<row x="` + strings.Repeat("x", 2<<20) + `"/>`},
		"attributes":              {rows: `<row` + strings.Repeat(` x=""`, 1000) + `/>`},
		"nested":                  {afterRows: strings.Repeat("<a>", 100)},
		"sheets":                  {index: strings.Repeat(`<sheet name="A" r:id="a"/>`, MaxSheets)},
	} {
		_, err := Read(t.Context(), book.zip(t), Options{})
		assert.ErrorContains(t, err, want)
		assert.ErrorContains(t, err, "limit")
	}
}

// farRight has one cell in the last column of each row.
func farRight(rows int) string {
	var xml strings.Builder
	for row := 1; row <= rows; row++ {
		xml.WriteString(`<row><c r="` + CellName(MaxColumns-1, row) + `"><v>1</v></c></row>`)
	}
	return xml.String()
}

// endsAfter is a context that ends once it has been asked a number of times.
type endsAfter struct {
	context.Context
	checks, asked int
}

func (c *endsAfter) Err() error {
	c.asked++
	if c.asked > c.checks {
		return context.Canceled
	}
	return nil
}

func TestReadingStopsPartWayWithItsContext(t *testing.T) {
	for _, data := range [][]byte{
		parts{rows: strings.Repeat(`<row><c><v>1</v></c></row>`, 20_000)}.zip(t), []byte(strings.Repeat("1,2\n", 20_000)),
	} {
		ctx := &endsAfter{Context: t.Context(), checks: 20}
		_, err := Read(ctx, data, Options{})
		assert.ErrorIs(t, err, context.Canceled)
		assert.Less(t, ctx.asked, 40)
	}
}

func FuzzWorksheet(f *testing.F) {
	const rows = `<row r="1"><c r="A1" s="3"><v>4417</v></c><c s="2"><f>1</f><v>25683.5</v></c></row><row><c t="s"><v>0</v></c></row>`
	f.Add(someStyles, rows, "A1:B2")
	f.Fuzz(func(t *testing.T, styles, rows, merge string) {
		data := parts{styles: styles, strings: "<si><t>a</t></si>", rows: rows, afterRows: `<mergeCell ref="` + merge + `"/>`}.zip(t)
		book, err := Read(t.Context(), data, Options{})
		if err != nil {
			return
		}
		for _, row := range book.Sheets[0].Rows {
			last := row.Cell(row.Width() - 1)
			require.NotEqual(t, Blank, last.Type)
			last.Shown()
		}
	})
}
