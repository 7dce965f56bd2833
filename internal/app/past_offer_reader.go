package app

import (
	"errors"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// oldestPastOffer, in years, catches a mistyped year, or a column of birth dates.
const oldestPastOffer = 25

// pastOfferReader gives the words of rows their meaning. A file says the same few things many times, so each is read once.
type pastOfferReader struct {
	today      civil.Date
	lib        *library.Library
	reinsurers []library.Reinsurer
	cases      map[string]int

	knownReinsurers  map[string]meaning[library.Reinsurer]
	knownImpairments map[string]meaning[library.Key]
	knownReplies     map[wordsOf]meaning[pastReply]
}

type meaning[T any] struct {
	value T
	err   error
}

type wordsOf struct {
	reinsurer library.Key
	text      string
}

type pastReply struct {
	kind   desk.ReplyKind
	rating *pricing.Rating
}

// recall reads something unless it is known, and notes its problem unless the field has one already.
func recall[K comparable, T any](known map[K]meaning[T], key K, ps *field.Problems, name string, read func() (T, error)) T {
	meant, isKnown := known[key]
	if !isKnown {
		meant.value, meant.err = read()
		known[key] = meant
	}
	if meant.err != nil && ps.Of(name) == "" {
		if inner, ok := errors.AsType[field.Problems](meant.err); ok && inner.Of(name) != "" {
			*ps = append(*ps, inner...)
		} else {
			ps.Add(name, "%v", meant.err)
		}
	}
	return meant.value
}

func (w *work) pastOfferReader() (*pastOfferReader, error) {
	lib, err := w.LibraryOn(w.Today())
	if err != nil {
		return nil, err
	}
	reinsurers, err := w.Reinsurers()
	if err != nil {
		return nil, fmt.Errorf("loading the reinsurers: %w", err)
	}
	if len(reinsurers) == 0 {
		return nil, field.Refuse("", "The library has no reinsurers yet. Add them before importing their past offers.")
	}
	return &pastOfferReader{
		today: w.Today(), lib: lib, reinsurers: reinsurers, cases: map[string]int{},
		knownReinsurers:  map[string]meaning[library.Reinsurer]{},
		knownImpairments: map[string]meaning[library.Key]{},
		knownReplies:     map[wordsOf]meaning[pastReply]{},
	}, nil
}

func (r *pastOfferReader) read(row casefile.PastOfferRow) casefile.PastOfferOutcome {
	ps := slices.Clone(row.Problems)
	ps.Merge(r.problemsOf(row))
	reinsurer := recall(r.knownReinsurers, row.Reinsurer, &ps, "reinsurer", func() (library.Reinsurer, error) {
		return named("reinsurer", row.Reinsurer, r.reinsurers, func(r library.Reinsurer) []string { return []string{r.Name, string(r.Key)} })
	})
	impairment := recall(r.knownImpairments, row.Impairment, &ps, "impairment", func() (library.Key, error) {
		if casefile.Squeezed(row.Impairment) == "" {
			return "", nil
		}
		return desk.ImpairmentMeant(r.lib.Impairments(), "impairment", row.Impairment)
	})
	own := r.reply(wordsOf{text: row.OwnRating}, &ps, "own_rating")
	if ps.Of("own_rating") == "" && !desk.IsOpinion(own.kind) {
		ps.Add("own_rating", "%.60q is not a rating. Write a rating, or Decline", row.OwnRating)
	}
	reply := r.reply(wordsOf{reinsurer.Key, row.Reply}, &ps, "reply")

	outcome := casefile.PastOfferOutcome{Place: row.Place, Status: casefile.New, Notes: row.Notes, Reinsurer: reinsurer.Name}
	if len(ps) > 0 {
		outcome.Refuse(ps)
		return outcome
	}
	outcome.Label = typed.Line(row.Case)
	label := strings.ToLower(outcome.Label)
	if r.cases[label] == 0 {
		r.cases[label] = len(r.cases) + 1
	}
	outcome.Offer = desk.PastOffer{
		Case: r.cases[label], Label: crc32.ChecksumIEEE([]byte(label)), On: row.On,
		Impairment: impairment, Reinsurer: reinsurer.Key, Own: own.rating, Offered: reply.rating,
	}
	outcome.Impairment = r.lib.Impairments().NameOf(impairment)
	outcome.Kind = reply.kind
	if !desk.IsOpinion(reply.kind) {
		outcome.LeaveOut("This reply says nothing of the risk.")
	}
	return outcome
}

func (r *pastOfferReader) problemsOf(row casefile.PastOfferRow) (ps field.Problems) {
	ps.RequiredText("case", row.Case, 50)
	if len(ps) == 0 && !strings.ContainsAny(row.Case, "0123456789") {
		ps.Add("case", "has no digit, and so may be a name. Give each case a number or a reference")
	}
	switch {
	case row.On == 0:
		ps.Add("received_at", "is required")
	case row.On > r.today:
		ps.Add("received_at", "reads as %s, which is in the future", row.On)
	case row.On < r.today.AddMonths(-12*oldestPastOffer):
		ps.Add("received_at", "reads as %s, which is more than %d years ago", row.On, oldestPastOffer)
	}
	return ps
}

func (r *pastOfferReader) reply(words wordsOf, ps *field.Problems, name string) pastReply {
	return recall(r.knownReplies, words, ps, name, func() (reply pastReply, err error) {
		if strings.TrimSpace(words.text) == "" {
			return reply, errors.New("is required. Write a rating, or Decline")
		}
		reply.kind, reply.rating, err = desk.ReadPastReply(words.text, r.lib, words.reinsurer)
		return reply, err
	})
}
