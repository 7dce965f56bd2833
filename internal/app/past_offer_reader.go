package app

import (
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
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
	knownReplies     map[wordsOf]meaning[desk.PastReply]
}

type meaning[T any] struct {
	value T
	err   error
}

type wordsOf struct {
	reinsurer library.Key
	text      string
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
		knownReplies:     map[wordsOf]meaning[desk.PastReply]{},
	}, nil
}

func (r *pastOfferReader) read(row casefile.PastOfferRow) casefile.PastOfferOutcome {
	ps := slices.Clone(row.Problems)
	ps.Merge(r.problemsOf(row))
	reinsurer := recall(r.knownReinsurers, row.Reinsurer, &ps, "reinsurer", func() (library.Reinsurer, error) {
		names := func(r library.Reinsurer) []string { return []string{r.Name, string(r.Key)} }
		return named("reinsurer", row.Reinsurer, r.reinsurers, names)
	})
	impairment := recall(r.knownImpairments, row.Impairment, &ps, "impairment", func() (library.Key, error) {
		if casefile.Squeezed(row.Impairment) == "" {
			return "", nil
		}
		return desk.ImpairmentMeant(r.lib.Impairments(), "impairment", row.Impairment)
	})
	own := r.reply(wordsOf{text: row.OwnRating}, &ps, "own_rating")
	if ps.Of("own_rating") == "" && !desk.IsOpinion(own.Kind) {
		ps.Add("own_rating", "%.60q is not a rating. Write a rating, or Decline", row.OwnRating)
	}
	reply := r.reply(wordsOf{reinsurer.Key, row.Reply}, &ps, "reply")

	outcome := casefile.PastOfferOutcome{Place: row.Place, Status: casefile.New, Notes: row.Notes, Reinsurer: reinsurer.Name}
	if len(ps) > 0 {
		outcome.Refuse(ps)
		return outcome
	}
	outcome.Label = typed.Line(row.Case)
	label := plainLabel(outcome.Label)
	if r.cases[label] == 0 {
		r.cases[label] = len(r.cases) + 1
	}
	outcome.Offer = desk.PastOffer{
		Case: r.cases[label], Label: crc32.ChecksumIEEE([]byte(label)), On: row.On,
		Impairment: impairment, Reinsurer: reinsurer.Key, Own: own.Rating, Offered: reply.Rating,
	}
	outcome.Impairment = r.lib.Impairments().NameOf(impairment)
	outcome.Kind = reply.Kind
	switch {
	case !desk.IsOpinion(reply.Kind):
		outcome.LeaveOut("This reply says nothing of the risk.")
	case reply.Class == own.Class || reply.Rating == nil || own.Rating == nil:
	case reply.Class != "" && own.Class != "":
		outcome.LeaveOut(fmt.Sprintf("The offer is %s and the own rating is %s, so tables do not measure the gap.", reply.Class, own.Class))
	default:
		outcome.Notes = append(slices.Clip(outcome.Notes), fmt.Sprintf("Both ratings are taken to be %s. "+
			"If they are not, name the class in both, and the row is left out.", cmp.Or(reply.Class, own.Class)))
	}
	return outcome
}

var (
	groupedNumber  = regexp.MustCompile(`^\d{1,3}(?:[,. ]\d{3})+$`)
	groupingMarks  = strings.NewReplacer(",", "", ".", "", " ", "")
	numberAndZeros = regexp.MustCompile(`^0*(\d+)(?:[.,]0{1,2})?$`)
)

// plainLabel is the same however a spreadsheet formats a case's number, so that a file saved again is not counted twice.
func plainLabel(label string) string {
	if groupedNumber.MatchString(label) {
		label = groupingMarks.Replace(label)
	}
	return strings.ToLower(numberAndZeros.ReplaceAllString(label, "$1"))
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

func (r *pastOfferReader) reply(words wordsOf, ps *field.Problems, name string) desk.PastReply {
	return recall(r.knownReplies, words, ps, name, func() (reply desk.PastReply, err error) {
		if strings.TrimSpace(words.text) == "" {
			return reply, errors.New("is required. Write a rating, or Decline")
		}
		return desk.ReadPastReply(words.text, r.lib, words.reinsurer)
	})
}
