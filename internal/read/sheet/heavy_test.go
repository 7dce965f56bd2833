package sheet

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// HeavyFile is a file within the limit on size that asks for as much memory as its kind can.
type HeavyFile struct {
	Name string
	Make func(testing.TB) []byte
}

func workbookOf(build func() parts) func(testing.TB) []byte {
	return func(t testing.TB) []byte { return build().zip(t) }
}

func textOf(build func() string) func(testing.TB) []byte {
	return func(testing.TB) []byte { return []byte(build()) }
}

func repeated(count int, piece func(i int) string) string {
	var text strings.Builder
	for i := range count {
		text.WriteString(piece(i))
	}
	return text.String()
}

// tallSheet has rows of four cells, under headings that make them a table of rates.
func tallSheet(rows int, cell func() string) string {
	heading := `<row><c t="str"><v>Age</v></c>` + strings.Repeat(`<c t="str"><v>Rate</v></c>`, 3) + "</row>"
	return heading + repeated(rows, func(i int) string {
		return fmt.Sprintf("<row><c><v>%d</v></c>%s%s%s</row>", i%100, cell(), cell(), cell())
	})
}

// HeavyFiles is exported for the benchmark, which reads them as rate tables and as imports.
func HeavyFiles() []HeavyFile {
	random := rand.New(rand.NewPCG(1, 2))
	longNumber := func() string { return fmt.Sprintf("<c><v>0.000%d</v></c>", 1e14+random.Int64N(9e14)) }
	sharedText := func() string { return fmt.Sprintf(`<c t="s"><v>%d</v></c>`, random.IntN(MaxCells)) }
	return []HeavyFile{
		{"20_million_empty_strings", workbookOf(func() parts { return parts{strings: strings.Repeat("<si/>", 20_000_000)} })},
		{"long_string_in_150000_cells", workbookOf(func() parts {
			row := "<row>" + strings.Repeat(`<c t="s"><v>0</v></c>`, 15) + "</row>"
			return parts{strings: "<si><t>" + strings.Repeat("x", 30_000) + "</t></si>", rows: strings.Repeat(row, 10_000)}
		})},
		{"inline_strings", workbookOf(func() parts {
			return parts{rows: strings.Repeat(`<row><c t="inlineStr"><is><t>`+strings.Repeat("x", 30_000)+`</t></is></c></row>`, 4000)}
		})},
		{"20_million_styles", workbookOf(func() parts { return parts{styles: "<cellXfs>" + strings.Repeat("<xf/>", 20_000_000)} })},
		{"20_million_empty_cells", workbookOf(func() parts {
			return parts{rows: strings.Repeat("<row>"+strings.Repeat("<c/>", 10_000)+"</row>", 2000)}
		})},
		{"one_huge_attribute", workbookOf(func() parts { return parts{rows: `<row x="` + strings.Repeat("x", 120<<20) + `"/>`} })},
		{"20_million_attributes", workbookOf(func() parts { return parts{rows: "<row" + strings.Repeat(` x=""`, 20_000_000) + "/>"} })},
		{"most_rows", workbookOf(func() parts { return parts{rows: tallSheet(322_000, longNumber)} })},
		{"too_many_rows", workbookOf(func() parts { return parts{rows: tallSheet(499_000, longNumber)} })},
		{"most_merges", workbookOf(func() parts {
			return parts{rows: tallSheet(260_000, longNumber), afterRows: fmt.Sprintf(`<mergeCell ref="B2:B%d"/>`, MaxMergedCells)}
		})},
		{"most_shared_strings", workbookOf(func() parts {
			texts := repeated(MaxCells, func(int) string { return fmt.Sprintf("<si><t>%08x</t></si>", random.Uint32()) })
			return parts{strings: texts, rows: tallSheet(260_000, sharedText)}
		})},
		{"csv_most_rows", textOf(func() string {
			return "Age,A,B,C\n" + strings.Repeat("40"+strings.Repeat(",0.000123456789012345", 3)+"\n", 300_000)
		})},
		{"csv_most_rates", textOf(func() string {
			years := repeated(25, func(i int) string { return fmt.Sprintf(",%d", i+1) })
			table := repeated(100, func(age int) string { return fmt.Sprint(age, strings.Repeat(",0.00123", 25), "\n") })
			return repeated(670, func(i int) string { return fmt.Sprintf("Plan %d\nIssue age%s\n%s", i, years, table) })
		})},
		{"csv_one_endless_record", textOf(func() string { return strings.Repeat("\"\n\",", 8_000_000) })},
		{"csv_that_triples_as_utf8", textOf(func() string { return strings.Repeat(strings.Repeat("\x80", 999)+"\n", 33_000) })},
		{"csv_bands_of_rates", textOf(func() string {
			return "Class,Age,Year,Rate\n" + repeated(1000, func(i int) string { return fmt.Sprintf("C%d,0-130,1-131,0.1\n", i) })
		})},
		{"csv_thousands_of_blocks", textOf(func() string {
			return strings.Repeat("Age"+strings.Repeat(",q", 900)+"\n40"+strings.Repeat(",1", 900)+"\n", 1100)
		})},
		{"xtbml_attributes", textOf(func() string { return "<XTbML" + strings.Repeat(` x=""`, 6_000_000) + "/>" })},
	}
}
