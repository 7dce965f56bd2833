package db

import (
	"fmt"
	"time"

	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/strictjson"
)

var pastOfferImportFields = selecting(func(i *desk.PastOfferImport) row {
	return row{
		{"i.id", &i.ID}, {"answers", &i.Answers}, {"cases", &i.Cases}, {"first_on", &i.FirstOn}, {"last_on", &i.LastOn},
		{"u.id", &i.AddedBy.ID}, {"u.name", &i.AddedBy.Name}, {"added_at", &i.AddedAt}, {"taken_back_at", &i.TakenBackAt},
	}
})

// PastOfferImports lists them all, from the first.
func (t *Tx) PastOfferImports() ([]desk.PastOfferImport, error) {
	return many(t, pastOfferImportFields.into,
		`SELECT `+pastOfferImportFields.list+` FROM past_offer_imports i JOIN users u ON u.id = added_by ORDER BY i.id`)
}

// PastOffers loads those of one import. One case's come together.
func (t *Tx) PastOffers(importID int64) (offers []desk.PastOffer, err error) {
	stored, err := one(t, sole[[]byte], `SELECT offers FROM past_offer_imports WHERE id = $1`, importID)
	if err != nil {
		return nil, fmt.Errorf("loading the past offers of import %d: %w", importID, err)
	}
	if err := strictjson.Decode(stored, &offers); err != nil {
		return nil, fmt.Errorf("the past offers of import %d are damaged: %s", importID, err.Error()) // not wrapped, as no form is at fault
	}
	return offers, nil
}

// AddPastOffers gives the import its ID.
func (t *Tx) AddPastOffers(i *desk.PastOfferImport, offers []desk.PastOffer) error {
	stored, err := strictjson.Encode(offers)
	if err != nil {
		return err
	}
	i.ID, err = t.addForID("past_offer_imports", row{
		{"hash", checksum.SHA256(stored)}, {"offers", stored}, {"answers", i.Answers}, {"cases", i.Cases},
		{"first_on", i.FirstOn}, {"last_on", i.LastOn}, {"added_by", i.AddedBy.ID}, {"added_at", i.AddedAt},
	})
	return err
}

// TakeBackPastOffers keeps the import, for forecasts of the time while it stood.
func (t *Tx) TakeBackPastOffers(importID int64, at time.Time) error {
	return t.set("past_offer_imports", importID, row{{"taken_back_at", at}})
}

// Answered is a reinsurer that has replied on the case with some reference or application number.
type Answered struct {
	Label     string
	Reinsurer library.Key
}

// AnsweredOnTheDesk looks for some labels among the desk's own cases.
func (t *Tx) AnsweredOnTheDesk(labels []string) ([]Answered, error) {
	return many(t, func(a *Answered) []any { return []any{&a.Label, &a.Reinsurer} }, `SELECT DISTINCT label, reinsurer FROM (
			SELECT id, ref AS label FROM cases WHERE ref = ANY ($1)
			UNION ALL SELECT id, application FROM cases WHERE application = ANY ($1) AND application <> '') AS named
		JOIN replies ON case_id = id`, planAfresh, labels)
}
