package server

import (
	"fmt"
	"net/http"
	"net/url"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/ratetable"
)

// postTicked sends the fields of v1.0.0's preview, and no others.
func (c client) postTicked(preview string, pairs ...string) reply {
	values := url.Values{
		"content": {"reinsurance_rates"}, "unit": {"per_thousand"}, "age_basis": {"nearest_birthday"}, "effective": {april.ISO()},
	}
	for i := 0; i < len(pairs); i += 2 {
		values.Set(pairs[i], pairs[i+1])
	}
	return c.post(preview, values)
}

func (s *site) draftedTables() []string {
	var drafts []string
	for _, v := range s.versions().Drafts() {
		drafts = append(drafts, fmt.Sprintf("%s %d, %s, %s", v.Key, v.Number, v.Effective, v.Item.(*library.Table).AgeBasis))
	}
	return drafts
}

func TestTheTickedFormSavesTheTickedTables(t *testing.T) {
	s := withElmsOwnTables(t)
	akira := s.as(s.Akira)
	preview := akira.uploadRates(nil, upload{"Elm.xlsx", elmWorkbook(t, 0.9, "Per 1,000", "Per 1,000, age last birthday")})
	saved := akira.postTicked(preview, "new_versions", "on", "table[0].save", "on", "table[0].name", "Elm female smoker",
		"table[1].save", "on", "table[1].name", "Spare", "table[2].name", "Not ticked")
	require.Equal(t, "/library", saved.Header.Get("Location"), saved.text)
	assert.Equal(t, []string{"elm-female-smoker 2, 1 Apr 2026, nearest_birthday", "spare 1, 1 Apr 2026, last_birthday"}, s.draftedTables())
	assert.Equal(t, modelRates(t, 0.9), s.latest(library.KindTable, "spare").Item.(*library.Table).Rates)
}

func TestTheTickedFormTakesFilesInTurnAndCorrectsADraft(t *testing.T) {
	s := withElmsOwnTables(t)
	akira := s.as(s.Akira)
	preview := akira.uploadRates(nil, upload{"a.csv", modelCSV(t, 1)}, upload{"b.csv", modelCSV(t, 2)})
	next := akira.postTicked(preview, "table[0].name", "Oak").Header.Get("Location")
	assert.Equal(t, "/library", akira.postTicked(next, "table[0].name", "Pine").Header.Get("Location"))
	assert.Equal(t, modelRates(t, 2), s.latest(library.KindTable, "pine").Item.(*library.Table).Rates)

	correction := akira.uploadRates(s.latest(library.KindTable, "oak"), upload{"c.csv", modelCSV(t, 1.2)})
	akira.postTicked(correction, "table[0].name", "Oak", "new_versions", "on", "age_basis", string(ratetable.LastBirthday))
	assert.Equal(t, []string{"oak 1, 1 Apr 2026, last_birthday", "pine 1, 1 Apr 2026, nearest_birthday"}, s.draftedTables())
	assert.Equal(t, modelRates(t, 1.2), s.latest(library.KindTable, "oak").Item.(*library.Table).Rates)
}

func TestTheTickedFormRefusesWhatItCannotSave(t *testing.T) {
	s := withElmsOwnTables(t)
	akira := s.as(s.Akira)
	workbook := akira.uploadRates(s.latest(library.KindTable, "elm-male-smoker"), upload{"Elm.xlsx", elmWorkbook(t, 0.9)})
	unreadable := akira.uploadRates(nil, upload{"a.pdf", []byte("%PDF-1.7")})
	for want, refused := range map[string]reply{
		"Tick at least one table":    akira.postTicked(workbook),
		"would replace nothing":      akira.postTicked(workbook, "new_versions", "on", "table[0].save", "on", "table[0].name", "F SM"),
		"already the name of":        akira.postTicked(workbook, "table[0].save", "on", "table[0].name", "Elm male smoker"),
		"the file has only 4":        akira.postTicked(workbook, "table[0].save", "on", "table[0].name", "Oak", "table[4].save", "on"),
		"cannot be saved":            akira.postTicked(unreadable, "table[0].name", "Oak"),
		"ticked, or the unit change": akira.postTicked(workbook, "table[0].save", "on", "table[0].name", "Oak", "unit", "probability"),
	} {
		assert.Equal(t, http.StatusUnprocessableEntity, refused.StatusCode, want)
		assert.Contains(t, refused.text, want)
	}
	assert.Empty(t, s.versions().Drafts())
}
