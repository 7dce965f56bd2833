package app

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
)

const (
	// chunkBytes is how much of a paper is in memory at a time.
	chunkBytes = 1 << 20
	// clearingTimeout bounds the clearing away of an upload whose request may have ended.
	clearingTimeout = 10 * time.Second
)

// AddedPaper is the paper that a file is. Changed is false if it was on the case already.
type AddedPaper struct {
	Number  int
	Changed bool
}

// AddPaper reads a file to its end, and puts it on a case. It holds no lock and no connection while it waits for the file.
func (a *App) AddPaper(ctx context.Context, actor Actor, ref desk.Ref, name string, content io.Reader) (AddedPaper, error) {
	var added AddedPaper
	c, err := view(ctx, a, actor, access.WorkCases, func(w *work) (*desk.Case, error) { return w.Case(ref) })
	if err != nil {
		return added, err
	}
	if err := c.CheckPaperName(name); err != nil {
		return added, err
	}
	chunks := db.ChunkedFile{CaseID: c.ID, File: rand.Text()}
	defer a.dropHeldChunks(ctx, chunks)
	file, err := a.holdChunks(ctx, chunks, content)
	if err != nil {
		return added, err
	}
	file.Name = name
	actor.Request = "" // the same file twice is one paper, with no need of a key
	err = a.change(ctx, actor, access.WorkCases, func(w *work) (err error) {
		added, err = w.addPaper(ref, chunks, file)
		return err
	})
	return added, err
}

func (a *App) holdChunks(ctx context.Context, chunks db.ChunkedFile, content io.Reader) (desk.PaperFile, error) {
	file := desk.PaperFile{File: chunks.File}
	sum := sha256.New()
	var chunk bytes.Buffer
	for number := 1; ; number++ {
		chunk.Reset()
		// Unlike io.ReadFull, this tells a short last chunk from a file that was cut off.
		size, err := io.CopyN(&chunk, content, chunkBytes)
		file.Bytes += size
		switch {
		case err != nil && !errors.Is(err, io.EOF):
			return file, field.Refuse("file", "did not arrive whole. Send it again")
		case file.Bytes > desk.MaxPaperBytes:
			return file, field.Refuse("file", "is larger than %d MiB, which is the limit", desk.MaxPaperBytes>>20)
		case size == 0:
			file.Hash = hex.EncodeToString(sum.Sum(nil))
			return file, nil
		}
		sum.Write(chunk.Bytes())
		err = a.db.Touch(ctx, func(tx *db.Tx) error { return tx.HoldChunk(chunks, number, a.now(), chunk.Bytes()) })
		if err != nil {
			return file, fmt.Errorf("storing chunk %d of a paper: %w", number, err)
		}
	}
}

// dropHeldChunks may fail unheard, since maintenance sweeps up after it.
func (a *App) dropHeldChunks(ctx context.Context, chunks db.ChunkedFile) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), clearingTimeout)
	defer cancel()
	_ = a.db.Touch(ctx, func(tx *db.Tx) error { return tx.DropHeldChunks(chunks) })
}

// addPaper moves the chunks before it takes any lock, since that is the slow part.
func (w *work) addPaper(ref desk.Ref, chunks db.ChunkedFile, file desk.PaperFile) (added AddedPaper, err error) {
	before, err := w.Case(ref)
	if err != nil {
		return added, err
	}
	var keptBytes int64
	if before.PaperWithHash(file.Hash) == nil {
		keptBytes, err = w.KeepChunks(chunks)
		if err != nil {
			return added, fmt.Errorf("keeping a paper's chunks: %w", err)
		}
	}
	err = w.changePapers(ref, func(w caseWork) error {
		revision := w.c.Revision
		file.WithinLetter, err = w.withinLetter(file)
		if err != nil {
			return err
		}
		paper, err := w.c.AddPaper(w.Act, file)
		if err != nil {
			return err
		}
		added = AddedPaper{Number: paper.Number, Changed: w.c.Revision > revision}
		if paper.File != file.File { // it is there already, perhaps since a moment ago
			return w.DropKeptChunks(chunks)
		}
		if keptBytes != file.Bytes { // an erasure has cleared them away
			return field.Refuse("file", "was not stored whole. Send it again")
		}
		return nil
	})
	return added, err
}
