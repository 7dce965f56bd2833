package db

import (
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/desk"
)

var paperFields = selecting(func(p *desk.Paper) row {
	return row{
		{"number", &p.Number}, {"p.name", &p.Name}, {"bytes", &p.Bytes}, {"p.hash", &p.Hash}, {"file", &p.File},
		{"u.id", &p.AddedBy.ID}, {"u.name", &p.AddedBy.Name}, {"added_at", &p.AddedAt},
		{"withdrawn_at", &p.WithdrawnAt}, {"withdrawn_reason", &p.WithdrawnReason}, {"within_letter", &p.WithinLetter},
		{"EXISTS (SELECT FROM letters l WHERE (l.case_id, l.hash) = (p.case_id, p.hash))", &p.AmongLetters},
	}
})

type storedSending struct {
	desk.Sending
	paper int
}

var sendingFields = selecting(func(s *storedSending) row {
	return row{{"paper", &s.paper}, {"reinsurer", &s.Reinsurer}, {"sent_on", &s.On}}
})

func (p *caseParts) queuePapers(cases []storedCase) {
	anyPapers := false
	for i := range cases {
		anyPapers = anyPapers || cases[i].hasPapers
	}
	if !anyPapers {
		return
	}
	queuePart(p, paperFields, `papers p JOIN users u ON u.id = added_by`, `number`,
		func(c *desk.Case, paper *desk.Paper) { c.Papers = append(c.Papers, paper) })
	queuePart(p, sendingFields, `paper_sendings`, `reinsurer`, func(c *desk.Case, s *storedSending) {
		if paper := c.Paper(s.paper); paper != nil {
			paper.Sendings = append(paper.Sendings, s.Sending)
		}
	})
}

// SavePapers stores a locked case's papers, and to whom they went. Only the commands on papers change those.
func (t *Tx) SavePapers(c *desk.Case) error {
	var batch pgx.Batch
	for _, p := range c.Papers {
		paper := row{{"case_id", c.ID}, {"number", p.Number}, {"bytes", p.Bytes}, {"hash", p.Hash}, {"file", p.File}}
		paper.queue(&batch, "papers", "case_id, number", row{
			{"name", p.Name}, {"added_by", p.AddedBy.ID}, {"added_at", p.AddedAt},
			{"withdrawn_at", p.WithdrawnAt}, {"withdrawn_reason", p.WithdrawnReason}, {"within_letter", p.WithinLetter},
		})
		for _, s := range p.Sendings {
			sending := row{{"case_id", c.ID}, {"paper", p.Number}, {"reinsurer", s.Reinsurer}}
			sending.queue(&batch, "paper_sendings", "case_id, paper, reinsurer", row{{"sent_on", s.On}})
		}
	}
	return t.tx.SendBatch(t.ctx, &batch).Close()
}

// LettersLargerThan lists the hashes of those of a case's letters that could hold a file of some size.
func (t *Tx) LettersLargerThan(caseID, bytes int64) ([]string, error) {
	return many(t, sole[string], `SELECT hash FROM letters WHERE case_id = $1 AND length(data) > $2::bigint`, caseID, bytes)
}

// ChunkedFile is what a paper's chunks are stored under.
type ChunkedFile struct {
	CaseID int64
	File   string
}

const ofFile = ` WHERE case_id = $1 AND file = $2`

// HoldChunk stores a chunk of a file that is still coming in. They count from 1.
func (t *Tx) HoldChunk(f ChunkedFile, number int, at time.Time, data []byte) error {
	return t.add("paper_uploads", row{
		{"case_id", f.CaseID}, {"file", f.File}, {"number", number}, {"at", at}, {"hash", checksum.SHA256(data)}, {"data", data},
	})
}

// KeepChunks moves a file's held chunks among the sealed ones, and gives how many bytes they have.
func (t *Tx) KeepChunks(f ChunkedFile) (int64, error) {
	return one(t, sole[int64], `WITH held AS (DELETE FROM paper_uploads`+ofFile+` RETURNING case_id, file, number, hash, data),
		kept AS (INSERT INTO paper_chunks (case_id, file, number, hash, data) TABLE held RETURNING length(data) AS bytes)
		SELECT coalesce(sum(bytes), 0)::bigint FROM kept`, f.CaseID, f.File)
}

// DropHeldChunks clears away a file that did not become a paper.
func (t *Tx) DropHeldChunks(f ChunkedFile) error {
	return t.exec(`DELETE FROM paper_uploads`+ofFile, f.CaseID, f.File)
}

// DropKeptChunks undoes KeepChunks.
func (t *Tx) DropKeptChunks(f ChunkedFile) error {
	return t.exec(`DELETE FROM paper_chunks`+ofFile, f.CaseID, f.File)
}

// Chunk loads one of a paper's.
func (t *Tx) Chunk(f ChunkedFile, number int) ([]byte, error) {
	return one(t, sole[[]byte], `SELECT data FROM paper_chunks`+ofFile+` AND number = $3`, f.CaseID, f.File, number)
}
