package sheet

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"
)

var byWidth = Options{Fits: func(row Row) bool { return row.Width() > 1 }}

func TestTextInAnyEncodingWithAnySeparator(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String("a\tb\r\nJosé\t2\r\n")
	require.NoError(t, err)
	for _, text := range []string{"a,b\nJosé,2", "\ufeffa;b\r\nJose\u0301;２\r\n\x1a", "a|b\rJos\xe9 | 2\r", utf16} {
		book, err := Read(t.Context(), []byte(text), byWidth)
		require.NoError(t, err, text)
		rows := book.Sheets[0].Rows
		require.Len(t, rows, 2, text)
		assert.Equal(t, []string{"a", "b"}, rows[0].Values(), text)
		assert.Equal(t, []string{"José", "2"}, rows[1].Values(), text)
	}
}

func TestRowsAreNumberedAsInASpreadsheet(t *testing.T) {
	text := "\na,b\n\"one\n\nthree\",x\n\n,\n" + strings.Repeat("y", 10_000) + ",z\nlast,row"
	for _, text := range []string{text, strings.ReplaceAll(text, "\n", "\r\n")} {
		book, err := Read(t.Context(), []byte(text), byWidth)
		require.NoError(t, err)
		var numbers []int
		for _, row := range book.Sheets[0].Rows {
			numbers = append(numbers, row.Number)
		}
		assert.Equal(t, []int{2, 3, 6, 7}, numbers)
	}
}

func TestAStrayQuotationMarkHidesNoRows(t *testing.T) {
	for name, rows := range map[string]string{
		"never closed":          "P1,Ann,F,\"note\nP2,Bea,F,none\n",
		"closed by a later one": "P1,Ann,F,\"note\nP2,\"Sample, Bea\",F,none\n",
		"two ditto marks":       "P1,Ann,F,\"\nP2,Bea,F,\"\n",
		"among figures":         "40,\"1.1\n41,1.2\"\n",
	} {
		_, err := Read(t.Context(), []byte("a,b,c,d\n"+rows), byWidth)
		assert.ErrorContains(t, err, "row 2 opens a quotation mark", name)
	}
	book, err := Read(t.Context(), []byte("a,b,c,d\nP1,Ann \"Nan\",F,\"5'6\"\",\nwell, mostly\"\n"), byWidth)
	require.NoError(t, err)
	assert.Equal(t, []string{"P1", `Ann "Nan"`, "F", "5'6\",\nwell, mostly"}, book.Sheets[0].Rows[1].Values())
}

func TestOtherFormatsAreNamed(t *testing.T) {
	locked := excelize.NewFile()
	var withPassword strings.Builder
	require.NoError(t, locked.Write(&withPassword, excelize.Options{Password: "sample"}))
	for want, data := range map[string][]byte{
		"a workbook with a password: open it in Excel": []byte(withPassword.String()),
		"an old .xls workbook: open it":                []byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1W\x00o\x00r\x00k\x00b\x00o\x00o\x00k\x00"),
		".xlsb":                                        zipOf(t, zipped{"xl/workbook.bin", ""}),
		".ods":                                         zipOf(t, zipped{"content.xml", "<a/>"}),
		".numbers":                                     zipOf(t, zipped{"Index/Document.iwa", ""}),
		"a Word document":                              zipOf(t, zipped{"word/document.xml", "<a/>"}),
		"a zip archive":                                zipOf(t, zipped{"rates.csv", "a,b"}),
		"a PDF":                                        []byte("%PDF-1.7"),
		"a picture":                                    []byte("\x89PNG\r\n"),
		"a web page":                                   []byte("\n<html><table><tr><td>1</td></tr></table></html>"),
		"an Excel 2003 XML":                            []byte(`<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"/>`),
		"not text or an .xlsx":                         []byte("\x01\x02\x03\x04\x00\x05"),
		"empty":                                        []byte(" \n\n"),
		"row 1 is longer than":                         []byte(strings.Repeat("x", 2<<20)),
		"MB of memory":                                 []byte(strings.Repeat("x\n", 1_000_000)),
	} {
		_, err := Read(t.Context(), data, byWidth)
		assert.ErrorContains(t, err, want)
	}
}

func TestListsOfRowsAndColumns(t *testing.T) {
	assert.Equal(t, "rows 4 to 6, 9", RowList([]int{4, 5, 6, 9}))
	assert.Equal(t, "column AA", ColumnList([]int{26}))
	assert.Equal(t, "rows 1, 3, 5, 7, 9, 11, 13, 15, and 2 more", RowList([]int{1, 3, 5, 7, 9, 11, 13, 15, 17, 19}))
}
