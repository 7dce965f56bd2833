package app

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/trail"
)

// firstReleaseStates checks a desk of v1.0.0 as that release did, before it is upgraded. It has the last state that the
// trail gives for each thing but a case, by name.
type firstReleaseStates map[string]trail.Stated

func (s firstReleaseStates) apply(e *trail.Entry) error {
	if e.Kind == "library.approved" {
		var v library.Dated
		if err := strictjson.Decode(e.Record, &v); err != nil {
			return &trail.Damage{Seq: e.Seq, Cause: "its record cannot be read"}
		}
		s[fmt.Sprintf("version %d of %s %s", v.Number, v.Kind, v.Key)] = trail.Stated{Seq: e.Seq, Hash: v.Hash + v.Effective.ISO()}
	} else if e.Case == "" && e.StateAfter != "" {
		s[e.Item] = trail.Stated{Seq: e.Seq, Hash: e.StateAfter}
	}
	return nil
}

func (s firstReleaseStates) compare(w *work, cases *trail.CaseStates) error {
	maps.Copy(s, cases.Last)
	err := w.FirstReleaseStates(func(name, state string) error {
		stated, known := s[name]
		delete(s, name)
		if !known {
			return &trail.Damage{Live: true, Cause: name + " is not in the trail"}
		}
		if stated.Hash != state {
			return &trail.Damage{Seq: stated.Seq, Live: true, Cause: name + " is not as this entry left it"}
		}
		return nil
	})
	if err != nil {
		return err
	}
	if len(s) > 0 {
		name := slices.MinFunc(slices.Collect(maps.Keys(s)), func(a, b string) int { return cmp.Compare(s[a].Seq, s[b].Seq) })
		return &trail.Damage{Seq: s[name].Seq, Live: true, Cause: name + " is gone"}
	}
	return liveDamage(w.FirstReleaseAltered())
}
