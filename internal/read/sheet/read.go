// Package sheet reads workbooks and delimited text into cells that keep their meaning: type, stored value, shown text,
// and whether they are merged, hidden or a formula. It knows nothing of what the cells are for.
//
// A file is streamed and charged against the limits as it is read, so that memory is bounded whatever sizes it states.
package sheet

import (
	"bytes"
	"context"

	"github.com/facdesk/facdesk/internal/field"
)

// Limits on a file. Real files are far smaller.
const (
	MaxFileBytes     = 32 << 20
	MaxUnzippedBytes = 128 << 20
	MaxParts         = 10_000
	MaxSheets        = 2000
	// MaxCells counts each row's cells up to the last that holds something.
	MaxCells = 2_000_000
	// MaxTextBytes counts a text once for each cell that shows it.
	MaxTextBytes   = 40 << 20
	MaxCellBytes   = 128 << 10
	MaxMergedCells = 200_000
	MaxColumns     = 16_384
	// MaxHeldBytes bounds the file, its rows, its cells and its text together. With as much again in garbage between
	// collections, a reading stays within 300 MB.
	MaxHeldBytes = 125_000_000
)

// Book is the sheets of one file. Delimited text is one sheet with no name.
type Book struct {
	// Format names the kind of file for a person.
	Format string
	// Separator is the mark between the cells of delimited text, and 0 in a workbook.
	Separator rune
	Sheets    []*Sheet
	// HeldBytes is how much of MaxHeldBytes the book has used. The rest is for what the caller makes of it.
	HeldBytes int
}

// Sheet is the rows that hold something.
type Sheet struct {
	Name   string
	Hidden bool
	Rows   []Row
}

// Options help to split delimited text.
type Options struct {
	// Separator, if set, is taken without trying the others.
	Separator rune
	// Fits says whether a row looks as the caller expects. The separator under which most rows fit is taken.
	Fits func(Row) bool
	// JoinWords, if set, rewrites a line of space-separated text so that words which belong together are one cell.
	JoinWords func(line string) string
}

// Read tells a workbook from text by content. It refuses a file with field.Problems, and stops with its context's error.
func Read(ctx context.Context, data []byte, options Options) (*Book, error) {
	book, err := read(ctx, data, options)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return book, err
}

func read(ctx context.Context, data []byte, options Options) (*Book, error) {
	if len(data) > MaxFileBytes {
		return nil, field.Refuse("", "the file is larger than %d MiB, which is the limit", MaxFileBytes>>20)
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return readWorkbook(ctx, data)
	}
	if err := refuseOtherFormats(data); err != nil {
		return nil, err
	}
	return readDelimited(ctx, data, options)
}

// budget is what a file has used of the limits.
type budget struct {
	rows, cells, textBytes int
	// otherBytes is the file itself, and a workbook's shared texts and merges.
	otherBytes int
}

// What a row and a cell take in memory besides their text, here and in a caller's own index of them.
const (
	bytesPerRow  = 190
	bytesPerCell = 24
)

func (b *budget) heldBytes() int {
	return b.rows*bytesPerRow + b.cells*bytesPerCell + b.textBytes + b.otherBytes
}

// ErrTooMuch refuses a file that is within each limit, but not within MaxHeldBytes.
var ErrTooMuch = field.Refuse("",
	"the file's rows, cells and text together need more than %d MB of memory, which is the limit: split it into several files",
	MaxHeldBytes/1_000_000)

func (b *budget) check() error {
	switch {
	case b.cells > MaxCells:
		return overLimit(MaxCells, "cells")
	case b.textBytes > MaxTextBytes:
		return overLimit(MaxTextBytes>>20, "MiB of text in its cells")
	case b.heldBytes() > MaxHeldBytes:
		return ErrTooMuch
	}
	return nil
}

func overLimit(limit int, what string) error {
	return field.Refuse("", "the file has more than %d %s, which is the limit", limit, what)
}
