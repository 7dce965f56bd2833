package db

import (
	"errors"
	"fmt"

	"github.com/go-json-experiment/json"
	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/inforce/extract"
)

// ExtractMapping is empty until one has been saved.
func (t *Tx) ExtractMapping() (extract.Mapping, error) {
	mapping, err := one(t, sole[extract.Mapping], `SELECT mapping FROM extract_mappings ORDER BY id DESC LIMIT 1`)
	if errors.Is(err, ErrNotFound) {
		return mapping, nil
	}
	return mapping, err
}

// SaveExtractMapping puts one in use.
func (t *Tx) SaveExtractMapping(mapping extract.Mapping) error {
	return t.add("extract_mappings", row{{"mapping", mapping}})
}

var extractFields = selecting(func(b *extract.Booking) row {
	return row{
		{"id", &b.ID}, {"as_of", &b.AsOf}, {"user_id", &b.By.ID}, {"(SELECT name FROM users WHERE id = user_id)", &b.By.Name},
		{"decided_at", &b.At}, {"counts", &b.Counts}, {"amounts", &b.Amounts},
		{"steps", &b.Steps}, {"steps_left", &b.StepsLeft}, {"passed_over", &b.PassedOver},
	}
})

// Extracts lists them all, the last booked first.
func (t *Tx) Extracts() ([]extract.Booking, error) {
	return many(t, extractFields.into, `SELECT `+extractFields.list+` FROM extracts ORDER BY id DESC`)
}

// Extract finds one.
func (t *Tx) Extract(id int64) (extract.Booking, error) {
	return one(t, extractFields.into, `SELECT `+extractFields.list+` FROM extracts WHERE id = $1`, id)
}

// UnfinishedExtract finds the one that is being booked.
func (t *Tx) UnfinishedExtract() (extract.Booking, error) {
	return one(t, extractFields.into, `SELECT `+extractFields.list+` FROM extracts WHERE steps_left > 0`)
}

// AddExtract stores a decision with its plan, and gives it its ID.
func (t *Tx) AddExtract(b *extract.Booking, parts []extract.Part) (err error) {
	b.ID, err = t.addForID("extracts", row{
		{"as_of", b.AsOf}, {"user_id", b.By.ID}, {"decided_at", b.At}, {"counts", b.Counts}, {"amounts", orEmpty(b.Amounts)},
		{"steps", b.Steps}, {"steps_left", b.StepsLeft}, {"passed_over", 0},
	})
	if err != nil {
		return err
	}
	var batch pgx.Batch
	for i := range parts {
		body, err := json.Marshal(parts[i])
		if err != nil {
			return err
		}
		values := row{
			{"extract_id", b.ID}, {"number", i + 1}, {"pending", len(parts[i].Steps) > 0}, {"hash", checksum.SHA256(body)}, {"body", body},
		}
		batch.Queue(values.insert("extract_parts"), values.args()...)
	}
	return t.tx.SendBatch(t.ctx, &batch).Close()
}

// NextExtractPart is the first that still has steps.
func (t *Tx) NextExtractPart(id int64) (number int, part extract.Part, err error) {
	body, err := one(t, func(body *[]byte) []any { return []any{&number, body} },
		`SELECT number, body FROM extract_parts WHERE extract_id = $1 AND pending ORDER BY number LIMIT 1`, id)
	if err != nil {
		return 0, part, err
	}
	err = json.Unmarshal(body, &part)
	return number, part, err
}

// SaveExtractProgress stores what a batch has left of its part. The new salt cuts the row off from seals of the steps that have gone.
func (t *Tx) SaveExtractProgress(b *extract.Booking, number int, part extract.Part) error {
	body, err := json.Marshal(part)
	if err != nil {
		return err
	}
	err = t.exec(`UPDATE extract_parts SET pending = $3, hash = $4, body = $5`+newSalt+` WHERE (extract_id, number) = ($1, $2)`,
		b.ID, number, len(part.Steps) > 0, checksum.SHA256(body), body)
	if err != nil {
		return err
	}
	return t.set("extracts", b.ID, row{{"steps_left", b.StepsLeft}, {"passed_over", b.PassedOver}})
}

// ExtractOutcomes lists those that an extract has so far.
func (t *Tx) ExtractOutcomes(id int64) ([]extract.Outcome, error) {
	bodies, err := many(t, sole[[]byte], `SELECT body FROM extract_parts WHERE extract_id = $1 ORDER BY number`, id)
	if err != nil {
		return nil, err
	}
	var outcomes []extract.Outcome
	for _, body := range bodies {
		var part extract.Part
		if err := json.Unmarshal(body, &part); err != nil {
			return nil, fmt.Errorf("reading a part of extract %d: %w", id, err)
		}
		outcomes = append(outcomes, part.Outcomes...)
	}
	return outcomes, nil
}

// DeleteUpload removes one of a user's own files.
func (t *Tx) DeleteUpload(userID int64, id string) error {
	return t.exec(`DELETE FROM uploads WHERE id = $1 AND user_id = $2`, id, userID)
}
