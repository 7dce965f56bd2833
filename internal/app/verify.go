package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/trail"
)

// linksAtOnce is how much of the trail is in memory at a time.
const linksAtOnce = 2000

// walk hands over the matching links in order, a batch at a time.
func (w *work) walk(filter db.LinkFilter, visit func([]db.StoredLink) error) error {
	filter.Limit = cmp.Or(filter.Limit, linksAtOnce)
	for {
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
func (a *App) VerifyTrail(ctx context.Context, actor Actor, elsewhere ...trail.Checkpoint) (trail.Head, error) {
	head, err := view(ctx, a, actor, access.ReadTrail, func(w *work) (trail.Head, error) { return w.verify(&sealedRows{}, elsewhere) })
	if errors.Is(err, ErrNotFound) { // every command begins by loading it
		return head, &trail.Damage{Live: true, Cause: "the row of settings is gone"}
	}
	return head, err
}

// liveCheck compares the live tables with the trail, in the way of the release that wrote them.
type liveCheck interface {
	// apply takes each entry in turn.
	apply(*trail.Entry) error
	compare(*work, *trail.CaseStates) error
}

// expectedState is what the entries so far say, apart from the rows.
type expectedState struct {
	cases trail.CaseStates
	// missingText has, for each life, the first entry whose private text is gone with no erasure on record yet.
	missingText map[textOwner]int64
	// beforeUpgrade is the first damage that an upgrade found.
	beforeUpgrade *trail.Damage
}

// textOwner is the life and the case of an entry. Erasing either accounts for its private text.
type textOwner struct {
	life    int64
	caseRef string
}

func (s *expectedState) apply(e *trail.Entry, link *db.StoredLink) error {
	s.cases.Apply(e)
	if owner := (textOwner{e.Life, e.Case}); e.Seal != "" && link.Text == nil && s.missingText[owner] == 0 {
		s.missingText[owner] = e.Seq
	}
	switch e.Kind {
	case kindErased:
		maps.DeleteFunc(s.missingText, func(owner textOwner, _ int64) bool { return owner.life == e.Life })
	case kindCaseErased:
		maps.DeleteFunc(s.missingText, func(owner textOwner, _ int64) bool { return owner.caseRef == e.Case })
	}
	if e.Kind != trail.KindUpgraded {
		return nil
	}
	var record trail.UpgradeRecord
	if err := strictjson.Decode(e.Record, &record); err != nil {
		return &trail.Damage{Seq: e.Seq, Cause: "its record cannot be read"}
	}
	if s.beforeUpgrade == nil && record.Damage != nil {
		s.beforeUpgrade = record.Damage
		s.beforeUpgrade.Cause += fmt.Sprintf(" (found by the upgrade in entry %d)", e.Seq)
	}
	return nil
}

func (w *work) verify(live liveCheck, elsewhere []trail.Checkpoint) (trail.Head, error) {
	stored, err := w.Checkpoints(0)
	if err != nil {
		return trail.Head{}, fmt.Errorf("loading the checkpoints: %w", err)
	}
	var verifier trail.Verifier
	if err := verifier.Expect(slices.Concat(stored, elsewhere)); err != nil {
		return trail.Head{}, err
	}
	expected := &expectedState{missingText: map[textOwner]int64{}}
	err = w.verifyChain(&verifier, func(e *trail.Entry, link *db.StoredLink) error {
		if err := expected.apply(e, link); err != nil {
			return err
		}
		return live.apply(e)
	})
	if err != nil {
		return verifier.Head, err
	}
	err = w.compareLive(live, expected)
	if expected.beforeUpgrade == nil {
		return verifier.Head, err
	}
	if since, isDamage := errors.AsType[*trail.Damage](err); isDamage {
		expected.beforeUpgrade.Cause += ". Verifying now also finds that " + since.Error()
	} else if err != nil {
		return verifier.Head, err
	}
	return verifier.Head, expected.beforeUpgrade
}

// compareLive makes the checks that name a record and a field before those that cannot.
func (w *work) compareLive(live liveCheck, expected *expectedState) error {
	if len(expected.missingText) > 0 {
		first := slices.Min(slices.Collect(maps.Values(expected.missingText)))
		return &trail.Damage{Seq: first, Cause: "its private text is gone, and no erasure is on record"}
	}
	if err := live.compare(w, &expected.cases); err != nil {
		return err
	}
	if expected.cases.Damage != nil {
		return expected.cases.Damage
	}
	if err := liveDamage(w.FirstAltered()); err != nil {
		return err
	}
	return liveDamage(w.FirstStray())
}

// liveDamage takes the result of a check whose fault is empty when all is well.
func liveDamage(fault string, err error) error {
	if err != nil || fault == "" {
		return err
	}
	return &trail.Damage{Live: true, Cause: fault}
}

// verifyChain goes on from where the verifier stands to the end.
func (w *work) verifyChain(verifier *trail.Verifier, visit func(*trail.Entry, *db.StoredLink) error) error {
	head, err := w.TrailHead()
	if errors.Is(err, ErrNotFound) {
		return &trail.Damage{Live: true, Cause: "the row of trail_head is gone"}
	}
	if err != nil {
		return fmt.Errorf("loading the trail's head: %w", err)
	}
	err = w.walk(db.LinkFilter{After: verifier.Seq}, func(links []db.StoredLink) error {
		for i := range links {
			entry, err := verifier.Check(&links[i].Link)
			if err != nil {
				return err
			}
			if column := links[i].Index.Mismatch(entry); column != "" {
				return &trail.Damage{Seq: entry.Seq, Cause: "the columns that it is found by do not match it in " + column}
			}
			if err := visit(entry, &links[i]); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return verifier.Finish(head)
}
