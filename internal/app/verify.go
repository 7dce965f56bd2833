package app

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/trail"
)

// How much of the trail, or of the cases, is in memory at once.
const (
	linksAtOnce = 2000
	casesAtOnce = 500
)

// walk hands over the matching links in order, a batch at a time.
func (w *work) walk(filter db.LinkFilter, visit func([]db.StoredLink) error) error {
	for filter.Limit = cmp.Or(filter.Limit, linksAtOnce); ; {
		links, err := w.Links(filter)
		if err != nil || len(links) == 0 {
			return err
		}
		if err := visit(links); err != nil {
			return err
		}
		filter.After = links[len(links)-1].Seq
	}
}

// VerifyTrail checks the chain, the checkpoints that are stored and any that were kept elsewhere, and the live tables
// against the trail. It gives the head of the part that is sound. Damage is a *trail.Damage, and is never repaired.
func (a *App) VerifyTrail(ctx context.Context, actor Actor, kept ...trail.Checkpoint) (trail.Head, error) {
	return view(ctx, a, actor, access.ReadTrail, func(w *work) (trail.Head, error) {
		stored, err := w.Checkpoints(0)
		if err != nil {
			return trail.Head{}, err
		}
		var verifier trail.Verifier
		if err := verifier.Expect(slices.Concat(stored, kept)); err != nil {
			return trail.Head{}, err
		}
		said := newTestimony()
		if err := w.verifyChain(&verifier, said.hear); err != nil {
			return verifier.Head, err
		}
		return verifier.Head, said.compare(w)
	})
}

// verifyChain goes on from where the verifier stands to the end.
func (w *work) verifyChain(verifier *trail.Verifier, hear func(*trail.Entry, *db.StoredLink) error) error {
	head, err := w.TrailHead()
	if err != nil {
		return err
	}
	err = w.walk(db.LinkFilter{After: verifier.Seq}, func(links []db.StoredLink) error {
		for i := range links {
			entry, err := verifier.Check(&links[i].Link)
			if err != nil {
				return err
			} else if !links[i].Index.Matches(entry) {
				return &trail.Damage{Seq: entry.Seq, Cause: "the columns that it is found by do not match it"}
			} else if err := hear(entry, &links[i]); err != nil {
				return err
			}
		}
		return nil
	})
	return cmp.Or(err, verifier.Finish(head))
}

func firstOf[K cmp.Ordered](claims map[K]claim) (K, claim) {
	key := slices.MinFunc(slices.Collect(maps.Keys(claims)), func(a, b K) int { return cmp.Compare(claims[a].seq, claims[b].seq) })
	return key, claims[key]
}

func differs(c claim, format string, args ...any) error {
	return &trail.Damage{Seq: c.seq, Live: true, Cause: fmt.Sprintf(format, args...)}
}
