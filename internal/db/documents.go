package db

import "github.com/facdesk/facdesk/internal/library"

// AddWorksheet stores a worksheet under its hash.
func (t *Tx) AddWorksheet(document []byte) error {
	return t.exec(`INSERT INTO worksheets VALUES ($1, $2) ON CONFLICT DO NOTHING`, library.Hash(document), document)
}

// Worksheet loads a worksheet by its hash.
func (t *Tx) Worksheet(hash string) ([]byte, error) {
	return one(t, sole[[]byte], `SELECT body FROM worksheets WHERE hash = $1`, hash)
}

// AddLetter stores a reinsurer's letter with its case.
func (t *Tx) AddLetter(caseID int64, data []byte) error {
	return t.exec(`INSERT INTO letters VALUES ($1, $2, $3) ON CONFLICT DO NOTHING`, caseID, library.Hash(data), data)
}

// Letter loads a case's letter by its hash.
func (t *Tx) Letter(caseID int64, hash string) ([]byte, error) {
	return one(t, sole[[]byte], `SELECT data FROM letters WHERE case_id = $1 AND hash = $2`, caseID, hash)
}
