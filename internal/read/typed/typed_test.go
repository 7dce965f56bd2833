package typed

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
)

func TestAmounts(t *testing.T) {
	for _, text := range []string{
		"2500000", "2,500,000", " $2.5M ", "2500k", "$ 2,500,000.00", "2.5 million",
		"$0.0025 billion", "2 500 000", "2\u00a0500\u00a0000", "USD 2.5MM", "２５０００００", "2,5M",
	} {
		got, err := Dollars(text)
		require.NoError(t, err, text)
		assert.EqualValues(t, 2_500_000, got, text)
	}
	for _, text := range []string{"", "lots", "-5", "2,50,000", "250,00", "1000.50", "500.000", "NaN", "1e400", "99999M"} {
		_, err := Dollars(text)
		assert.Error(t, err, text)
	}
}

func TestDates(t *testing.T) {
	us := Calendar{Today: civil.On(2026, 12, 24)}
	for _, text := range []string{
		"3/14/1961", "14 Mar 1961", "1961-03-14", "March 14th, 1961", "14-MAR-61", "03.14.61", "19610314", "14/3/1961", "14mar1961",
	} {
		got, err := us.PastDate(text)
		require.NoError(t, err, text)
		assert.Equal(t, "14 Mar 1961", got.String(), text)
	}
	for calendar, want := range map[Calendar]string{us: "4 Mar 2027", {DayFirst: true, Today: us.Today}: "3 Apr 2027"} {
		got, err := calendar.Date("3/4/27")
		require.NoError(t, err)
		assert.Equal(t, want, got.String())
	}
	for _, text := range []string{"", "2/30/1961", "13/13/1961", "3/14", "3/14/961", "soon", "1 2 3 4", "3/14/1961!"} {
		_, err := us.Date(text)
		assert.Error(t, err, text)
	}
}

func TestMoments(t *testing.T) {
	us := Calendar{Today: civil.On(2026, 12, 24)}
	for text, want := range map[string]string{
		"2:30 pm":            "24 14:30",
		"12/23/2026 12am":    "23 00:00",
		"22 Dec 2026, 09:05": "22 09:05",
		"yesterday":          "23 12:00",
	} {
		got, _, err := us.Moment(text, time.UTC)
		require.NoError(t, err, text)
		assert.Equal(t, want, got.Format("2 15:04"))
	}
	_, _, err := us.Moment("25:00", time.UTC)
	assert.Error(t, err)
}

func TestFolding(t *testing.T) {
	assert.Equal(t, "jose obrien strasse", Folded(" Jose\u0301  O’Brien-Straße"))
	assert.Equal(t, "王 小明", Folded("王 小明"))
}
