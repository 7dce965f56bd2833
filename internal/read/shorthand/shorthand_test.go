package shorthand

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/pricing"
)

type vectors struct {
	Read []struct {
		Text   string
		Result Reading
	}
	Ask []string
}

func load(t testing.TB) (all vectors) {
	t.Helper()
	for _, name := range []string{"offer-shorthand.json", "replies.json"} {
		data, err := os.ReadFile("testdata/" + name)
		require.NoError(t, err)
		var v vectors
		require.NoError(t, json.Unmarshal(data, &v))
		require.NotEmpty(t, v.Read)
		all.Read = append(all.Read, v.Read...)
		all.Ask = append(all.Ask, v.Ask...)
	}
	return all
}

func TestTheVectorsInAnyCaseAndSpacing(t *testing.T) {
	for _, c := range load(t).Read {
		for _, text := range []string{c.Text, strings.ToUpper(c.Text), strings.ToLower(c.Text), "  " + strings.ReplaceAll(c.Text, " ",
			"\u00a0 ") + ".\n"} {
			got, err := Read(text, Vocabulary{})
			if !assert.NoError(t, err, text) {
				continue
			}
			got.Remarks = nil
			got.Notes = nil
			got.Conditions = nil
			got.Exclusions = nil
			if c.Result.ReconsiderMonths == 0 {
				got.ReconsiderMonths = 0 // a result has at least the vector's fields
			}
			got.Classes = nil
			assert.Equal(t, c.Result, got, text)
		}
	}
}

func TestDoubtIsAskedAbout(t *testing.T) {
	for _, text := range append(load(t).Ask,
		"", "T2 or T4", "Table B-D", "T2 + 50", "T2 + 5", "$5M", "T4 banana", "50%", "T4 decline", "Table Z", "T4 up to 5", "TFE 5 perm",
		"T2 up to $5M max $2M", "NS", "T4 smoker nonsmoker", "not T4", "T2 + $5/M x 0", "T2 + $5M x 3", "-50", "T2 + $5/M x 3 months",
		strings.Repeat("T4 ", 200),
	) {
		_, err := Read(text, Vocabulary{})
		var question Question
		assert.ErrorAs(t, err, &question, text)
		assert.Contains(t, question.Error(), "?", text)
	}
}

func TestNaturalVariations(t *testing.T) {
	for clean, variations := range map[string][]string{
		"T4": {"table four", "Tbl #4", "four tables", "two hundred percent", "Table D (200%)", "+100%", "Std + 100",
			"we can offer Table 4", "200 %", "TableD", "Ｔ４", "Std + 4 tables"},
		"T1.5": {"Table 1½", "table one and a half", "AA", "137.5%", "Table 1 1/2"},
		"T4 + $5/M x 3": {"T4+$5/Mx3", "T4 + 5/1000 × 3y", "Table four plus five dollars per thousand for three years",
			"$5/M x 3 + T4", "T4, FE $5 for 3 yrs", "T4 with a flat extra of $5.00/K for the first 3 years",
			"T4 + $5 temp flat extra 3 years", "T4 & $5/M (3 yrs)", "+100 + 5 x 3", "T4 w/ $5 per M x3"},
		"Std + 2.50 perm": {"PFE 2.50", "$2.50/M for life", "standard plus a permanent flat extra of $2.50", "$2,50/M perm",
			"Std + $2.5 permanent"},
		"T2 up to $2.5M": {"T2 max 2,500,000", "T2, capacity $2500k", "B, limited to 2.5 million", "T2 (2.5MM cap)"},
		"PP 12 mos":      {"postponed for a year", "PP x 1yr", "12 months postponement", "Postpone twelve months"},
		"decline":        {"Declined.", "DEC", "unable to offer"},
	} {
		want, err := Read(clean, Vocabulary{})
		require.NoError(t, err)
		for _, text := range variations {
			got, err := Read(text, Vocabulary{})
			if assert.NoError(t, err, text) {
				got.Classes = want.Classes // they differ only in whether the word standard was used
				assert.Equal(t, want, got, text)
			}
		}
	}
}

func TestNoWordIsDropped(t *testing.T) {
	got, err := Read("T4 NT subj to EKG, A1c under 7 + $5/M x 3, max $2M, 90% of rates, good for 60 days", Vocabulary{})
	require.NoError(t, err)
	got.Classes = nil
	assert.Equal(t, Reading{
		Kind: Offer, Rating: &pricing.Rating{Percent: 200, FlatExtras: []pricing.FlatExtra{{PerThousand: 5, Years: 3}}},
		Capacity:    got.Capacity,
		Conditional: true, Class: "nonsmoker", RatePercent: 90, ValidDays: 60, Remarks: []string{"subj to ekg, a1c under 7"},
		Conditions: []string{"EKG", "A1c under 7"},
	}, got)
	assert.EqualValues(t, 2_000_000, *got.Capacity)

	got, err = Read("Decline - recent stroke", Vocabulary{})
	require.NoError(t, err)
	assert.Equal(t, []string{"recent stroke"}, got.Remarks)

	got, err = Read("Pref NS, expires 3/1/2027", Vocabulary{})
	require.NoError(t, err)
	got.Classes = nil
	assert.Equal(t, Reading{Kind: Offer, Rating: &pricing.Rating{Percent: 100}, Class: "preferred nonsmoker", ValidUntil: "3/1/2027"}, got)
}

func TestATreatysOwnLetters(t *testing.T) {
	letters := []Letter{{"E", 6}}
	got, err := Read("Table E", Vocabulary{Letters: letters})
	require.NoError(t, err)
	assert.InDelta(t, 250, got.Rating.Percent, 0)
	_, err = Read("Table D", Vocabulary{Letters: letters})
	assert.ErrorContains(t, err, "not one of this treaty's letters")
}

func FuzzRead(f *testing.F) {
	for _, c := range load(f).Read {
		f.Add(c.Text)
	}
	for _, e := range loadExamples(f, "underwriters-replies.txt") {
		f.Add(e.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		reading, err := Read(text, Vocabulary{})
		if err != nil || reading.Kind != Offer {
			require.Nil(t, reading.Rating)
			return
		}
		require.Empty(t, reading.Rating.Problems())
		again, err := Read(Write(*reading.Rating), Vocabulary{Sexes: make([]string, reading.Rating.LifeCount())})
		require.NoError(t, err)
		for index := range reading.Rating.LifeCount() {
			life := reading.Rating.Life(index)
			require.InDelta(t, life.Percent, again.Rating.Life(index).Percent, 1e-6)
			require.Len(t, again.Rating.Life(index).FlatExtras, len(life.FlatExtras))
		}
	})
}
