package letter

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/mailfile"
	"github.com/facdesk/facdesk/internal/read/shorthand"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// labelledFolders are in testdata, each with the least share of its replies that must be read.
var labelledFolders = []struct {
	name         string
	floorPercent int
}{
	{"second", 85},
	{"third", 85},
	{"fourth", 85},
	{"fifth", 85},
}

// labelledReading is an entry of labels.json.
type labelledReading struct {
	Kind    shorthand.Kind
	Percent float64
	// SecondPercent is a number, or "uninsurable".
	SecondPercent    json.RawMessage     `json:"second_percent"`
	FlatExtras       []pricing.FlatExtra `json:"flat_extras"`
	Smoking, Tier    string
	Conditional      bool
	HasExclusion     bool `json:"has_exclusion"`
	Capacity         float64
	ValidDays        int    `json:"valid_days"`
	ValidUntil       string `json:"valid_until"`
	PostponeMonths   int    `json:"postpone_months"`
	PostponeUntil    string `json:"postpone_until"`
	ReconsiderMonths int    `json:"reconsider_months"`
}

func asLabelled(t *testing.T, r shorthand.Reading) labelledReading {
	t.Helper()
	got := labelledReading{
		Kind: r.Kind, Conditional: r.Conditional, HasExclusion: r.Exclusions != nil, ValidDays: r.ValidDays,
		ValidUntil: isoDate(t, r.ValidUntil), PostponeMonths: r.PostponeMonths, PostponeUntil: isoDate(t, r.PostponeUntil),
		ReconsiderMonths: r.ReconsiderMonths,
	}
	if r.Capacity != nil {
		got.Capacity = float64(*r.Capacity)
	}
	if r.Rating == nil {
		return got
	}
	got.Percent = r.Rating.Percent
	got.FlatExtras = r.Rating.FlatExtras
	got.Smoking = r.Classes[0].Smoking
	if !r.Classes[0].IsStandard() {
		got.Tier = r.Classes[0].Tier
	}
	if second := r.Rating.Second; second != nil && second.Uninsurable {
		got.SecondPercent = json.RawMessage(`"uninsurable"`)
	} else if second != nil {
		got.SecondPercent = json.RawMessage(money.Plain(second.Percent))
	}
	return got
}

// isoDate puts the month first where it can be.
func isoDate(t *testing.T, written string) string {
	t.Helper()
	if written == "" {
		return ""
	}
	day, err := typed.Calendar{Today: civil.On(2026, time.January, 1)}.Date(written)
	require.NoError(t, err)
	parsed, err := time.Parse("2 Jan 2006", day.String())
	require.NoError(t, err)
	return parsed.Format(time.DateOnly)
}

func TestLabelledLettersAreReadAndNeverMisread(t *testing.T) {
	for _, folder := range labelledFolders {
		t.Run(folder.name, func(t *testing.T) {
			var labels map[string]labelledReading
			data, err := os.ReadFile(filepath.Join("testdata", folder.name, "labels.json"))
			require.NoError(t, err)
			require.NoError(t, json.Unmarshal(data, &labels))
			read, replies := 0, 0
			for _, name := range slices.Sorted(maps.Keys(labels)) {
				want := labels[name]
				found := readFile(t, filepath.Join("testdata", folder.name, name))
				if want.Kind != "question" {
					replies++
				}
				if found.Doubt != nil {
					if want.Kind != "question" {
						t.Logf("asked about %s, with %q: %s", name, found.Shorthand, found.Doubt.Question)
					}
					continue
				}
				reading, err := shorthand.Read(found.Shorthand, shorthand.Vocabulary{})
				require.NoError(t, err, name)
				if got := asLabelled(t, reading); assert.ObjectsAreEqual(want, got) {
					read++
				} else {
					t.Errorf("misread %s as %q:\n got %+v\nwant %+v", name, found.Shorthand, got, want)
				}
			}
			t.Logf("read %d of %d", read, replies)
			assert.GreaterOrEqual(t, read*100, replies*folder.floorPercent)
		})
	}
}

func readFile(t *testing.T, path string) Letter {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	message, err := mailfile.Read(t.Context(), data)
	require.NoError(t, err, path)
	found := Read(message, shorthand.Vocabulary{})
	checkWhole(t, found, shorthand.Vocabulary{})
	return found
}
