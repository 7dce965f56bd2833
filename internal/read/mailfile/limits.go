package mailfile

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/read/mailfile/pdftext"
)

// MaxBytes is the size of the largest file that is read.
const MaxBytes = 20 << 20

// These limits hold for a file together with all that is attached to it.
const (
	maxTextBytes = 2 << 20
	// maxMarkupBytes is for one body in HTML or RTF, which may hold pictures.
	maxMarkupBytes = 8 << 20
	// maxUnpackedBytes counts a part once for each message that it lies within.
	maxUnpackedBytes = 2 * MaxBytes
	maxHeaderBytes   = 256 << 10
	maxLines         = 100_000
	maxTags          = 200_000
	maxParts         = 200
	maxDepth         = 12
	maxDuration      = 10 * time.Second
	maxMarkupDepth   = 500
)

// limitError refuses the whole file, even if an attachment caused it.
type limitError string

func (e limitError) Error() string { return string(e) }

func pastLimit(format string, args ...any) error { return limitError(fmt.Sprintf(format, args...)) }

func isLimit(err error) bool {
	_, is := errors.AsType[limitError](err)
	return is
}

var (
	errTooMuchText   = pastLimit("the file has more than %d MiB of text", maxTextBytes>>20)
	errTooManyParts  = pastLimit("the message has more than %d parts", maxParts)
	errMarkupTooDeep = pastLimit("the message's HTML or RTF is nested more than %d deep", maxMarkupDepth)
	errIntricateHTML = pastLimit("the message's HTML has more than 200,000 tags, or too many styles")
	errTooDeep       = pastLimit("the message has parts or forwarded messages nested more than %d deep", maxDepth)
	errUnpacked      = pastLimit("the message's parts unpack to more than %d MiB", maxUnpackedBytes>>20)
)

// reading is the reading of one file, and counts what it has used of the limits.
type reading struct {
	ctx                             context.Context
	parts, textBytes, unpackedBytes int
	pdfs                            pdftext.Reader
	// onlyHashes says that the attachments' hashes are wanted, and not their text.
	onlyHashes bool
	hashes     [][sha256.Size]byte
}

func (r *reading) countPart(depth int) error {
	r.parts++
	switch {
	case r.parts > maxParts:
		return errTooManyParts
	case depth > maxDepth:
		return errTooDeep
	}
	return r.ctx.Err()
}

func (r *reading) countText(text string) error {
	r.textBytes += len(text)
	switch {
	case r.textBytes > maxTextBytes:
		return errTooMuchText
	case strings.Count(text, "\n") >= maxLines:
		return pastLimit("the text has more than 100,000 lines")
	}
	return nil
}

func (r *reading) countUnpacked(size int) error {
	r.unpackedBytes += size
	if r.unpackedBytes > maxUnpackedBytes {
		return errUnpacked
	}
	return nil
}

// unpack reads a part to its end.
func (r *reading) unpack(part io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(part, int64(maxUnpackedBytes-r.unpackedBytes+1)))
	if err != nil {
		return nil, err
	}
	return data, r.countUnpacked(len(data))
}
