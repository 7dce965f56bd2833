package app

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/trail"
)

const kindSettings trail.Kind = "settings.changed"

const settingsItem = "settings"

// SaveSettings stores settings that were edited from their Revision.
func (a *App) SaveSettings(ctx context.Context, actor Actor, settings company.Settings) error {
	return a.change(ctx, actor, access.Administer, func(w *work) error {
		if err := w.Lock(db.LockUsers); err != nil {
			return err
		}
		return w.saveSettings(settings)
	})
}

func (w *work) saveSettings(after company.Settings) error {
	before, err := w.LoadSettings()
	if err != nil {
		return err
	}
	after.Sample = before.Sample || after.Sample
	after.Holidays = slices.Compact(slices.Sorted(slices.Values(after.Holidays)))
	if ps := after.Problems(); len(ps) > 0 {
		return ps
	}
	holidays := func(s company.Settings) string {
		var days []string
		for _, day := range s.Holidays {
			days = append(days, day.String())
		}
		return strings.Join(days, ", ")
	}
	changes := trail.Changed(
		trail.Change{Field: "Company", Before: before.Company, After: after.Company},
		trail.Change{Field: "Time zone", Before: before.TimeZone, After: after.TimeZone},
		switched("Day before month", before.DayFirst, after.DayFirst),
		trail.Change{Field: "Holidays", Before: holidays(before), After: holidays(after)},
		switched("Second approval of the library", before.LibraryApproval, after.LibraryApproval),
		switched("Second approval of overrides", before.OverrideApproval, after.OverrideApproval),
	)
	if len(changes) == 0 {
		return nil
	}
	if before.Revision != after.Revision {
		return w.stale(db.LinkFilter{Kinds: []trail.Kind{kindSettings}}, before.Revision-after.Revision)
	}
	entry := w.log(kindSettings, "Changed the settings")
	entry.Changes = changes
	entry.Item = settingsItem
	return w.SaveSettings(after)
}

func switched(name string, before, after bool) trail.Change {
	words := map[bool]string{true: "On", false: "Off"}
	return trail.Change{Field: name, Before: words[before], After: words[after]}
}

// ErrNotEmpty means that a desk already holds something.
var ErrNotEmpty = errors.New("the desk is not empty")

// MarkAsSample marks an empty desk as the demo's. It gives false for one that is already marked.
func (a *App) MarkAsSample(ctx context.Context) (fresh bool, err error) {
	err = a.change(ctx, systemActor, access.Administer, func(w *work) error {
		if err := w.Lock(db.LockUsers); err != nil {
			return err
		}
		settings, err := w.LoadSettings()
		if err != nil || settings.Sample {
			return err
		}
		head, err := w.TrailHead()
		if err != nil {
			return err
		}
		if head.Seq > 0 {
			return ErrNotEmpty
		}
		fresh = true
		settings.Sample = true
		entry := w.log(kindSettings, "Marked the desk as holding sample data")
		entry.Item = settingsItem
		return w.SaveSettings(settings)
	})
	return fresh, err
}
