package libraryfile

import (
	"fmt"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/examples"
	"github.com/facdesk/facdesk/internal/library"
)

const small = `format = 1
effective = 2026-01-01
[[reinsurer]]
key = "oak"
name = "Oak \"Sample\" Ré"
[[table]]
key = "q"
name = "Q"
content = "mortality"
unit = "probability"
age_basis = "last_birthday"
file = "q.csv"
[[treaty]]
reinsurer = "oak"
rates = [{ table = "q" }]
pay = [{ years = { from = 1, to = 1 }, percent = 0 }, { years = { from = 2 }, percent = 85.5 }]
[[retention]]
limit = [{ up_to_tables = 4, amount = 1_000_000 }]
[[policy]]
goals = [{ margin = 0 }]
max_retention = 0
[[pool]]
key = "main"
name = "Main"
flat_extra_per_table = 2.5
member = [{ reinsurer = "oak", percent = 100 }]
binding_limit = [{ up_to_tables = 8, amount = 5_000_000 }]
jumbo_limit = [{ up_to_tables = 8, amount = 25_000_000 }]
[[impairments]]
impairment = [{ code = "gout", name = "Gout", words = ["uric acid"] }, { code = "other", name = "Other" }]
`

func readText(text string) (*Contents, error) {
	return Read(fstest.MapFS{Name: {Data: []byte(text)}, "q.csv": {Data: []byte("Age,Rate\n40,0.001\n41,0.002\n")}}, Name)
}

func requireRoundTrip(t *testing.T, contents *Contents) {
	files, err := Write(contents)
	require.NoError(t, err)
	folder := fstest.MapFS{}
	for _, file := range files {
		folder[file.Name] = &fstest.MapFile{Data: file.Data}
	}
	again, err := Read(folder, Name)
	require.NoError(t, err, string(folder[Name].Data))
	rewritten, err := Write(again)
	require.NoError(t, err)
	require.Equal(t, files, rewritten)
	require.Len(t, again.Entries, len(contents.Entries))
}

func TestTheSamplesReadWithoutWarningAndRoundTrip(t *testing.T) {
	sample, err := fs.Sub(examples.Files, "library")
	require.NoError(t, err)
	contents, err := Read(sample, Name)
	require.NoError(t, err)
	assert.Empty(t, contents.Warnings)
	requireRoundTrip(t, contents)

	contents, err = Read(examples.Files, "reynolds-1994.toml")
	require.NoError(t, err)
	requireRoundTrip(t, contents)
}

func TestAPoolAndAListOfImpairmentsRoundTrip(t *testing.T) {
	contents, err := readText(small)
	require.NoError(t, err)
	requireRoundTrip(t, contents)
	pool, list := contents.Entries[4], contents.Entries[5]
	assert.Equal(t, library.Key("main"), pool.Key)
	assert.Equal(t, library.ExcessOfRetention, pool.Item.(*library.Pool).Basis)
	assert.Equal(t, library.SoleKey, list.Key)
	assert.Equal(t, "Gout", list.Item.(*library.Impairments).NameOf("gout"))
}

func TestAFaultNamesItsField(t *testing.T) {
	for _, c := range [][3]string{
		{"format = 1", "format = 2", "format"},
		{`"q.csv"`, `"../q.csv"`, "in or below"},
		{`"q.csv"`, `"gone.csv"`, "gone.csv cannot be opened"},
		{"from = 2", "from = 1", "treaty[oak].pay[1].years: overlaps row 1"},
		{"max_retention", "max_retension", "max_retension"},
		{"margin = 0", "margin = 5", "write 5% as 0.05"},
		{"margin = 0", "margin = nan", "NaN"},
		{`unit = "probability"`, "", "table[q].unit: is required"},
		{`key = "main"`, "", "pool[0].key: is required"},
		{"amount = 25_000_000", "amont = 1", "jumbo_limit[0].amont: is not a known field"},
		{`code = "other"`, `code = "gout"`, "impairments[0].impairment[1].code"},
		{`key = "oak"`, `key = oak`, "line 4"},
	} {
		_, err := readText(strings.Replace(small, c[0], c[1], 1))
		assert.ErrorContains(t, err, c[2])
	}
}

func TestAFaultNamesItsLine(t *testing.T) {
	for _, c := range [][2]string{
		{"max_retention = 0", "max_retension = 0"},
		{"amount = 25_000_000", "amount = -1"},
		{"margin = 0", "margin = nan"},
		{`"q.csv"`, `"gone.csv"`},
		{"{ years = { from = 2 }", "\n# a comment\n{ years = { from = 1 }"},
		{"[[retention]]\nlimit = [{ up_to_tables = 4, amount = 1_000_000 }]",
			"[[treaty]]\nreinsurer = 'elm'\nrates = [{ table = 'q' }]\n[treaty.rating]\nyears = -1"},
	} {
		before, _, _ := strings.Cut(small, c[0])
		_, err := readText(strings.Replace(small, c[0], c[1], 1))
		assert.ErrorContains(t, err, fmt.Sprintf("in library.toml, line %d: ", 1+strings.Count(before+c[1], "\n")), c[1])
	}
}

func FuzzRead(f *testing.F) {
	f.Add(small)
	f.Fuzz(func(t *testing.T, text string) {
		if contents, err := readText(text); err == nil {
			requireRoundTrip(t, contents)
		}
	})
}
