package app

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// rowGroup is the rows that are saved together: one policy, or one case with its offers. Each is an index, or -1 for none.
type rowGroup struct {
	policy, application int
	// number is the application number or the reference that the rows give.
	number string
	// offers are in the order received.
	offers []offerRow
	// sent has the first day that the rows give for each reinsurer, in that order.
	sent []sending
	// continued and unfinished say that more of the case's offers came in an earlier part, and follow in a later one.
	continued, unfinished bool
}

type offerRow struct {
	*casefile.Row
	index     int
	reinsurer library.Reinsurer
	// unordered says that the file has another reply from the reinsurer, and no way to tell which came last.
	unordered bool
}

type sending struct {
	reinsurer library.Reinsurer
	// at is zero when no row gives a date. Without a date sent, it is the first date received.
	at     time.Time
	stated bool
}

func (g rowGroup) all() []int {
	var indexes []int
	for _, index := range []int{g.policy, g.application} {
		if index >= 0 {
			indexes = append(indexes, index)
		}
	}
	for _, offer := range g.offers {
		indexes = append(indexes, offer.index)
	}
	return indexes
}

// parts splits a case that has very many offers.
func (g rowGroup) parts(most int) []rowGroup {
	if len(g.offers) <= most {
		return []rowGroup{g}
	}
	var parts []rowGroup
	for offers := range slices.Chunk(g.offers, most) {
		part := g
		part.application = -1
		part.offers = offers
		part.continued = len(parts) > 0
		part.unfinished = true
		parts = append(parts, part)
	}
	parts[0].application = g.application
	parts[len(parts)-1].unfinished = false
	return parts
}

// rowKey is a policy number, or what a case is known by, without letter case.
type rowKey string

// groupRows puts the rows in an order that does not depend on the file's: policies by number, and then cases by date and number.
func (im *importer) groupRows() error {
	policies := map[rowKey]*rowGroup{}
	cases := map[rowKey]*rowGroup{}
	keys := map[rowKey]rowKey{}
	for index, row := range im.rows {
		if len(row.Problems) > 0 {
			im.outcomes[index] = row.Refused(row.Problems)
			continue
		}
		if row.Layout == casefile.InForce {
			group := groupAt(policies, rowKey(strings.ToLower(row.Policy.Number)), "")
			im.assignOnce(&group.policy, index)
			continue
		}
		key, err := im.caseKey(keys, row.Terms.Application)
		if err != nil {
			return err
		}
		group := groupAt(cases, key, row.Terms.Application)
		if row.Layout == casefile.Cases {
			im.assignOnce(&group.application, index)
			continue
		}
		if err := im.addOffer(group, index); err != nil {
			return err
		}
	}
	for _, key := range slices.Sorted(maps.Keys(policies)) {
		im.groups = append(im.groups, *policies[key])
	}
	byDateAndNumber := func(a, b rowKey) int {
		return cmp.Or(cmp.Compare(im.appliedOn(cases[a]), im.appliedOn(cases[b])), cmp.Compare(a, b))
	}
	for _, key := range slices.SortedFunc(maps.Keys(cases), byDateAndNumber) {
		im.orderOffers(cases[key])
		if len(cases[key].all()) > 0 {
			im.groups = append(im.groups, *cases[key])
		}
	}
	return nil
}

func (im *importer) addOffer(group *rowGroup, index int) error {
	row := im.rows[index]
	meant, err := named("reinsurer", row.Reinsurer, im.reinsurers, reinsurerNames)
	if err != nil {
		return im.setOutcome(index, casefile.Outcome{}, err)
	}
	group.offers = append(group.offers, offerRow{Row: row, index: index, reinsurer: meant})
	return nil
}

func groupAt(groups map[rowKey]*rowGroup, key rowKey, number string) *rowGroup {
	if groups[key] == nil {
		groups[key] = &rowGroup{policy: -1, application: -1, number: number}
	}
	return groups[key]
}

// assignOnce gives a group its one policy or case row, and refuses a second.
func (im *importer) assignOnce(place *int, index int) {
	if *place < 0 {
		*place = index
		return
	}
	im.outcomes[index] = im.rows[index].Outcome(casefile.Problem, "It has the same number as "+im.rows[*place].Place+".")
}

