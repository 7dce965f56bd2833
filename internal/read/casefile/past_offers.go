package casefile

import (
	"context"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
)

// MaxPastOffers bounds one import of them.
const MaxPastOffers = 50_000

// PastOffers is the layout of answers from before the desk. It is imported by itself, and so is not among Layouts.
var PastOffers = &Layout{
	Name:  "Past offers",
	About: "A row for each reinsurer's answer on a case.",
	Columns: []Column{
		requiredColumn("case", "Case", "casenumber", "caseno", "caseid", "reference", "ref", "application", "applicationnumber", "appno"),
		requiredColumn("received_at", "Date", "received", "receivedon", "datereceived", "offerdate", "replydate", "dateofoffer"),
		requiredColumn("impairment", "Impairment", "impairmentcode", "mainimpairment", "condition"),
		requiredColumn("own_rating", "Own rating", "ourrating", "ownpercent", "companyrating"),
		requiredColumn("reinsurer", "Reinsurer"),
		requiredColumn("reply", "Reply", "offer", "answer", "offered", "offeredrating", "percent"),
	},
}

// PastOfferRow is one answer as it was given. Case is any number or reference that the answers on one life share.
// The ratings are in shorthand, with Decline for a decline. The impairment may be empty, or a name, code or word of the library's list.
type PastOfferRow struct {
	Case                                    string
	On                                      civil.Date
	Impairment, OwnRating, Reinsurer, Reply string

	// A file's reader fills these in.
	Place    string
	Problems field.Problems
	Notes    []string
}

// PastOfferFile is a file's rows. Its Contents has only what is said of the file as a whole.
type PastOfferFile struct {
	Contents
	Offers []PastOfferRow
}

// ReadPastOffers is ReadFile for the layout PastOffers.
func ReadPastOffers(ctx context.Context, data []byte, act desk.Act, options Options) (*PastOfferFile, error) {
	file := &PastOfferFile{}
	err := file.readLayout(ctx, data, act, options, PastOffers, MaxPastOffers, func(r *cellReader) {
		file.Offers = append(file.Offers, r.readPastOffer())
	})
	if err != nil {
		return nil, err
	}
	return file, nil
}

func (r *cellReader) readPastOffer() PastOfferRow {
	offer := PastOfferRow{
		Case:       required(r, "case", r.identifier),
		On:         required(r, "received_at", r.birth), // a year of two digits is in the past, as a birth's is
		Impairment: optional(r, "impairment", r.words),
		OwnRating:  optional(r, "own_rating", r.rating),
		Reinsurer:  required(r, "reinsurer", r.words),
		Reply:      optional(r, "reply", r.rating),
		Place:      r.Place,
	}
	r.checkWidth()
	offer.Problems = r.Problems
	offer.Notes = r.Notes
	return offer
}

// ExplainPastOffer words a row's problems by their columns.
func ExplainPastOffer(problems field.Problems) string {
	return (&Row{Layout: PastOffers}).Explain(problems)
}
