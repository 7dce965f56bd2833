package db

import "github.com/facdesk/facdesk/internal/checksum"

// AddWorksheet stores a worksheet under its hash.
func (t *Tx) AddWorksheet(document []byte) error {
	return t.exec(`INSERT INTO worksheets (hash, body) VALUES ($1, $2) ON CONFLICT DO NOTHING`, checksum.SHA256(document), document)
}

// Worksheet loads a worksheet by its hash.
func (t *Tx) Worksheet(hash string) ([]byte, error) {
	return one(t, sole[[]byte], `SELECT body FROM worksheets WHERE hash = $1`, hash)
}

// AddLetter stores a reinsurer's letter with its case.
func (t *Tx) AddLetter(caseID int64, data []byte) error {
	letter := row{{"case_id", caseID}, {"hash", checksum.SHA256(data)}, {"data", data}}
	return t.exec(letter.insert("letters")+` ON CONFLICT DO NOTHING`, letter.args()...)
}

// Letter loads a case's letter by its hash.
func (t *Tx) Letter(caseID int64, hash string) ([]byte, error) {
	return one(t, sole[[]byte], `SELECT data FROM letters WHERE case_id = $1 AND hash = $2`, caseID, hash)
}

// StoredWorksheet is a worksheet under the hash that it is filed by.
type StoredWorksheet struct {
	Hash string
	Body []byte
}

// Worksheets loads those that exist of some hashes.
func (t *Tx) Worksheets(hashes []string) ([]StoredWorksheet, error) {
	return many(t, func(w *StoredWorksheet) []any { return []any{&w.Hash, &w.Body} },
		`SELECT hash, body FROM worksheets WHERE hash = ANY ($1)`, hashes)
}
