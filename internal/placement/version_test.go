package placement

import (
	"bytes"
	"encoding/json"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/strictjson"
)

// Each version has a file of what it concluded from the test worksheets, a line each. The file is never edited.
func TestEveryEngineVersionGivesItsReleasedResults(t *testing.T) {
	for version := 1; version <= EngineVersion; version++ {
		lines := bytes.Split(bytes.TrimSpace(readFile(t, fmt.Sprintf("engine-%d.jsonl", version))), []byte("\n"))
		for _, line := range lines {
			var released struct {
				Worksheet string
				Result    *Result
			}
			require.NoError(t, json.Unmarshal(line, &released))
			w, err := ReadRecorded(readFile(t, "worksheets/"+released.Worksheet), released.Result)
			require.NoError(t, err)
			now := place(t, w)
			assert.Equal(t, version, now.Engine)
			var differences Differences
			differences.Results(released.Result, now)
			assert.Empty(t, differences, "%s on engine %d", released.Worksheet, version)
		}
	}
}

func TestTheEngineVersionIsNoPartOfAWorksheetsJSON(t *testing.T) {
	plain := worksheet(t, "worksheets/reynolds.json")
	want, err := strictjson.Encode(plain)
	require.NoError(t, err)
	recorded, err := ReadRecorded(want, &Result{Engine: 1})
	require.NoError(t, err)
	got, err := strictjson.Encode(recorded)
	require.NoError(t, err)
	assert.Equal(t, string(want), string(got))

	_, err = ReadWorksheet(edited(t, "basis.engine", "1"))
	assert.ErrorContains(t, err, "basis.engine: is not a known field")
}

func TestARecordedWorksheetThatCannotBeRunIsRefused(t *testing.T) {
	sound := readFile(t, "worksheets/reynolds.json")
	for _, c := range []struct {
		document []byte
		result   *Result
		want     string
	}{
		{sound, nil, "it has no result"},
		{sound, &Result{Engine: 99}, "newer version of Facdesk, with engine 99"},
		{[]byte(`{"second_life": {}, "format": 99}`), &Result{Engine: 1}, "newer version of Facdesk, with worksheet format 99"},
		{edited(t, "format", "0"), &Result{Engine: 1}, "format: is required"},
		{edited(t, "basis.years", "0"), &Result{Engine: 1}, "basis.years: is required"},
		{nil, &Result{Engine: 1}, "the file is empty"},
	} {
		_, err := ReadRecorded(c.document, c.result)
		assert.ErrorContains(t, err, c.want)
	}
}
