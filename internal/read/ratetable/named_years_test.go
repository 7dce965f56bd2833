package ratetable

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestANameAndAYearInEachHeading(t *testing.T) {
	for _, headings := range []string{
		"Male 1,Male 2,Male Ult,Female 1,Female 2,Female Ult",
		"Male_1,Male_2,Male_3+,Female_1,Female_2,Female_3+",
		"Male1,Male2,MaleUlt,Female1,Female2,FemaleUlt",
		"Male Year 1,Male Year 2,Male Year 3,Female Year 1,Female Year 2,Female Year 3",
		"Dur 0 Male,Dur 1 Male,Ultimate Male,Dur 0 Female,Dur 1 Female,Ultimate Female",
	} {
		text := "Issue age," + headings + "\n" + sixColumns
		require.Equal(t, []string{"Male", "Female"}, namesIn(t, text), headings)
		for name, want := range map[string][]float64{"Male": {1.2, 1.3, 1.4}, "Female": {0.8, 0.9, 1.0}} {
			assert.Equal(t, want, path(tableIn(t, text, Choices{Table: name, UltimateAge: AfterSelect}), 61, 3), headings)
		}
	}
	const interleaved = "Issue age,M Yr 1,F Yr 1,M Yr 2,F Yr 2\n"
	overTwoPages := interleaved + "60,1.1,0.7,1.2,0.8\n" + interleaved + "61,1.3,0.9,1.4,1.0\n"
	require.Equal(t, []string{"M", "F"}, namesIn(t, overTwoPages))
	assert.Equal(t, []float64{0.9, 1.0}, path(tableIn(t, overTwoPages, Choices{Table: "F"}), 61, 2))
}

func TestNumberedNamesThatMayNotBeYearsStayApart(t *testing.T) {
	for _, headings := range []string{"NS 1,NS 2,SM 1,SM 2", "Table 1,Table 2,Table 3,Table 4", "Term 10,Term 20,Term 30,Term Ult"} {
		assert.Len(t, tablesIn(t, "Age,"+headings+"\n60,1.1,1.2,1.3,1.4\n"), 4, headings)
	}
	assert.Contains(t, notesOf(tableIn(t, "Issue age,T1,T2\n60,1.1,1.2\n", Choices{})), "table ratings")
}

func TestSayingThatAnOpenYearIsByIssueAgeMovesItOnlyOnce(t *testing.T) {
	const text = "Issue age,1,2,3+\n60,1.1,1.2,1.3\n61,1.2,1.3,1.4\n"
	assert.Equal(t, []float64{1.1, 1.2, 1.3, 1.4}, path(tableIn(t, text, Choices{UltimateAge: AfterSelect}), 60, 4))
}
