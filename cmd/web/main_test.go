package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/facdesk/facdesk/internal/testkit/testdb"
)

func TestMain(m *testing.M) {
	if os.Getenv("FACDESK_TEST_RUNS_MAIN") != "" {
		main()
	}
	testdb.Main(m)
}

const (
	worksheet = "../../examples/worksheet.json"
	sample    = "../../examples/library/library.toml"
)

type result struct {
	status   int
	out, err string
}

func facdesk(t testing.TB, input string, args ...string) result {
	var out, err bytes.Buffer
	status := run(t.Context(), args, console{in: strings.NewReader(input), out: &out, err: &err})
	return result{status, out.String(), err.String()}
}

func (r result) ok(t testing.TB) string {
	t.Helper()
	require.Zero(t, r.status, r.err)
	return r.out
}

func (r result) refused(t *testing.T, cause string) {
	t.Helper()
	assert.NotZero(t, r.status)
	assert.Contains(t, r.err, cause)
}

func TestPlace(t *testing.T) {
	var placed struct {
		Recommendation struct {
			Step, Reinsurer string
			IssueRating     struct{ Percent float64 } `json:"issue_rating"`
		}
		Methods map[string]any
		Offers  []struct{ Reason string }
	}
	require.NoError(t, json.Unmarshal([]byte(facdesk(t, "", "place", worksheet).ok(t)), &placed))
	assert.Equal(t, "E reduced_commission", placed.Recommendation.Reinsurer+" "+placed.Recommendation.Step)
	assert.InDelta(t, 130, placed.Recommendation.IssueRating.Percent, 0)
	assert.Len(t, placed.Methods, 3)
	assert.Len(t, placed.Offers, 5)

	text, err := os.ReadFile(worksheet)
	require.NoError(t, err)
	facdesk(t, strings.Replace(string(text), "0.15", "15", 1), "place", "-").refused(t, "basis.lapse")
}

func TestProject(t *testing.T) {
	recommended := facdesk(t, "", "project", worksheet).ok(t)
	named := facdesk(t, "", "project", worksheet, "--issue", "130", "--reinsurer", "E", "--retention", "0", "--reduced-commission")
	assert.Equal(t, recommended, named.ok(t))
	rows, err := csv.NewReader(strings.NewReader(recommended)).ReadAll()
	require.NoError(t, err)
	assert.Len(t, rows, 31)
	assert.Subset(t, rows[0], []string{"year", "in_force", "reinsurance_premium", "dac", "surplus", "distributable"})
	facdesk(t, "", "project", worksheet, "--reinsurer", "Z", "--retention", "0").refused(t, `"Z"`)
}

func TestWorkbook(t *testing.T) {
	out := filepath.Join(t.TempDir(), "case.xlsx")
	facdesk(t, "", "workbook", worksheet, "--out", out).ok(t)
	book, err := excelize.OpenFile(out)
	require.NoError(t, err)
	formula, err := book.GetCellFormula("Ledger", "N3")
	require.NoError(t, err)
	assert.Equal(t, "L3-M3", formula, "surplus is assets less liability")
}

func TestTableAndOfferRead(t *testing.T) {
	table := facdesk(t, "Age;qx\n40;0,001\n41;0,002\n", "table", "read", "-").ok(t)
	assert.Equal(t, "kind,age,year,rate\nultimate,40,,0.001\nultimate,41,,0.002\n", table)
	offer := facdesk(t, "", "offer", "read", "T4 + $5/M x 3").ok(t)
	assert.JSONEq(t, `{"kind":"offer","rating":{"percent":200,"flat_extras":[{"per_thousand":5,"years":3}]}}`, offer)
	facdesk(t, "", "offer", "read", "4").refused(t, "a table, a percent")
}

func TestLibraryAndTrail(t *testing.T) {
	url := testdb.URL(t)
	exported := t.TempDir()
	t.Setenv("DATABASE_URL", url)
	var items int
	_, err := fmt.Sscanf(facdesk(t, "", "library", "import", sample).ok(t), "0 approved, %d drafted, 0 unchanged\n", &items)
	require.NoError(t, err)
	require.Positive(t, items)
	approved := facdesk(t, "", "library", "import", sample, "--approve").ok(t)
	assert.Equal(t, fmt.Sprintf("%d approved, 0 drafted, 0 unchanged\n", items), approved)
	facdesk(t, "", "library", "export", exported).ok(t)
	assert.Equal(t, fmt.Sprintf("0 approved, 0 drafted, %d unchanged\n", items), facdesk(t, "", "library", "import", exported).ok(t))
	entries := testdb.Count(t, url, "trail")
	require.Greater(t, entries, 2*items, "each item was drafted and approved")
	assert.Regexp(t, fmt.Sprintf(`(?m)^%d entries checked.*\n\z`, entries), facdesk(t, "", "trail", "verify").ok(t))

	t.Setenv("FACDESK_KEY_FILE", filepath.Join(t.TempDir(), "signing.key"))
	checkpoint := facdesk(t, "", "trail", "checkpoint").ok(t)
	facdesk(t, "", "trail", "rotate-key").ok(t)
	facdesk(t, checkpoint, "trail", "verify", "--checkpoint", "-").ok(t)
	earlier := strings.Replace(checkpoint, strconv.Itoa(entries+2), strconv.Itoa(entries+1), 1)
	facdesk(t, earlier, "trail", "verify", "--checkpoint", "-").refused(t, "signature")
	assert.Equal(t, "0 decisions replayed, with 0 differences\n", facdesk(t, "", "trail", "replay").ok(t))

	report := facdesk(t, "", "report", "2020-01", "--format", "csv", "--out", "-").ok(t)
	assert.Contains(t, report, "No case was opened or moved in January 2020.")
	facdesk(t, "", "report", "2999-01", "--format", "pdf", "--out", "-").refused(t, "has not begun")
	facdesk(t, "", "report", "2026-13", "--format", "pdf", "--out", "-").refused(t, "like 2026-11")

	table := filepath.Join(exported, "tables", "reinsurance-male.2020-01-01.csv")
	outside := filepath.Join(t.TempDir(), "outside.csv")
	require.NoError(t, os.Rename(table, outside))
	require.NoError(t, os.Symlink(outside, table))
	facdesk(t, "", "library", "import", exported).refused(t, "table[reinsurance-male].file")

	for _, change := range []string{
		`UPDATE trail SET body = 'x'`,
		`DELETE FROM trail`,
		`TRUNCATE trail CASCADE`,
		`SET session_replication_role = replica; DELETE FROM trail`,
	} {
		require.ErrorContains(t, testdb.Try(t, url, change), "permanent")
	}
	testdb.Exec(t, url, `ALTER TABLE trail DISABLE TRIGGER permanent; UPDATE trail SET body = body || ' ' WHERE seq = 7`)
	facdesk(t, "", "trail", "verify").refused(t, "damaged at entry 7")
}

func TestTheDemoIsLoopbackOnly(t *testing.T) {
	facdesk(t, "", "demo", "--addr", "0.0.0.0:8080").refused(t, "loopback")
}

func TestEveryFlagHasAVariableAndAnExample(t *testing.T) {
	for _, command := range newParser().Model.Leaves(true) {
		for _, flag := range command.Flags {
			assert.NotEmpty(t, flag.Envs, flag.Name)
			assert.Contains(t, flag.Help, "Example", flag.Name)
		}
	}
}
