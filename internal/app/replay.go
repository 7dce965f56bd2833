package app

import (
	"context"
	"errors"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/parallel"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/trail"
)

const decisionsAtOnce = 256

// ReplayTrail runs every stored decision again, on all cores, and gives how many there are. It hands each difference to report.
func (a *App) ReplayTrail(ctx context.Context, actor Actor, report func(string)) (int, error) {
	return view(ctx, a, actor, access.ReadTrail, func(w *work) (int, error) {
		count := 0
		decisions := db.LinkFilter{Kinds: []trail.Kind{desk.KindDecided}, Limit: decisionsAtOnce}
		err := w.walk(decisions, func(links []db.StoredLink) error {
			replays, err := w.replayBatch(ctx, links)
			if err != nil {
				return err
			}
			for i, link := range links {
				for _, fault := range replays[i].faults {
					report(fmt.Sprintf("entry %d, case %s: %s", link.Seq, link.Index.Case, fault))
				}
			}
			count += len(links)
			return nil
		})
		return count, err
	})
}

// decisionReplay is one decision on its way through a replay. It has no record if that could not be read.
type decisionReplay struct {
	record *desk.DecisionRecord
	faults []string
}

func (w *work) replayBatch(ctx context.Context, links []db.StoredLink) ([]decisionReplay, error) {
	replays := make([]decisionReplay, len(links))
	if err := parallel.For(ctx, len(links), func(i int) { replays[i].read(&links[i]) }); err != nil {
		return nil, err
	}
	var hashes []string
	for _, r := range replays {
		if r.record != nil {
			hashes = append(hashes, r.record.Worksheet)
		}
	}
	stored, err := w.Worksheets(hashes)
	if err != nil {
		return nil, fmt.Errorf("reading the worksheets to replay: %w", err)
	}
	byHash := make(map[string][]byte, len(stored))
	for _, worksheet := range stored {
		byHash[worksheet.Hash] = worksheet.Body
	}
	return replays, parallel.For(ctx, len(links), func(i int) { replays[i].run(byHash) })
}

func (r *decisionReplay) read(link *db.StoredLink) {
	entry, err := link.Entry()
	if err == nil {
		r.record, err = audit.ReadRecord(entry.Record)
	}
	if err != nil {
		r.fail(err, "its record cannot be read")
	}
}

func (r *decisionReplay) run(worksheets map[string][]byte) {
	if r.record == nil {
		return
	}
	document, found := worksheets[r.record.Worksheet]
	if !found || checksum.SHA256(document) != r.record.Worksheet {
		r.faults = []string{"its worksheet is missing, or has been altered"}
		return
	}
	worksheet, err := placement.ReadRecorded(document, r.record.Result)
	if err != nil {
		r.fail(err, "its worksheet cannot be read: "+err.Error())
		return
	}
	r.faults = audit.Replay(r.record, worksheet)
}

// fail notes a fault, unless the cause is that a newer Facdesk made the decision, which it says instead.
func (r *decisionReplay) fail(cause error, fault string) {
	if newer, ok := errors.AsType[*placement.NewerError](cause); ok {
		fault = newer.Error()
	}
	r.faults = []string{fault}
}
