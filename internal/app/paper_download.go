package app

import (
	"archive/zip"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/trail"
)

// Download is a file whose taking is in the trail. Write holds no connection while it waits for its reader.
type Download struct {
	Name string
	// Bytes is 0 where it is not known beforehand.
	Bytes int64
	Write func(io.Writer) error
}

// DownloadPaper gives one of a case's papers.
func (a *App) DownloadPaper(ctx context.Context, actor Actor, ref desk.Ref, number int) (Download, error) {
	var download Download
	err := a.change(ctx, actor, access.ReadCases, func(w *work) error {
		c, err := w.Case(ref)
		if err != nil {
			return err
		}
		paper := c.Paper(number)
		if paper == nil || paper.Erased() {
			return ErrNotFound
		}
		w.log(kindDownload, "Downloaded paper %d", number).Case = string(ref)
		download = Download{Name: paper.Name, Bytes: paper.Bytes}
		download.Write = func(out io.Writer) error { return a.writePaper(ctx, out, c, paper) }
		return nil
	})
	return download, err
}

// DownloadPackage gives a reinsurer's package as a zip. It does not record that anything was sent.
func (a *App) DownloadPackage(ctx context.Context, actor Actor, ref desk.Ref, to library.Key, onlyUnsent bool) (Download, error) {
	var download Download
	err := a.change(ctx, actor, access.ReadCases, func(w *work) error {
		c, err := w.Case(ref)
		if err != nil {
			return err
		}
		s := c.Submission(to)
		if s == nil || c.Erased() {
			return ErrNotFound
		}
		reinsurers, err := w.Reinsurers()
		if err != nil {
			return fmt.Errorf("listing the reinsurers: %w", err)
		}
		pack := c.PackageFor(s, reinsurers, onlyUnsent)
		held := "no papers"
		if len(pack.Papers) > 0 {
			held = desk.PaperNumbers(pack.PackedPapers())
		}
		entry := w.log(kindDownload, "Downloaded the package for %s, with %s", s.Name, held)
		entry.Case = string(ref)
		entry.Reinsurer = string(to)
		at := w.At.In(w.Settings.Zone())
		download.Name = fmt.Sprintf("%s-%s.zip", ref, to)
		download.Write = func(out io.Writer) error { return a.writePackage(ctx, out, c, pack, at) }
		return nil
	})
	return download, err
}

// writePackage compresses nothing, since scans and PDFs are compressed already.
func (a *App) writePackage(ctx context.Context, out io.Writer, c *desk.Case, pack desk.Package, at time.Time) error {
	archive := zip.NewWriter(out)
	sheet, err := archive.CreateHeader(&zip.FileHeader{Name: desk.SheetEntryName, Modified: at})
	if err != nil {
		return err
	}
	if _, err := io.WriteString(sheet, pack.Sheet); err != nil {
		return err
	}
	for _, packed := range pack.Papers {
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: packed.EntryName, Modified: at})
		if err != nil {
			return err
		}
		if err := a.writePaper(ctx, entry, c, packed.Paper); err != nil {
			return err
		}
	}
	return archive.Close()
}

// writePaper checks the paper's hash before it writes the last chunk, so that a damaged paper never arrives whole.
func (a *App) writePaper(ctx context.Context, out io.Writer, c *desk.Case, paper *desk.Paper) error {
	damaged := &trail.Damage{Live: true, Cause: fmt.Sprintf("paper %d of %s is not as it was added", paper.Number, c.Ref)}
	sum := sha256.New()
	left := paper.Bytes
	for number := 1; left > 0; number++ {
		var chunk []byte
		err := a.db.Read(ctx, func(tx *db.Tx) (err error) {
			chunk, err = tx.Chunk(db.ChunkedFile{CaseID: c.ID, File: paper.File}, number)
			return err
		})
		if errors.Is(err, ErrNotFound) {
			return damaged
		}
		if err != nil {
			return fmt.Errorf("loading chunk %d of paper %d: %w", number, paper.Number, err)
		}
		sum.Write(chunk)
		left -= int64(len(chunk))
		if left <= 0 && hex.EncodeToString(sum.Sum(nil)) != paper.Hash {
			return damaged
		}
		if _, err := out.Write(chunk); err != nil {
			return err
		}
	}
	return nil
}
