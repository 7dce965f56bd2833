package casefile

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
)

const (
	oldCaseHeadings = "Application number,Name,Date of birth,Sex,Product,Class,Face,Application date,Own rating"
	oldCase         = "A-1,Sam Sample,1981-01-10,M,Sample Term 20,NT,2000000,2026-02-02,T4"
	oldPolicy       = "P-1,Sam Sample,1981-01-10,M,900000,300000"
)

// withSampleLibrary reads a file that has some cells after the same beginning in each row.
func withSampleLibrary(t *testing.T) func(headings, beginning string, endings ...string) *Contents {
	sampleFile, err := libraryfile.Read(os.DirFS("../../../examples/library"), libraryfile.Name)
	require.NoError(t, err)
	var versions []*library.Version
	for _, entry := range sampleFile.Entries {
		ref := library.Ref{Kind: entry.Item.Kind(), Key: entry.Key, Name: string(entry.Key)}
		versions = append(versions, &library.Version{Ref: ref, Effective: entry.Effective, Item: entry.Item})
	}
	options := Options{Library: library.On(lateInTheYear.Today(), versions)}
	return func(headings, beginning string, endings ...string) *Contents {
		file := headings + "\n" + beginning + strings.Join(endings, "\n"+beginning)
		contents, err := ReadFile(t.Context(), []byte(file), lateInTheYear, options)
		require.NoError(t, err, file)
		return contents
	}
}

func TestAFileForTheFirstReleaseKeepsItsOwnColumnsOut(t *testing.T) {
	read := withSampleLibrary(t)
	for _, own := range []struct {
		heading string
		cells   []string
		why     string
	}{
		{"Impairment code", []string{"E11.9", "I25.1"}, `which has no "E11.9"`},
		{"Impairment code", []string{"CAD", "X9"}, `which has no "X9"`},
		{"Coded impairment", []string{"diabetes", "X9", "#N/A"}, `which has no "X9"`},
		{"DBO", []string{"A", "A", "C"}, "no row's product is universal life"},
		{"Premium years", []string{"to 65"}, "no row's product is universal life"},
		{"Joint insured", []string{"N"}, "no row's product is on two lives"},
		{"Rating 2", []string{"T2"}, "no row's product is on two lives"},
		{"Name 1", []string{"Sam"}, `"Name" is read in its place`},
	} {
		got := read(oldCaseHeadings+","+own.heading, oldCase+",", own.cells...)
		assert.Equal(t, read(oldCaseHeadings+",Remarks", oldCase+",", own.cells...).Rows, got.Rows, own)
		assert.Empty(t, got.Rows[0].Problems, own)
		assert.Contains(t, said(got.Notes), `the column "`+own.heading+`" is not used, since`)
		assert.Contains(t, said(got.Notes), own.why)
	}

	const headings = "Policy,Name,DOB,Sex,Face,Kept,"
	for _, cell := range []string{"N", "2046-01-10"} {
		got := read(headings+"Terminated", oldPolicy+",", cell)
		assert.Equal(t, read(headings+"Remarks", oldPolicy+",", cell).Rows, got.Rows)
		assert.Contains(t, said(got.Notes), "No policy is ended by it")
	}
	both := read(headings+"Ended,Terminated", oldPolicy+",", "2020-01-10,Y")
	assert.Equal(t, "10 Jan 2020", both.Rows[0].Policy.EndedOn.String())
}

func TestAColumnThatIsPlainlyTheDesksIsReadWithItsSlips(t *testing.T) {
	read := withSampleLibrary(t)
	for _, cells := range [][]string{{"diabetes", "Diabetis"}, {"CAD", "Diabetes", "", "Diabetis"}, {"CAD", "HbA1c"}} {
		got := read(oldCaseHeadings+",Impairment code", oldCase+",", cells...)
		assert.Empty(t, got.Notes, cells)
		assert.Equal(t, cells[len(cells)-1], got.Rows[len(cells)-1].ImpairmentCode)
	}
	template := read(strings.Join(Cases.Titles(), ","), oldCase+",,,,,,,,,,,,,,", "Diabetis")
	assert.Equal(t, "Diabetis", template.Rows[0].ImpairmentCode)

	universal := strings.Replace(oldCase, "Sample Term 20", "Universal life", 1)
	assert.NotEmpty(t, read(oldCaseHeadings+",DBO", universal+",", "C").Rows[0].Problems.Of("option"))
	joint := strings.Replace(oldCase, "Sample Term 20", "survivorship", 1)
	assert.NotEmpty(t, read(oldCaseHeadings+",Insured 2", joint+",", "Wyn Sample").Rows[0].Problems.Of("second_birth"))

	ended := read("Policy,Name,DOB,Sex,Face,Kept,Terminated", oldPolicy+",", "25/04/2020", "soon")
	assert.Equal(t, "25 Apr 2020", ended.Rows[0].Policy.EndedOn.String())
	assert.NotEmpty(t, ended.Rows[1].Problems.Of("ended"))
}
