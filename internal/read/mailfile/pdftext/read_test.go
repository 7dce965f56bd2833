package pdftext_test

import (
	"compress/zlib"
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/read/mailfile/pdftext"
)

func stream(entries, data string) string {
	return fmt.Sprintf("<<%s/Length %d>>\nstream\n%s\nendstream", entries, len(data), data)
}

func deflated(data string) string {
	var out strings.Builder
	packer := zlib.NewWriter(&out)
	_, _ = packer.Write([]byte(data))
	_ = packer.Close()
	return out.String()
}

// objects are those of a one-page PDF, from number 1. The page's contents are the fourth.
func objects(program string) []string {
	return []string{
		"<</Pages 2 0 R>>",
		"<</Kids[3 0 R]/MediaBox[0 0 612 792]/Resources<</XObject<</Form 5 0 R/Photo 6 0 R>>/ExtGState<</Marker<</BM/Multiply>>>>" +
			"/Font<</F<</Subtype/Type1/BaseFont/Helvetica/Encoding<</Differences[1/four/eacute/g7]>>>>" +
			"/Wide<</Subtype/Type0/Encoding/Identity-H/ToUnicode 7 0 R>>>>>>>>",
		"<</Contents 4 0 R>>",
		stream("", "/F 10 Tf "+program),
		stream("/Subtype/Form/Matrix[1 0 0 1 0 -12]", at(72, 700, "In a form")),
		stream("/Subtype/Image", ""),
		stream("", "1 beginbfchar <0001> <FB01> endbfchar 2 beginbfrange <0010> <0019> <0030> <0020> <0020> [<0054>] endbfrange"),
	}
}

func at(x, y int, text string) string { return fmt.Sprintf(" BT %d %d Td (%s) Tj ET ", x, y, text) }

