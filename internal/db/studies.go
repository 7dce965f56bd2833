package db

import (
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/study"
)

// LockStudies is held while a run is admitted.
const LockStudies Lock = 0x46414400

const studyColumns = `s.id, s.kind, s.state, s.user_id, u.name, s.started_at, s.heard_at, s.done, s.total, s.headline, s.name`

func studySummary(s *study.Summary) []any {
	return []any{&s.ID, &s.Kind, &s.State, &s.By.ID, &s.By.Name, &s.StartedAt, &s.HeardAt, &s.Done, &s.Total, &s.Headline, &s.Name}
}

// StoredStudy has its inputs and its result as they were encoded.
type StoredStudy struct {
	study.Summary
	Inputs, Result []byte
}

// Studies lists those that are saved or running, and one user's others, newest first.
func (t *Tx) Studies(userID int64) ([]study.Summary, error) {
	return many(t, studySummary, `SELECT `+studyColumns+` FROM studies s JOIN users u ON u.id = s.user_id
		WHERE s.name <> '' OR s.state = 'running' OR s.user_id = $1 ORDER BY s.id DESC`, userID)
}

// Study loads one.
func (t *Tx) Study(id int64) (StoredStudy, error) {
	return one(t, func(s *StoredStudy) []any { return append(studySummary(&s.Summary), &s.Inputs, &s.Result) },
		`SELECT `+studyColumns+`, s.inputs, s.result FROM studies s JOIN users u ON u.id = s.user_id WHERE s.id = $1`, id)
}

// AddStudy stores a run that is starting.
func (t *Tx) AddStudy(kind study.Kind, userID int64, at time.Time, inputs []byte) (int64, error) {
	return t.addForID("studies", row{
		{"kind", kind}, {"state", "running"}, {"user_id", userID}, {"started_at", at}, {"heard_at", at}, {"inputs", inputs},
	})
}

// NoteStudyProgress says whether the study should still be running.
func (t *Tx) NoteStudyProgress(id int64, at time.Time, done, total int64) (running bool, err error) {
	return t.setStudy(id, `state = 'running'`, row{{"heard_at", at}, {"done", done}, {"total", total}})
}

// EndStudy leaves alone a study that has already ended, and says whether it was running.
func (t *Tx) EndStudy(id int64, state study.State, headline string, result []byte) (wasRunning bool, err error) {
	return t.setStudy(id, `state = 'running'`, row{{"state", state}, {"headline", headline}, {"result", result}})
}

// NameStudy saves a finished study, and says whether it had no name yet.
func (t *Tx) NameStudy(id int64, name string) (named bool, err error) {
	return t.setStudy(id, `state = 'finished' AND name = ''`, row{{"name", name}})
}

// setStudy changes a study if it meets a condition, and says whether it did.
func (t *Tx) setStudy(id int64, condition string, values row) (bool, error) {
	values = slices.Concat(row{{"id", id}}, values)
	result, err := t.tx.Exec(t.ctx, values.update("studies")+` AND `+condition, values.args()...)
	return result.RowsAffected() > 0, err
}

// DropUnsavedStudies removes those that began before a time.
func (t *Tx) DropUnsavedStudies(before time.Time) error {
	return t.exec(`DELETE FROM studies WHERE name = '' AND started_at < $1`, before)
}
