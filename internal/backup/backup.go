// Package backup writes and checks a backup's file: a ZIP archive with a manifest. docs/operating.md has the format.
package backup

import (
	"archive/zip"
	"compress/flate"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"hash"
	"io"
	"time"

	"github.com/facdesk/facdesk/internal/strictjson"
)

// Format is the version of the file.
const Format = 1

const (
	manifestName = "manifest.json"
	keyName      = "signing.key"
)

// Manifest says what a backup holds. It is written last.
type Manifest struct {
	Format int `json:"format"`
	// Schema is the number of migrations that the tables have had.
	Schema  int       `json:"schema"`
	TakenAt time.Time `json:"taken_at"`
	// TrailSeq and TrailHash are where the trail ended.
	TrailSeq  int64  `json:"trail_seq"`
	TrailHash string `json:"trail_hash"`
	// Tables are in an order in which they can be loaded.
	Tables    []Table    `json:"tables"`
	Sequences []Sequence `json:"sequences"`
	Key       *Part      `json:"key"`
}

// Part is a file in the archive.
type Part struct {
	File   string `json:"file"`
	Bytes  int64  `json:"bytes"`
	SHA256 string `json:"sha256"`
}

// Table is a part in the text format of PostgreSQL's COPY.
type Table struct {
	Name    string   `json:"name"`
	Columns []string `json:"columns"`
	Part
}

// Sequence is the last number that one gave.
type Sequence struct {
	Name string `json:"name"`
	Last int64  `json:"last"`
}

// Writer needs no seeking, so a backup can go straight into a pipe.
type Writer struct {
	Manifest
	archive *zip.Writer
}

// NewWriter starts a backup.
func NewWriter(out io.Writer, takenAt time.Time) *Writer {
	archive := zip.NewWriter(out)
	// The desk is running, and needs the processor more than the file needs to be small.
	archive.RegisterCompressor(zip.Deflate, func(out io.Writer) (io.WriteCloser, error) { return flate.NewWriter(out, flate.BestSpeed) })
	manifest := Manifest{Format: Format, TakenAt: takenAt.UTC().Truncate(time.Second)}
	return &Writer{Manifest: manifest, archive: archive}
}

// digest counts and hashes what is written to it.
type digest struct {
	bytes int64
	sum   hash.Hash
}

func newDigest() *digest { return &digest{sum: sha256.New()} }

func (d *digest) Write(data []byte) (int, error) {
	d.bytes += int64(len(data))
	return d.sum.Write(data)
}

func (d *digest) part(name string) Part {
	return Part{File: name, Bytes: d.bytes, SHA256: hex.EncodeToString(d.sum.Sum(nil))}
}

func (w *Writer) add(name string, write func(io.Writer) error) (Part, error) {
	header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: w.TakenAt}
	header.SetMode(0o600)
	file, err := w.archive.CreateHeader(header)
	if err != nil {
		return Part{}, fmt.Errorf("starting %s in the backup: %w", name, err)
	}
	written := newDigest()
	if err := write(io.MultiWriter(file, written)); err != nil {
		return Part{}, fmt.Errorf("writing %s in the backup: %w", name, err)
	}
	return written.part(name), nil
}

func (w *Writer) addBytes(name string, data []byte) (Part, error) {
	return w.add(name, func(out io.Writer) error {
		_, err := out.Write(data)
		return err
	})
}

// AddTable adds the next table.
func (w *Writer) AddTable(table Table, write func(io.Writer) error) (err error) {
	table.Part, err = w.add("tables/"+table.Name+".tsv", write)
	if err != nil {
		return err
	}
	w.Tables = append(w.Tables, table)
	return nil
}

// AddKey adds the file of the key that signs checkpoints.
func (w *Writer) AddKey(pem []byte) error {
	part, err := w.addBytes(keyName, pem)
	if err != nil {
		return err
	}
	w.Key = &part
	return nil
}

// Finish writes the manifest. Without it the file is no backup.
func (w *Writer) Finish() error {
	manifest, err := strictjson.Indent(w.Manifest)
	if err != nil {
		return fmt.Errorf("encoding the backup's manifest: %w", err)
	}
	if _, err := w.addBytes(manifestName, manifest); err != nil {
		return err
	}
	if err := w.archive.Close(); err != nil {
		return fmt.Errorf("closing the backup: %w", err)
	}
	return nil
}
