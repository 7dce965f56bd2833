package casefile

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/desk"
)

const clean = "Policy number,Name,Date of birth,Sex,Face,Amount kept\nP1,Ann Sample,1961-03-04,F,500000,250000\n"

var act = desk.Act{At: time.Date(2026, time.March, 2, 12, 0, 0, 0, time.UTC)}

func TestAnOrdinaryFileReadsAsTheCleanOne(t *testing.T) {
	want, err := ReadFile(t.Context(), []byte(clean), act, Options{})
	require.NoError(t, err)
	for _, text := range []string{
		"\ufeffIn force at year end\r\n\r\nPOLICY NO.;Insured;DOB;Gender;Face amount;Retained;Branch\r\n" +
			"P1; Ann  Sample ;3/4/61;female;$500k;250,000.00;North\r\n",
		"Sex\tName\tPolicy\tKept\tFace\tBorn\nf\tAnn Sample\tP1\t250k\t0.5M\t4 March 1961\n",
	} {
		got, err := ReadFile(t.Context(), []byte(text), act, Options{})
		require.NoError(t, err)
		got.Rows[0].Place = want.Rows[0].Place
		assert.Equal(t, want.Rows, got.Rows)
	}
}

func TestAFileThatCannotBeUsedSaysWhy(t *testing.T) {
	for text, want := range map[string]string{
		strings.Replace(clean, "Sex", "Six", 1):          `row 1, has no column headed "Sex"`,
		strings.Replace(clean, "kept", "kept,Amount", 1): "two columns",
		"a,b,c\n1,2,3\n": "no rows to import",
		clean + strings.Repeat("P,A,B,C,D,E\n", MaxRows): "limit",
	} {
		_, err := ReadFile(t.Context(), []byte(text), act, Options{})
		assert.ErrorContains(t, err, want)
	}
	shifted, err := ReadFile(t.Context(), []byte(strings.Replace(clean, "500000", "500,000", 1)), act, Options{})
	require.NoError(t, err)
	assert.ErrorContains(t, shifted.Rows[0].Problems, "more cells than there are headings")
}

func FuzzRead(f *testing.F) {
	f.Add(clean)
	f.Add(string(Cases.CSV()) + "A1,Ann,3/4/61,F,term,NT,1M,1/2/2026,T4 + $5/M x 3,,,,,\n")
	f.Add(string(Offers.CSV()) + "A1,Elm,T4,1/2/2026 9:30,1/3/2026,5/3/2026\n")
	f.Fuzz(func(t *testing.T, text string) {
		contents, err := ReadFile(t.Context(), []byte(text), act, Options{})
		if err != nil {
			return
		}
		for _, row := range contents.Rows {
			if len(row.Problems) == 0 && row.Layout != Offers {
				require.NotZero(t, row.Life.Birth)
			}
		}
	})
}
