package app

import (
	"context"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/parallel"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/trail"
)

const decisionsAtOnce = 256

// ReplayTrail runs every stored decision again, on all cores, and gives how many there are. It hands each difference to report.
func (a *App) ReplayTrail(ctx context.Context, actor Actor, report func(string)) (int, error) {
	return view(ctx, a, actor, access.ReadTrail, func(w *work) (count int, err error) {
		err = w.walk(db.LinkFilter{Kinds: []trail.Kind{desk.KindDecided}, Limit: decisionsAtOnce}, func(links []db.StoredLink) error {
			records, hashes, found := make([]desk.DecisionRecord, len(links)), make([]string, len(links)), make([][]string, len(links))
			err := parallel.For(ctx, len(links), func(i int) {
				entry, err := links[i].Entry()
				if err != nil || strictjson.Decode(entry.Record, &records[i]) != nil || records[i].Result == nil || records[i].Choice == nil {
					found[i] = []string{"its record cannot be read"}
				}
				hashes[i] = records[i].Worksheet
			})
			if err != nil {
				return err
			}
			worksheets, err := w.Worksheets(hashes)
			if err != nil {
				return err
			}
			err = parallel.For(ctx, len(links), func(i int) {
				if found[i] == nil {
					found[i] = replay(&records[i], worksheets)
				}
			})
			if err != nil {
				return err
			}
			for i, lines := range found {
				for _, line := range lines {
					report(fmt.Sprintf("entry %d, case %s: %s", links[i].Seq, links[i].Index.Case, line))
				}
			}
			count += len(links)
			return nil
		})
		return count, err
	})
}

func replay(record *desk.DecisionRecord, worksheets []db.StoredWorksheet) []string {
	index := slices.IndexFunc(worksheets, func(w db.StoredWorksheet) bool { return w.Hash == record.Worksheet })
	if index < 0 || checksum.SHA256(worksheets[index].Body) != record.Worksheet {
		return []string{"its worksheet is missing, or has been altered"}
	}
	w := &placement.Worksheet{Rules: placement.WorksheetDefaults()}
	if err := strictjson.Decode(worksheets[index].Body, w); err != nil {
		return []string{"its worksheet cannot be read: " + err.Error()}
	}
	return audit.Replay(record, w)
}
