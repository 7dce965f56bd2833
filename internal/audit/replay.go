// Package audit checks and explains decisions: replay, back-tests, the decision record and the workbook of formulas.
package audit

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/strictjson"
)

// ReadRecord decodes the record in a decision's trail entry. One from a newer engine gives a *placement.NewerError.
func ReadRecord(document []byte) (*desk.DecisionRecord, error) {
	record := &desk.DecisionRecord{}
	if err := strictjson.Decode(document, record); err != nil {
		// A newer engine may record fields that are unknown here, which is no fault in the record.
		if newer := placement.CheckEngine(engineOf(document)); newer != nil {
			return nil, newer
		}
		return nil, err
	}
	if record.Result == nil || record.Choice == nil {
		return nil, errors.New("it lacks its result or its choice")
	}
	if err := placement.CheckEngine(record.Result.Engine); err != nil {
		return nil, err
	}
	return record, nil
}

// engineOf is 0 where the record does not say.
func engineOf(document []byte) int {
	var record struct {
		Result struct{ Engine int }
	}
	if err := json.Unmarshal(document, &record); err != nil {
		return 0
	}
	return record.Result.Engine
}

// Replay runs the stored worksheet again on the engine version that made the decision, and lists each figure that
// differs. With none, the decision replays.
func Replay(r *desk.DecisionRecord, stored *placement.Worksheet) []string {
	w, err := stored.OnEngine(r.Result.Engine)
	if err != nil {
		return []string{err.Error()}
	}
	now, err := placement.Place(w)
	if err != nil {
		return []string{"the worksheet is refused: " + err.Error()}
	}
	choice := now.Recommendation
	if r.Override {
		tried, err := placement.Try(w, r.Choice.Terms())
		if err != nil {
			return []string{"the override's terms are refused: " + err.Error()}
		}
		choice = tried.Placement
	}
	var differences placement.Differences
	differences.Results(r.Result, now)
	differences.Placements("choice", r.Choice, choice)
	lines := make([]string, len(differences))
	for i, d := range differences {
		lines[i] = fmt.Sprintf("%s was %s under engine %d, and is %s under engine %d", d.Figure, d.Then, r.Result.Engine, d.Now, now.Engine)
	}
	return lines
}
