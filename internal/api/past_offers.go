package api

import (
	"errors"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/casefile"
)

// NewPastOffers is answers from before the desk.
type NewPastOffers struct {
	Preview bool           `json:"preview"`
	Offers  []NewPastOffer `json:"offers"`
}

// NewPastOffer is one reinsurer's answer on one case.
type NewPastOffer struct {
	Case       string     `json:"case"`
	Date       civil.Date `json:"date"`
	Impairment string     `json:"impairment"`
	OwnRating  string     `json:"own_rating"`
	Reinsurer  string     `json:"reinsurer"`
	Reply      string     `json:"reply"`
}

// Rows are as a file would give them.
func (n NewPastOffers) Rows() []casefile.PastOfferRow {
	rows := make([]casefile.PastOfferRow, len(n.Offers))
	for i, o := range n.Offers {
		rows[i] = casefile.PastOfferRow{
			Case: o.Case, On: o.Date, Impairment: o.Impairment, OwnRating: o.OwnRating, Reinsurer: o.Reinsurer, Reply: o.Reply,
		}
	}
	return rows
}

// PastOfferError gives a refusal the API's name for the date.
func PastOfferError(err error) error {
	problems, _ := errors.AsType[field.Problems](err)
	for i := range problems {
		problems[i].Field = strings.Replace(problems[i].Field, ".received_at", ".date", 1)
	}
	return err
}

// PastOfferImport describes the past offers that were added at one time.
type PastOfferImport struct {
	ID          int64      `json:"id"`
	Answers     int        `json:"answers"`
	Cases       int        `json:"cases"`
	FirstOn     civil.Date `json:"first_on"`
	LastOn      civil.Date `json:"last_on"`
	AddedBy     Person     `json:"added_by"`
	AddedAt     time.Time  `json:"added_at"`
	TakenBackAt *time.Time `json:"taken_back_at"`
}

// PastOfferImportOf describes one.
func PastOfferImportOf(i desk.PastOfferImport) PastOfferImport {
	return PastOfferImport{
		ID: i.ID, Answers: i.Answers, Cases: i.Cases, FirstOn: i.FirstOn, LastOn: i.LastOn,
		AddedBy: personOf(i.AddedBy), AddedAt: i.AddedAt, TakenBackAt: i.TakenBackAt,
	}
}

// PastOfferImports is all of them.
type PastOfferImports struct {
	Items []PastOfferImport `json:"items"`
}

// PastOfferReceipt says how the offers stood against the desk. Import is nil if nothing was saved.
type PastOfferReceipt struct {
	Import    *PastOfferImport `json:"import"`
	New       int              `json:"new"`
	Unchanged int              `json:"unchanged"`
	LeftOut   []LeftOutOffer   `json:"left_out"`
}

// LeftOutOffer is a sound one that the history has no use for.
type LeftOutOffer struct {
	Index  int    `json:"index"`
	Reason string `json:"reason"`
}

// PastOfferReceiptOf has no Import yet.
func PastOfferReceiptOf(outcomes casefile.PastOfferOutcomes) PastOfferReceipt {
	receipt := PastOfferReceipt{New: outcomes.Count(casefile.New), Unchanged: outcomes.Count(casefile.Unchanged)}
	for i, outcome := range outcomes {
		if outcome.Status == casefile.LeftOut {
			receipt.LeftOut = append(receipt.LeftOut, LeftOutOffer{i, strings.Join(outcome.Notes, " ")})
		}
	}
	return receipt
}
