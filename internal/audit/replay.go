// Package audit checks and explains decisions: replay, back-tests, the decision record and the workbook of formulas.
package audit

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/placement"
)

// Replay runs the stored worksheet again, and lists each figure that differs. With none, the decision replays.
func Replay(r *desk.DecisionRecord, w *placement.Worksheet) []string {
	var differences placement.Differences
	now, err := placement.Place(w)
	if err != nil {
		return []string{"the worksheet is refused: " + err.Error()}
	}
	differences.Results(r.Result, now)
	choice := now.Recommendation
	if r.Override {
		tried, err := placement.Try(w, r.Choice.Terms())
		if err != nil {
			return []string{"the override's terms are refused: " + err.Error()}
		}
		choice = tried.Placement
	}
	differences.Placements("choice", r.Choice, choice)
	lines := make([]string, len(differences))
	for i, d := range differences {
		lines[i] = fmt.Sprintf("%s was %s under engine %d, and is %s under engine %d", d.Figure, d.Then, r.Result.Engine, d.Now, now.Engine)
	}
	return lines
}
