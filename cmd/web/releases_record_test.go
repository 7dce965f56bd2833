//go:build unix && record

package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/backup"
	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

var release = flag.String("release", "", "the version to record, such as v1.1.0")

const sampleExperience = `{"end": "2026-06-30", "policies": [
 {"issued": "2020-02-29", "amount": 500000, "expected": [0.01, 0.02]},
 {"issued": "2023-01-15", "amount": 250000, "expected": 0.03, "ended": "2025-03-01", "cause": "death"}
]}
`

var commandsToRecord = []string{
	"trail verify --checkpoint {}/checkpoint.json",
	"trail replay",
	"report 2026-03 --format csv --reinsurer elm --out -",
	"place {}/worksheet.json",
	"place {}/worksheet-split.json",
	"project {}/worksheet.json",
	"offer read T4+$5/Mx3",
	"library import {}/library/library.toml --approve",
	"place {}/worksheet-universal-life.json",
	"project {}/worksheet-universal-life.json",
	"place {}/worksheet-two-lives.json",
	"place {}/worksheet-coinsurance.json",
	"study experience {}/experience.json",
	"offer read --mail {}/offer.eml",
}

// requestsToRecord are each a role, a path and, for a POST, a body. "{}" in a body stands for the last recommendation's worksheet.
func requestsToRecord(manifest backup.Manifest) []string {
	const opened = "/cases/FAC-2026-0013"
	const application = `{"name":"Newt Sample","birth":"1981-01-10","sex":"male","product":"term-20","class":"nonsmoker",` +
		`"face":2000000,"own_rating":"T4","reinsurers":["alder","elm"]}`
	return []string{
		"manager /me",
		"manager /lives/1",
		"manager /library",
		"manager /cases?limit=200",
		"manager /cases/FAC-2026-0002/decisions/1",
		"manager /cases/FAC-2026-0002/history",
		"manager /cases/FAC-2026-0003/notices/4",
		"manager /trail?limit=2",
		"manager /trail/checkpoints",
		"manager /reports",
		"manager /reports/2026-03",
		"manager /reports/2026-03/bordereaux/elm",
		"underwriter /trail",
		"nobody /cases",
		"underwriter /cases/FAC-2026-0404",
		`underwriter /cases {"own_rating":null}`,
		"underwriter /cases " + application,
		"underwriter /cases " + application,
		"underwriter " + opened + `/offers/alder {"words":"T4, up to $5M"}`,
		"underwriter " + opened + `/offers/elm {"kind":"offer","rating":{"percent":200}}`,
		"underwriter " + opened + "/recommendation",
		"underwriter " + opened + `/what-if {"issue_rating":"T4","reinsurers":["alder"],"retained":200000}`,
		"underwriter " + opened + `/decisions {"worksheet":"{}"}`,
		"underwriter " + opened + "/decisions/1/accept {}",
		"underwriter " + opened + `/decisions/1/in-force {"policy_number":"P-7","issued_on":"2026-04-02"}`,
		`underwriter /cases/FAC-2026-0003/close {"outcome":"not_taken"}`,
		fmt.Sprintf("manager /cases?changed_after=%d-%.16s", manifest.TrailSeq, manifest.TrailHash),

		"manager /cases/FAC-2026-0002/papers",
		"manager /cases/FAC-2026-0005/forecast",
		"manager /cases/FAC-2026-0007/decisions/1",
		"manager /cases/FAC-2026-0008/decisions/1",
		"manager /cases/FAC-2026-0009/decisions/1",
		"manager /cases/FAC-2026-0010",
		"manager /lives",
		"manager /past-offers",
		`underwriter /quick-quote {"product":"term-20","age":45,"sex":"male","class":"nonsmoker","face":2000000,"own_rating":"T4"}`,
		"analyst /policies",
		"analyst /policies/4",
		"analyst /policies/5",
		"analyst /policies/7/claim",
		"analyst /policies/8",
		"analyst /policies/1/reconsideration",
		"analyst /policies/billing-start",
		"analyst /claims",
		"analyst /extracts",
		"analyst /extracts/1",
		"analyst /extracts/mapping",
		"analyst /reports/2026-03/statements",
		"analyst /reports/2026-03/statements/elm",
		"analyst /reports/2026-03/statements/rowan",
		"analyst /reports/2026-03/cessions",
		`analyst /extracts {"as_of":"2026-04-02","preview":true,"rows":[{"number":"OLD-2","status":"lapsed","date":"2026-04-01"}]}`,
		`analyst /policies/8/events {"kind":"lapse","on":"2026-04-01"}`,
		`analyst /policies/7/claim/steps {"kind":"recovered","reinsurer":"elm","on":"2026-04-02","amount_cents":100000}`,
		"analyst /reports/2026-04/statements/elm",
	}
}

func TestRecordARelease(t *testing.T) {
	folder := filepath.Join(releases, *release)
	p := promises{}
	require.Regexp(t, `^v\d+\.\d+\.\d+$`, *release)
	require.NoDirExists(t, folder, "a release is recorded once")
	require.NoError(t, os.CopyFS(filepath.Join(folder, "library"), os.DirFS(filepath.Dir(sample))))
	write := func(name string, data []byte) {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), data, 0o644))
	}

	d := fillDesk(t, &p)
	checkpoint, err := d.MakeCheckpoint(t.Context(), d.Audrey)
	require.NoError(t, err)
	var stored bytes.Buffer
	manifest, err := d.Backup(t.Context(), app.Operator("sample"), &stored, false)
	require.NoError(t, err)
	for _, table := range manifest.Tables {
		assert.Positive(t, testdb.Count(t, d.URL, table.Name), "put something in %s", table.Name)
	}
	require.False(t, t.Failed())
	example, err := os.ReadFile(worksheet)
	require.NoError(t, err)
	write("desk.zip", stored.Bytes())
	write("checkpoint.json", checkpoint.File())
	write("worksheet.json", example)
	for name, ref := range map[string]desk.Ref{
		"split": "FAC-2026-0003", "universal-life": "FAC-2026-0007", "two-lives": "FAC-2026-0008", "coinsurance": "FAC-2026-0009",
	} {
		write("worksheet-"+name+".json", testdesk.Case{Desk: d, Ref: ref}.View().Recorded.Document)
	}
	write("experience.json", []byte(sampleExperience))
	write("offer.eml", []byte(sampleMessage))

	r := reopen(t, folder, p.Now)
	p.Surface = r.surface()
	for _, line := range commandsToRecord {
		p.Commands = append(p.Commands, commandRun{line, r.run(line)})
	}

	var worksheetHash string
	for _, step := range requestsToRecord(manifest) {
		parts := strings.SplitN(strings.Replace(step, `"{}"`, `"`+worksheetHash+`"`, 1), " ", 3)
		e := exchange{Role: parts[0], Method: http.MethodGet, Path: parts[1]}
		if len(parts) == 3 {
			e.Method = http.MethodPost
			e.Body = parts[2]
			e.Key = checksum.SHA256([]byte(step))[:8]
		}
		answer := r.call(p, e)
		e.Status = answer.StatusCode
		e.Answer = json.RawMessage(answer.Text)
		if strings.HasSuffix(e.Path, "/recommendation") {
			var best struct{ Worksheet string }
			require.NoError(t, json.Unmarshal(e.Answer, &best))
			worksheetHash = best.Worksheet
		}
		t.Log(e.Status, e.Method, e.Path)
		p.Exchange = append(p.Exchange, e)
	}
	document, err := json.MarshalIndent(p, "", " ")
	require.NoError(t, err)
	write("promises.json", append(document, '\n'))
}
