package placement

import (
	"bytes"
	"encoding/json"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/strictjson"
)

// edited sets one field of the paper's worksheet to raw JSON, or removes it when raw is empty.
func edited(t *testing.T, path, raw string) []byte {
	t.Helper()
	var document any
	require.NoError(t, json.Unmarshal(readFile(t, "worksheets/reynolds.json"), &document))
	node := document
	steps := strings.Split(path, ".")
	for _, step := range steps[:len(steps)-1] {
		if index, err := strconv.Atoi(step); err == nil {
			node = node.([]any)[index]
		} else {
			node = node.(map[string]any)[step]
		}
	}
	node.(map[string]any)[steps[len(steps)-1]] = "RAW"
	if raw == "" {
		delete(node.(map[string]any), steps[len(steps)-1])
	}
	data, err := json.Marshal(document)
	require.NoError(t, err)
	return bytes.Replace(data, []byte(`"RAW"`), []byte(raw), 1)
}

func list(element string, count int) string {
	return "[" + strings.TrimSuffix(strings.Repeat(element+",", count), ",") + "]"
}

func TestAWrongWorksheetIsRefusedByField(t *testing.T) {
	for _, c := range []struct{ path, raw, want string }{
		{"basis.lapses", "0.1", "basis.lapses: is not a known field"},
		{"offers.2.Rates", "1", "offers[2].Rates: is not a known field"},
		{"basis.lapse", "[]", "basis.lapse: is an empty series"},
		{"basis.lapse", "[15, 0.1]", "basis.lapse: year 1 must be from 0 to 1, not 15 (write 15% as 0.15)"},
		{"basis.interest", "8", "basis.interest: must be from -0.2 to 1, not 8"},
		{"basis.interest", "NaN", "basis.interest: must be a finite number"},
		{"basis.interest", "1e999", "basis.interest: is too large"},
		{"basis.interest", `"8%"`, "basis.interest: must be a number, or a list"},
		{"basis.interest", "", "basis.interest: is required"},
		{"basis.mortality.standard", "[0.1, -0.1]", "basis.mortality.standard: year 2 must be from 0 to 1"},
		{"basis.mortality.method", `"cubic"`, "basis.mortality.method: must be one of linear, exponential"},
		{"basis.years", "122", "basis.years: must be from 1 to 121"},
		{"basis.years", "2.5", "basis.years: must be a whole number"},
		{"basis.premium", list("1", 122), "basis.premium: has more than 121 years"},
		{"basis.rated", "", "basis.rated: is required"},
		{"basis.rated.1.percent", "120", "basis.rated[1].percent: must be above 125"},
		{"offers.1.rates", "[1, null, 2]", "year 2 is missing"},
		{"offers.1.rates", "", "offers[1].rates: is required"},
		{"offers.1.reinsurer", `"A"`, `offers[1].reinsurer: "A" already made offers[0]`},
		{"offers.1.rating", "", "offers[1].rating.percent: is required"},
		{"offers.1.rating", "150", "offers[1].rating: must be a group"},
		{"offers", list(`{}`, 21), "offers: has 21 entries; the limit is 20"},
		{"policy.issue_ratings", list("100", 101), "policy.issue_ratings: has 101 entries; the limit is 100"},
		{"policy.goals", "[]", "policy.goals: is required"},
		{"policy.goals.0.roi", "12", "policy.goals[0].roi: must be from"},
		{"policy.retention_unit", "0", "policy.retention_unit: must be from 1"},
		{"policy.max_reinsurers", "9", "policy.max_reinsurers: must be from 1 to 8"},
		{"policy.retention_choice", `"risk_adjusted"`, "policy.risk_tolerance: is required"},
		{"face", "1000.5", "face: must be a whole number"},
		{"face", "", "face: is required"},
		{"retention_limit", "", "retention_limit: is required"},
		{"format", "2", "format: is 2, but this version"},
		{"face", `1,"face":2`, "face: is given twice"},
	} {
		_, err := ReadWorksheet(edited(t, c.path, c.raw))
		assert.ErrorContains(t, err, c.want)
	}
}

func TestAFileThatIsNoWorksheetIsRefused(t *testing.T) {
	for document, want := range map[string]string{
		"":                                       "the file is empty",
		"[1]":                                    "one JSON object",
		"{\n\"face\"":                            "line 2",
		strings.Repeat(" ", MaxWorksheetBytes+1): "larger than 4 MiB",
	} {
		_, err := ReadWorksheet([]byte(document))
		assert.ErrorContains(t, err, want)
	}
}

func TestAnOrdinaryWorksheetReadsAsACleanOne(t *testing.T) {
	clean := worksheet(t, "worksheets/reynolds.json")
	encoded, err := strictjson.Encode(clean)
	require.NoError(t, err)
	for _, document := range [][]byte{
		encoded,
		append([]byte("\xef\xbb\xbf"), bytes.ReplaceAll(readFile(t, "worksheets/reynolds.json"), []byte("\n"), []byte("\r\n"))...),
		edited(t, "face", "2e5"),
		edited(t, "basis.years", "30.0"),
		edited(t, "basis.interest", "[0.08]"),
		edited(t, "offers.0.capacity", "null"),
	} {
		got, err := ReadWorksheet(document)
		require.NoError(t, err)
		assert.Equal(t, clean, got)
	}
}

func FuzzWorksheet(f *testing.F) {
	f.Add(readFile(f, "worksheets/flat-extras.json"))
	f.Add([]byte(`{"format":1,"face":1,"actual_rating":{"percent":100},"retention_limit":1,"basis":{"years":2,"interest":0,
		"mortality":{"standard":1},"premium":0,"rated":[{"percent":200}]},"offers":[{"reinsurer":"A","rating":{"percent":100},"rates":0}],
		"policy":{"goals":[{}],"issue_ratings":[100]}}`))
	f.Fuzz(func(t *testing.T, document []byte) {
		w, err := ReadWorksheet(document)
		if err != nil {
			require.NotEmpty(t, err.Error())
			return
		}
		_, err = strictjson.Encode(place(t, w))
		require.NoError(t, err, "a result holds no NaN or infinity")
	})
}
