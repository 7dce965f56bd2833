package server

import (
	"math"
	"net/http"
	"regexp"
	"slices"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/trail"
)

func apiHistory(r *request, c *desk.Case) error {
	return r.answerEntries(app.LogFilter{Case: string(c.Ref)})
}

func apiTrail(r *request) error {
	var filter app.LogFilter
	for _, kind := range r.QueryParams()["kind"] {
		filter.Kinds = append(filter.Kinds, trail.Kind(kind))
	}
	return r.answerEntries(filter)
}

var hashText = regexp.MustCompile(`^[0-9a-f]{64}$`)

func (r *request) answerEntries(filter app.LogFilter) error {
	var ps field.Problems
	cursor, limit := r.cursorAndLimit(&ps)
	since := trail.Bookmark{Seq: r.wholeParam(&ps, "after", 0, 0, math.MaxInt64), Hash: r.QueryParam("after_hash")}
	if since.Hash != "" && (since.Seq == 0 || !hashText.MatchString(since.Hash)) {
		ps.Add("after_hash", "must be the hash of the entry that after names")
	}
	if len(ps) > 0 {
		return ps
	}
	filter.After = max(cursor.After, since.Seq)
	filter.Limit = limit + 1
	entries, err := r.app.Entries(r.ctx, r.actor, filter, since)
	if err != nil {
		return err
	}
	return answer(r, http.StatusOK, api.PageOf(entries, limit, func(e app.StoredEntry) api.Cursor { return api.Cursor{After: e.Seq} },
		func(e app.StoredEntry) api.Entry { return api.EntryOf(e.Event, e.Previous, e.Body) }))
}

func apiCheckpoints(r *request) error {
	var ps field.Problems
	cursor, limit := r.cursorAndLimit(&ps)
	if len(ps) > 0 {
		return ps
	}
	all, err := r.app.Checkpoints(r.ctx, r.actor)
	if err != nil {
		return err
	}
	all = slices.DeleteFunc(all, func(c trail.Checkpoint) bool { return cursor.After != 0 && c.Seq >= cursor.After })
	for i := range all {
		all[i].At = all[i].At.UTC()
	}
	after := func(c trail.Checkpoint) api.Cursor { return api.Cursor{After: c.Seq} }
	return answer(r, http.StatusOK, api.PageOf(all, limit, after, func(c trail.Checkpoint) trail.Checkpoint { return c }))
}
