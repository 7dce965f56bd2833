package monthly

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/trail"
)

// closedAt is still 1 April in Chicago.
var closedAt = time.Date(2026, time.April, 2, 3, 0, 0, 0, time.UTC)

func TestAFrozenReportHasItsClosingAndNoLifesName(t *testing.T) {
	books := booksOf(cessions...)
	books.Act.At = closedAt
	books.Act.By.Name = "Maria"
	books.Act.Settings.TimeZone = "America/Chicago"
	open, err := books.Report(Month(march))
	require.NoError(t, err)
	frozen, err := open.Freeze(books.Act)
	require.NoError(t, err)
	assert.Nil(t, open.Closing)
	assert.NotContains(t, string(frozen), "Sam Sample")

	report, err := ReadFrozen(frozen)
	require.NoError(t, err)
	assert.Equal(t, open.Document.Sections[0], report.Document.Sections[0])
	assert.Equal(t, "Closed by Maria on 1 Apr 2026, with hash 0123456789abcdef…", report.Closing.Status("0123456789abcdef0123"))
	pdf, err := report.As("pdf", closedAt.AddDate(1, 0, 0))
	require.NoError(t, err)
	assert.Contains(t, string(pdf), "/CreationDate (D:20260402030000)")

	books.Act.Settings.Company = "Renamed Life"
	file, err := books.BordereauFile(report, Month(march), "elm")
	require.NoError(t, err)
	assert.Equal(t, "Sample Life", file.Company)
	assert.Equal(t, "Sam Sample", file.Lines[0].ShownIdentity().Name)
}

func TestAnOldClosingTakesEachFactAsItWasAtTheClose(t *testing.T) {
	setting := func(seq int64, field, value string) trail.Event {
		return trail.Event{Entry: trail.Entry{Seq: seq, Changes: []trail.Change{{Field: field, After: value}}}}
	}
	account := func(seq int64, field, value string) trail.Event {
		return trail.Event{Entry: trail.Entry{Seq: seq, Private: []trail.Change{{Field: field, After: value}}}}
	}
	closeEntry := trail.Event{Entry: trail.Entry{Seq: 10, At: closedAt}}
	settings := []trail.Event{
		setting(1, "Company", "First Life"),
		setting(4, "Company", "Second Life"),
		setting(5, "Time zone", "America/Chicago"),
		setting(11, "Company", "Third Life"),
		setting(12, "Time zone", "Asia/Tokyo"),
	}
	closer := []trail.Event{
		account(2, "Name", "Maria"),
		account(6, "Name", "Maria Lopez"),
		account(7, "Email", "maria@example.com"),
		account(13, "Name", "Maria Brown"),
	}
	want := &Closing{Company: "Second Life", By: "Maria Lopez", At: closedAt, On: civil.On(2026, time.April, 1)}
	assert.Equal(t, want, ClosingFromTrail(closeEntry, settings, closer))
	assert.Equal(t, civil.On(2026, time.April, 2), ClosingFromTrail(closeEntry, settings[:1], closer).On, "a desk starts in UTC")
}
