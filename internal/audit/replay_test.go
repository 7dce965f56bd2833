package audit_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/strictjson"
)

// decision is a worksheet and a record as they are stored.
type decision struct{ Worksheet, Record []byte }

// decide takes the recommendation for one of the engine's test worksheets, or overrides it with other terms.
func decide(t *testing.T, name string, override *placement.Terms) decision {
	t.Helper()
	document, err := os.ReadFile("../placement/testdata/worksheets/" + name + ".json")
	require.NoError(t, err)
	w, err := placement.ReadWorksheet(document)
	require.NoError(t, err)
	result, err := placement.Place(w)
	require.NoError(t, err)
	record := desk.DecisionRecord{Result: result, Choice: result.Recommendation}
	if override != nil {
		tried, err := placement.Try(w, *override)
		require.NoError(t, err)
		record.Override = true
		record.Choice = tried.Placement
	}
	encoded, err := strictjson.Encode(record)
	require.NoError(t, err)
	return decision{Worksheet: document, Record: encoded}
}

func (d decision) read(t *testing.T) (*desk.DecisionRecord, *placement.Worksheet) {
	t.Helper()
	record, err := audit.ReadRecord(d.Record)
	require.NoError(t, err)
	w, err := placement.ReadRecorded(d.Worksheet, record.Result)
	require.NoError(t, err)
	return record, w
}

type sourceEdit struct{ file, old, new string }

// nextVersion is every edit that a later release would make for one new formula and one new format. Claims lose
// simple interest for half a year where they lost compound, and the default method changes.
var nextVersion = []sourceEdit{
	{
		file: "../pricing/version.go",
		old:  fmt.Sprintf("const EngineVersion = %d\n", placement.EngineVersion),
		new:  fmt.Sprintf("const EngineVersion = %d\nconst SimpleInterestOnClaims Correction = %[1]d\n", placement.EngineVersion+1),
	},
	{
		file: "../pricing/model.go",
		old:  "y.halfYear = math.Sqrt(1+y.interest) - 1\n",
		new:  "y.halfYear = math.Sqrt(1+y.interest) - 1\nif b.Has(SimpleInterestOnClaims) { y.halfYear = y.interest / 2 }\n",
	},
	{
		file: "../placement/version.go",
		old:  fmt.Sprintf("const Format = %d\n", placement.Format),
		new:  fmt.Sprintf("const Format = %d\n", placement.Format+1),
	},
	{
		file: "../placement/version.go",
		old:  "[Format + 1]Rules{\n",
		new:  "[Format + 1]Rules{\nFormat: {Method: Aggressive, Commission: KeepCommission, RetentionChoice: Least, RetentionUnit: 1},\n",
	},
}

// overlay writes edited copies of source files, and the file that makes the go command build with them.
func overlay(t *testing.T, edits []sourceEdit) string {
	t.Helper()
	dir := t.TempDir()
	copies := map[string]string{}
	for i, edit := range edits {
		original, err := filepath.Abs(edit.file)
		require.NoError(t, err)
		latest := original
		if copied, ok := copies[original]; ok {
			latest = copied
		}
		source, err := os.ReadFile(latest)
		require.NoError(t, err)
		text := strings.ReplaceAll(string(source), "\r\n", "\n")
		require.Equal(t, 1, strings.Count(text, edit.old), "%s should have %q once", edit.file, edit.old)
		copies[original] = filepath.Join(dir, strconv.Itoa(i)+".go")
		require.NoError(t, os.WriteFile(copies[original], []byte(strings.Replace(text, edit.old, edit.new, 1)), 0o600))
	}
	listing, err := json.Marshal(struct{ Replace map[string]string }{copies})
	require.NoError(t, err)
	path := filepath.Join(dir, "overlay.json")
	require.NoError(t, os.WriteFile(path, listing, 0o600))
	return path
}

// nextOutcome is what testdata/nextengine makes of a decision.
type nextOutcome struct {
	Differences []string
	Ledger      *pricing.Ledger
	WhatIf      *placement.WhatIf

	Fresh            decision
	FreshDifferences []string
}

func runNextVersion(t *testing.T, decisions []decision) []nextOutcome {
	t.Helper()
	input, err := json.Marshal(decisions)
	require.NoError(t, err)
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), "go", "run", "-overlay", overlay(t, nextVersion), "./testdata/nextengine")
	command.Stdin = bytes.NewReader(input)
	command.Stderr = &complaints
	output, err := command.Output()
	require.NoError(t, err, complaints.String())
	var outcomes []nextOutcome
	require.NoError(t, json.Unmarshal(output, &outcomes))
	require.Len(t, outcomes, len(decisions))
	return outcomes
}