// caseKey is the same for a case's application number and its reference.
func (im *importer) caseKey(known map[rowKey]rowKey, number string) (rowKey, error) {
	if key, ok := known[rowKey(number)]; ok {
		return key, nil
	}
	ref, err := im.CaseOfApplication(number)
	if err != nil && !errors.Is(err, ErrNotFound) {
		return "", err
	}
	known[rowKey(number)] = rowKey(strings.ToLower(cmp.Or(string(ref), number)))
	return known[rowKey(number)], nil
}

func (im *importer) appliedOn(group *rowGroup) int {
	if group.application < 0 {
		return 0
	}
	return int(im.rows[group.application].Terms.AppliedOn)
}

// compareMoments puts a moment that was not given, and so is now, last.
func compareMoments(a, b time.Time) int {
	if a.IsZero() != b.IsZero() {
		return -a.Compare(b)
	}
	return a.Compare(b)
}

func (im *importer) orderOffers(group *rowGroup) {
	slices.SortStableFunc(group.offers, func(a, b offerRow) int {
		return cmp.Or(
			compareMoments(a.ReceivedAt, b.ReceivedAt),
			cmp.Compare(a.reinsurer.Key, b.reinsurer.Key),
			cmp.Compare(a.Words, b.Words),
			cmp.Compare(a.Expires, b.Expires),
			compareMoments(a.SentAt, b.SentAt),
		)
	})
	var distinct []offerRow
	lastReply := map[library.Key]int{}
	for _, offer := range group.offers {
		group.noteSent(offer)
		previous, replied := lastReply[offer.reinsurer.Key]
		if offer.Words != "" && replied && offer.repeats(distinct[previous]) {
			im.outcomes[offer.index] = offer.Outcome(casefile.Unchanged, "It repeats "+distinct[previous].Place+".")
			continue
		}
		if offer.Words != "" && replied && (offer.ReceivedAt.IsZero() || offer.ReceivedAt.Equal(distinct[previous].ReceivedAt)) {
			offer.unordered = true
			distinct[previous].unordered = distinct[previous].unordered || offer.ReceivedAt.Equal(distinct[previous].ReceivedAt)
		}
		if offer.Words != "" {
			lastReply[offer.reinsurer.Key] = len(distinct)
		}
		distinct = append(distinct, offer)
	}
	group.offers = distinct
	slices.SortFunc(group.sent, func(a, b sending) int {
		return cmp.Or(compareMoments(a.at, b.at), cmp.Compare(a.reinsurer.Key, b.reinsurer.Key))
	})
}

func (o offerRow) repeats(other offerRow) bool {
	return o.Words == other.Words && o.ReceivedAt.Equal(other.ReceivedAt) && o.Expires == other.Expires
}

func (g *rowGroup) noteSent(offer offerRow) {
	given := sending{reinsurer: offer.reinsurer, at: cmp.Or(offer.SentAt, offer.ReceivedAt), stated: !offer.SentAt.IsZero()}
	i := slices.IndexFunc(g.sent, func(s sending) bool { return s.reinsurer.Key == offer.reinsurer.Key })
	switch {
	case i < 0:
		g.sent = append(g.sent, given)
	case given.stated && !g.sent[i].stated, given.stated == g.sent[i].stated && compareMoments(given.at, g.sent[i].at) < 0:
		g.sent[i] = given
	}
}

func (g rowGroup) sentTo(reinsurer library.Reinsurer) sending {
	return g.sent[slices.IndexFunc(g.sent, func(s sending) bool { return s.reinsurer.Key == reinsurer.Key })]
}

// named finds the one choice that has a name, or whose name starts with its words. Term 2 is not short for Term 20.
func named[T any](column, text string, choices []T, names func(T) []string) (found T, err error) {
	same := func(name string) bool { return casefile.Squeezed(name) == casefile.Squeezed(text) }
	starts := func(name string) bool { return strings.HasPrefix(typed.Folded(name), typed.Folded(text)+" ") }
	for _, matches := range []func(string) bool{same, starts} {
		var matching []T
		for _, choice := range choices {
			if slices.ContainsFunc(names(choice), matches) {
				matching = append(matching, choice)
			}
		}
		if len(matching) == 1 && casefile.Squeezed(text) != "" {
			return matching[0], nil
		}
	}
	var listed []string
	for _, choice := range choices {
		listed = append(listed, names(choice)[0])
	}
	return found, field.Refuse(column, "%.60q is not one of: %s", text, strings.Join(listed, ", "))
}