func file(objects []string) string {
	body, table := "%PDF-1.7\n", ""
	for i, object := range objects {
		table += fmt.Sprintf("%010d 00000 n \n", len(body))
		body += fmt.Sprintf("%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return fmt.Sprintf("%sxref\n1 %d\n%strailer\n<</Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n", body, len(objects), table, len(body))
}

// revised adds a revision as newer programs write one: a new page in an object stream, and a table that is a stream.
func revised(first, program string) string {
	pack := "8 0 obj\n" + stream("/N 1/First 4", "3 0 <</Contents 9 0 R>>") + "\nendobj\n"
	contents := "9 0 obj\n" + stream("", "/F 10 Tf "+program) + "\nendobj\n"
	var rows []byte
	var above [4]byte
	for _, entry := range [][2]int{{2, 8}, {1, len(first)}, {1, len(first + pack)}} {
		row := [4]byte{byte(entry[0]), byte(entry[1] >> 8), byte(entry[1])}
		rows = append(rows, 2, row[0]-above[0], row[1]-above[1], row[2]-above[2], 0)
		above = row
	}
	entries := fmt.Sprintf("/Root 1 0 R/Prev %d/W[1 2 1]/Index[3 1 8 2]/Filter/FlateDecode/DecodeParms<</Predictor 12/Columns 4>>",
		strings.Index(first, "xref"))
	body := first + pack + contents
	return fmt.Sprintf("%s10 0 obj\n%s\nendobj\nstartxref\n%d\n%%%%EOF\n", body, stream(entries, deflated(string(rows))), len(body))
}

func onlyPage(t *testing.T, data string) pdftext.Page {
	t.Helper()
	pages, err := new(pdftext.Reader).Read(t.Context(), []byte(data))
	require.NoError(t, err)
	require.Len(t, pages, 1)
	return pages[0]
}

var offer = at(72, 700, "Table 4")

func TestAPageGivesWhatAReaderSees(t *testing.T) {
	for _, test := range []struct{ name, program, want string }{
		{"columns in turn", at(72, 700, "a") + at(72, 688, "b") + at(200, 700, "T4") + at(200, 688, "$5"), "a\tT4\nb\t$5"},
		{"kerning", "BT 72 700 Td [(T) 80 (able) -280 (4)] TJ ET", "Table 4"},
		{"named glyphs", at(72, 700, `T\001 \(\2\)`), "T4 (é)"},
		{"two-byte codes", "/Wide 10 Tf BT 72 700 Td <0020 0014 0001> Tj ET", "T4fi"},
		{"a form", offer + "/Form Do", "Table 4\nIn a form"},
		{"a turned page", "0 1 -1 0 792 0 cm" + at(72, 700, "a") + at(72, 688, "b"), "a\nb"},
		{"drawn twice", offer + offer, "Table 4"},
		{"a footnote's mark", "BT 72 700 Td (Table 4) Tj /F 6 Tf 4 Ts (1) Tj ET", "Table 4 1"},
		{"struck out", offer + at(72, 688, "Table 6") + "72 691 m 110 691 l S", "Table 4"},
		{"underlined", offer + "72 698.5 40 0.5 re f", "Table 4"},
		{"highlighted", offer + "/Marker gs 1 1 0 rg 70 695 60 14 re f", "Table 4"},
		{"unpainted", offer + "3 Tr" + at(72, 688, "Table 6"), "Table 4"},
		{"white", offer + "1 g" + at(72, 688, "Table 6"), "Table 4"},
		{"white on black", "70 695 60 14 re f 1 g" + offer, "Table 4"},
		{"off the page", offer + at(72, 900, "Table 6"), "Table 4"},
		{"a logo", "q 90 0 0 40 72 740 cm BI /W 1 ID (\xff EI Q" + offer, "Table 4"},
	} {
		assert.Equal(t, pdftext.Page{Text: test.want + "\n"}, onlyPage(t, file(objects(test.program))), test.name)
	}
}

func TestAPageThatShowsMoreThanItsTextIsPartial(t *testing.T) {
	for name, program := range map[string]string{
		"a pasted picture":         offer + "500 0 0 300 50 100 cm /Photo Do",
		"a scan with OCR":          "q 612 0 0 792 0 0 cm /Photo Do Q 3 Tr" + at(72, 700, strings.Repeat("i", 200)),
		"painted over":             offer + "1 g 70 695 60 14 re f 0 g" + at(72, 700, "Table 6"),
		"nothing but unseen words": "1 g" + offer,
		"glyphs with no name":      at(72, 700, `Table \3`),
		"letters as outlines":      "0 0 m " + strings.Repeat("1 1 2 2 3 3 c ", 400) + "f",
	} {
		assert.True(t, onlyPage(t, file(objects(program))).Partial, name)
	}
	commented := objects(offer)
	commented[2] = "<</Contents 4 0 R/Annots[<</Subtype/FreeText/Contents(Now Table 6)>>]>>"
	assert.True(t, onlyPage(t, file(commented)).Partial)
}

func TestOnlyTheLatestRevisionIsRead(t *testing.T) {
	data := revised(file(objects(offer)), at(72, 700, "Table 6"))
	assert.Equal(t, "Table 6\n", onlyPage(t, data).Text)
	_, err := new(pdftext.Reader).Read(t.Context(), []byte(data[:len(data)-40]))
	assert.ErrorIs(t, err, pdftext.ErrDamaged)
}

func TestLoopsAndSwellingAreRefused(t *testing.T) {
	for _, test := range []struct {
		index        int
		object, want string
	}{
		{1, "<</Kids[2 0 R 2 0 R]>>", "damaged"},
		{3, "<</Length 4 0 R>>\nstream\n\nendstream", "damaged"},
		{4, stream("/Subtype/Form", "/Form Do /Form Do"), "damaged"},
		{3, stream("", "(never closed"), "damaged"},
		{3, stream("", strings.Repeat("[", 1000)), "too many"},
		{3, stream("", at(0, 0, strings.Repeat("a", 60_000))), "too many"},
		{3, stream("/Filter/FlateDecode", deflated(strings.Repeat(" ", 9<<20))), "too many"},
		{6, stream("", "beginbfrange <00000000> <7fffffff> <0041> endbfrange"), "too many"},
		{3, stream("/Filter/LZWDecode", "a"), "not read"},
	} {
		all := objects("/Wide 10 Tf /Form Do")
		all[test.index] = test.object
		_, err := new(pdftext.Reader).Read(t.Context(), []byte(file(all)))
		assert.ErrorContains(t, err, test.want, "%.40q", test.object)
	}
}

func FuzzRead(f *testing.F) {
	program := "q 9 0 0 9 0 0 cm /Photo Do Q /Form Do 1 g 70 695 60 14 re f /Wide 9 Tf /S<</ActualText(a)>> BDC [<0002> 5] TJ EMC"
	f.Add(file(objects(program)), program)
	f.Add(revised(file(objects("")), offer), offer)
	f.Fuzz(func(t *testing.T, whole, program string) {
		for _, data := range []string{whole, file(objects(program))} {
			ctx, cancel := context.WithTimeout(t.Context(), 5*time.Second)
			pages, err := new(pdftext.Reader).Read(ctx, []byte(data))
			cancel()
			require.NotErrorIs(t, err, context.DeadlineExceeded)
			require.Equal(t, err == nil, len(pages) > 0)
		}
	})
}
