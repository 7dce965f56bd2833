package desk

import (
	"cmp"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/shorthand"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// PastOffer is a reinsurer's answer on a case from before the desk. It holds no typed text, and nothing that names a person.
type PastOffer struct {
	// Case numbers the cases of one import. Label is a short hash of what the file called the case, to know it in another file.
	Case       int         `json:"case"`
	Label      uint32      `json:"label"`
	On         civil.Date  `json:"on"`
	Impairment library.Key `json:"impairment,omitzero"`
	Reinsurer  library.Key `json:"reinsurer"`
	// Own is nil where the insurer would have declined, and Offered where the reinsurer declined or postponed.
	Own     *pricing.Rating `json:"own,omitzero"`
	Offered *pricing.Rating `json:"offered,omitzero"`
}

// SameLifeAs says whether two answers rest on the same own rating and impairment.
func (o PastOffer) SameLifeAs(other PastOffer) bool {
	return o.Impairment == other.Impairment && sameOrBothDeclined(o.Own, other.Own)
}

// SaysTheSameAs is SameLifeAs with the same answer too.
func (o PastOffer) SaysTheSameAs(other PastOffer) bool {
	return o.SameLifeAs(other) && sameOrBothDeclined(o.Offered, other.Offered)
}

func sameOrBothDeclined(a, b *pricing.Rating) bool {
	return a == b || a != nil && b != nil && a.Equal(*b)
}

// PastOfferImport describes the past offers that were added at one time.
type PastOfferImport struct {
	ID              int64
	Answers, Cases  int
	FirstOn, LastOn civil.Date
	AddedBy         access.Person
	AddedAt         time.Time
	TakenBackAt     *time.Time
}

// CountsAt says whether it had been added, and not yet taken back.
func (i PastOfferImport) CountsAt(moment time.Time) bool {
	return !i.AddedAt.After(moment) && (i.TakenBackAt == nil || i.TakenBackAt.After(moment))
}

// PastReply is what the history needs of a reply or an own rating.
type PastReply struct {
	Kind ReplyKind
	// Rating is nil unless it is an offer.
	Rating *pricing.Rating
	// Class is in plain words, or is empty where none is named.
	Class string
}

// barePostponements say no length, which a live reply must. The history has no use for one.
var barePostponements = []string{"pp", "postpone", "postponed", "postponement", "defer", "deferred"}

// ReadPastReply reads shorthand about one life, in a reinsurer's own letters if it has any. With no reinsurer it is an own rating.
func ReadPastReply(text string, lib *library.Library, reinsurer library.Key) (PastReply, error) {
	vocabulary := shorthand.Vocabulary{Sexes: []string{""}}
	for _, version := range lib.Of(library.KindTreaty) {
		treaty, ok := version.Item.(*library.Treaty)
		if ok && cmp.Or(treaty.ReinsurerKey, version.Key) == reinsurer && len(vocabulary.Letters) == 0 {
			vocabulary.Letters = lettersOf(treaty)
		}
	}
	reading, err := shorthand.Read(text, vocabulary)
	if err != nil && slices.Contains(barePostponements, typed.Folded(text)) {
		return PastReply{Kind: Postponement}, nil
	}
	if err != nil || reading.Kind != Offer || reading.Rating == nil {
		return PastReply{Kind: reading.Kind}, err
	}
	rating := &pricing.Rating{Percent: reading.Rating.Percent, FlatExtras: reading.Rating.FlatExtras}
	return PastReply{Kind: Offer, Rating: rating, Class: reading.Class}, rating.Problems().Err()
}
