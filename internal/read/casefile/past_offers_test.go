package casefile_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/read/casefile"
)

func TestPastOffersAreReadUnderATitleInAnyOrderOfColumnsAndDates(t *testing.T) {
	const file = "Offers in 2025\r\n\r\nReinsurer;Insured;Offer;Case no;Our rating;Received;Impairment\r\n" +
		"Elm;Kit Example;T2;0017;200%;3/6/25;Build\r\nAlder;Kit Example;Decline;0017;200%;25/6/25;Build\r\n;;T2;18;T4;soon;\r\n"
	act := desk.Act{At: time.Date(2026, time.March, 2, 12, 0, 0, 0, time.UTC), Settings: company.Settings{TimeZone: "UTC"}}
	read, err := casefile.ReadPastOffers(t.Context(), []byte(file), act, casefile.Options{})
	require.NoError(t, err)
	require.Len(t, read.Offers, 3)
	assert.Equal(t, casefile.PastOfferRow{
		Case: "0017", On: civil.On(2025, time.June, 3), Impairment: "Build", OwnRating: "200%", Reinsurer: "Elm", Reply: "T2",
		Place: "Past offers, row 4",
	}, read.Offers[0])
	assert.Contains(t, read.Notes, `The file: the column "Insured" is not used.`)
	assert.NotEmpty(t, read.Offers[2].Problems.Of("received_at"))
	assert.NotEmpty(t, read.Offers[2].Problems.Of("reinsurer"))
}
