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
	"time"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/access/signon"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/backup"
	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/internal/trail"
)

var release = flag.String("release", "", "the version to record, such as v1.1.0")

// fillDesk puts something in every table, and the odd things too: an override, a split, a merger and an erasure.
func fillDesk(t *testing.T, p *promises) *testdesk.Desk {
	d := testdesk.New(t)
	ctx := t.Context()
	must := func(err error) { t.Helper(); require.NoError(t, err) }
	operator := app.Operator("sample")
	d.SignWith(trail.KeyFile(filepath.Join(t.TempDir(), "signing.key")))
	d.Mailbox()
	reader := d.Add("Everyone", access.Roles...)
	p.Email = reader.Email
	p.Password = "a sample desk's password"
	link, err := d.PasswordLink(ctx, operator, reader.ID)
	must(err)
	_, err = d.UseLink(ctx, link, app.Welcome{Password: p.Password})
	must(err)
	sonia := signon.Identity{
		Issuer: "https://login.example", Subject: "1", Name: "Sonia", Email: "sonia@example.com", Groups: []string{"audit"},
	}
	_, err = d.SignOn(ctx, sonia, []app.GroupRole{{Group: "audit", Role: access.Auditor}})
	must(err)
	p.Tokens = map[string]access.Token{"underwriter": d.Token(d.Uma), "manager": d.Token(d.Maria)}

	placed := d.Offered("Zoë O'Sample").InForce()
	must(d.SaveOutsidePolicy(ctx, d.Uma, placed.View().Life.ID, inforce.Policy{Number: "OLD-1", Face: 100_000, Retained: 100_000}))
	override := d.Offered("Otto Sample")
	letter := override.Answer("alder", "T4 + $5/M x 3")
	letter.LetterName = "offer.txt"
	letter.LetterData = []byte("A sample letter.\n")
	must(d.RecordReply(ctx, d.Uma, override.At(), letter))
	_, err = d.AddPaper(ctx, d.Uma, override.Ref, "statement.txt", strings.NewReader("A sample paper.\n"))
	must(err)
	must(d.MarkPapersSent(ctx, d.Uma, override.Ref, "elm", []int{1}, 0))
	terms := &placement.Terms{IssueRating: pricing.Rating{Percent: 200}, Reinsurers: []string{"Elm Sample Re"}, Retained: 200_000}
	must(d.Decide(ctx, d.Uma, override.At(), desk.Choice{Worksheet: override.View().Live.Hash(), Reason: "Service", Terms: terms}))
	must(d.ResolveOverride(ctx, d.Maria, override.At(), 1, true, "Agreed"))
	must(d.Review(ctx, d.Akira, override.At(), 1, 0, desk.Queried, "Why so little?"))
	must(d.AddNote(ctx, d.Uma, override.At(), "Two lines,\nand a\ttab."))
	split := d.Open(testdesk.Application("Splitz Sample", 6_000_000))
	split.Reply("alder", "T4, up to $3M").Reply("elm", "T4, up to $3M").Reply("cedar", "decline").Accepted()
	require.Len(t, split.View().Decision().Cessions, 2)
	erased := d.Offered("Erasmus Sample").InForce().Lapsed()
	must(d.EraseLife(ctx, d.Maria, erased.View().Life.ID))
	waiting := d.Offered("Samuel Example")
	duplicate := d.Open(testdesk.Application("Sam Example", 250_000))
	must(d.MergeLives(ctx, d.Uma, waiting.View().Life.ID, duplicate.View().Life.ID))
	must(d.Chase(ctx, app.Actor{User: d.Uma.User, Request: "a sample request"}, duplicate.At(), "elm"))
	d.DeliverMail()

	versions, err := d.AllVersions(ctx, d.Akira)
	must(err)
	for _, about := range study.Descriptions {
		id, err := d.RunStudy(ctx, d.Akira, study.FromLibrary(about.Kind, study.SourceOn(versions, civil.Of(d.Now())), ""), time.Hour)
		must(err)
		must(d.SaveStudy(ctx, d.Akira, id, "A sample study"))
		p.Pages = append(p.Pages, fmt.Sprint("/studies/", id), fmt.Sprint("/studies/", id, "/copy"))
	}
	for _, kind := range library.Kinds {
		if current := versions.Current(kind, civil.Of(d.Now())); len(current) > 0 {
			p.Pages = append(p.Pages, fmt.Sprint("/library/versions/", current[0].ID))
		}
	}
	must(d.RunMaintenance(ctx))
	d.Reach(time.Date(2026, time.April, 2, 9, 0, 0, 0, time.UTC))
	must(d.CloseMonth(ctx, d.Maria, civil.MonthOf(2026, time.March)))
	_, err = d.RotateKey(ctx, operator, false)
	must(err)
	p.Now = d.Now().Add(time.Hour).Truncate(time.Hour)
	p.Pages = append(p.Pages, "/reports/for/2026-03", "/reports/for/2026-03/report.pdf")
	p.Pages = append(p.Pages, "/audit/log", "/users", "/tokens", "/settings/mail", "/lives/1")
	p.Pages = append(p.Pages, "/cases/FAC-2026-0002/offers/alder/letters/2", "/cases/FAC-2026-0003/decisions/1/workbook.xlsx")
	for number := 1; number <= 6; number++ {
		p.Pages = append(p.Pages, fmt.Sprintf("/cases/FAC-2026-%04d", number), fmt.Sprintf("/cases/FAC-2026-%04d/history", number))
	}
	return d
}

var commandsToRecord = []string{
	"trail verify --checkpoint {}/checkpoint.json",
	"trail replay",
	"report 2026-03 --format csv --reinsurer elm --out -",
	"place {}/worksheet.json",
	"place {}/worksheet-split.json",
	"project {}/worksheet.json",
	"offer read T4+$5/Mx3",
	"library import {}/library/library.toml --approve",
}

// requestsToRecord are each a role, a path and, for a POST, a body. "{}" in a body stands for the last recommendation's worksheet.
func requestsToRecord(manifest backup.Manifest) []string {
	const opened = "/cases/FAC-2026-0007"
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
		require.Positive(t, testdb.Count(t, d.URL, table.Name), "put something in %s", table.Name)
	}
	example, err := os.ReadFile(worksheet)
	require.NoError(t, err)
	write("desk.zip", stored.Bytes())
	write("checkpoint.json", checkpoint.File())
	write("worksheet.json", example)
	write("worksheet-split.json", testdesk.Case{Desk: d, Ref: "FAC-2026-0003"}.View().Recorded.Document)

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