func TestOldDecisionsReplayOnACorrectedEngineAndNewOnesDiffer(t *testing.T) {
	override := &placement.Terms{IssueRating: pricing.Rating{Percent: 175}, Reinsurers: []string{"A"}, Retained: 50_000}
	decisions := []decision{
		decide(t, "reynolds", nil),
		decide(t, "reynolds", override),
		decide(t, "flat-extras", nil),
		decide(t, "keep-it-all", nil),
		decide(t, "split-three-reinsurers", nil),
	}
	for i, next := range runNextVersion(t, decisions) {
		old, w := decisions[i].read(t)
		assert.Empty(t, next.Differences, "the old decision replays")

		ledger, err := w.Ledger(old.Choice.Trial(w))
		require.NoError(t, err)
		assert.InDelta(t, ledger.PVProfit, next.Ledger.PVProfit, pricing.Tolerance, "its ledger is as it was")
		assert.InDelta(t, old.Choice.PVProfit, next.WhatIf.Placement.PVProfit, 0.011, "and so are its what-if figures")

		var fresh desk.DecisionRecord
		require.NoError(t, strictjson.Decode(next.Fresh.Record, &fresh))
		assert.Equal(t, placement.EngineVersion+1, fresh.Result.Engine)
		var differences placement.Differences
		differences.Results(old.Result, fresh.Result)
		assert.NotEmpty(t, differences, "a new decision on the same case differs")
		assert.Empty(t, next.FreshDifferences, "and replays in its turn")

		_, err = audit.ReadRecord(next.Fresh.Record)
		assert.ErrorContains(t, err, fmt.Sprint("made by a newer version of Facdesk, with engine ", placement.EngineVersion+1))
		_, err = placement.ReadRecorded(next.Fresh.Worksheet, old.Result)
		assert.ErrorContains(t, err, fmt.Sprint("made by a newer version of Facdesk, with worksheet format ", placement.Format+1))
	}
}

func TestANewerDecisionIsNotTakenForADamagedOne(t *testing.T) {
	var newer *placement.NewerError
	_, err := audit.ReadRecord([]byte(`{"second_life": {}, "result": {"engine": 99}}`))
	require.ErrorAs(t, err, &newer)
	assert.Equal(t, 99, newer.Found)

	for _, damaged := range []string{`{"second_life": {}, "result": {"engine": 1}}`, `{"result": {"engine": 1}}`, `{}`, `{`, ``} {
		_, err := audit.ReadRecord([]byte(damaged))
		require.Error(t, err, damaged)
		assert.NotErrorAs(t, err, &newer, damaged)
	}

	record, w := decide(t, "reynolds", nil).read(t)
	record.Result.Engine = 99
	assert.Equal(t, []string{newer.Error()}, audit.Replay(record, w))
}

func TestAReplayComparesMarginAndReturn(t *testing.T) {
	record, w := decide(t, "keep-it-all", nil).read(t)
	record.Choice.Margin += 1e-8
	*record.Choice.ROI += 1e-8
	require.Empty(t, audit.Replay(record, w), "the last bits may differ")

	record.Choice.Margin += 1e-5
	*record.Choice.ROI += 1e-5
	record.Result.Recommendation.ROI = nil
	differences := audit.Replay(record, w)
	require.Len(t, differences, 3)
	assert.Regexp(t, `^recommendation.roi was none under engine \d+, and is [\d.]+% under`, differences[0])
	assert.Regexp(t, `^choice.margin was [\d.]+% under engine \d+, and is [\d.]+% under`, differences[1])
	assert.Regexp(t, `^choice.roi was [\d.]+% under engine \d+, and is [\d.]+% under`, differences[2])
}

// The workbook's formulas are written apart from the engine, so each correction must be made in both.
func TestTheWorkbookFollowsEveryEngineVersion(t *testing.T) {
	for version := 1; version <= placement.EngineVersion; version++ {
		for _, name := range []string{"reynolds", "reduced-commission-flat-extras", "split-three-reinsurers"} {
			_, present := decide(t, name, nil).read(t)
			w, err := present.OnEngine(version)
			require.NoError(t, err)
			chosen, err := placement.Recommend(w)
			require.NoError(t, err)
			workbook, err := audit.Workbook(name, w, chosen)
			require.NoError(t, err)
			assert.InDelta(t, chosen.PVProfit, workbookProfit(t, workbook), 0.011, "%s on engine %d", name, version)
		}
	}
}

func workbookProfit(t *testing.T, workbook []byte) float64 {
	t.Helper()
	book, err := excelize.OpenReader(bytes.NewReader(workbook))
	require.NoError(t, err)
	defer book.Close()
	rows, err := book.GetRows("Inputs", excelize.Options{RawCellValue: true})
	require.NoError(t, err)
	for _, row := range rows {
		if len(row) == 3 && row[2] == "pv_profit" {
			profit, err := strconv.ParseFloat(row[1], 64)
			require.NoError(t, err)
			return profit
		}
	}
	require.Fail(t, "the workbook has no pv_profit")
	return 0
}
