package app

import (
	"context"

	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/trail"
)

// linksAtOnce bounds the memory that a walk over the trail takes.
const linksAtOnce = 5000

// VerifyTrail checks every link of the chain, and gives the head of the part that is sound. Damage is a *trail.Damage.
func (a *App) VerifyTrail(ctx context.Context, actor Actor) (trail.Head, error) {
	return view(ctx, a, actor, desk.ReadTrail, func(w *work) (trail.Head, error) {
		var verifier trail.Verifier
		for {
			links, err := w.Links(db.LinkFilter{After: verifier.Seq, Limit: linksAtOnce})
			if err != nil {
				return verifier.Head, err
			}
			for i := range links {
				entry, err := verifier.Check(&links[i].Link)
				if err == nil && !links[i].Index.Matches(entry) {
					err = &trail.Damage{Seq: entry.Seq, Cause: "the columns that it is found by do not match it"}
				}
				if err != nil {
					return verifier.Head, err
				}
			}
			if len(links) < linksAtOnce {
				head, err := w.TrailHead()
				if err == nil {
					err = verifier.Finish(head)
				}
				return verifier.Head, err
			}
		}
	})
}
