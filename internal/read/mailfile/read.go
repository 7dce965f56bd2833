package mailfile

import (
	"bytes"
	"context"
	"errors"
	"net/http"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
)

// Read reads pasted text, an .eml, an Outlook .msg or a PDF, and tells which from the content.
// Its error is a field.Problems for a damaged file or one past a limit, and the context's own if that ends first.
func Read(ctx context.Context, data []byte) (*Message, error) {
	if len(data) > MaxBytes {
		return nil, field.Refuse("", "the file is larger than %d MiB", MaxBytes>>20)
	}
	limited, cancel := context.WithTimeout(ctx, maxDuration)
	defer cancel()
	r := &reading{ctx: limited}
	message, err := r.file(data, 0)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.Is(err, context.DeadlineExceeded):
		return nil, field.Refuse("", "the file takes more than %v to read", maxDuration)
	case err != nil:
		return nil, field.Refuse("", "%s", err)
	case message.Format == PlainText && message.Unreadable == "" && message.FullText == "" && message.Subject == "":
		return nil, field.Refuse("", "the message is empty")
	}
	return &message.Message, nil
}

var (
	compoundFileMark = []byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1")
	errDamaged       = errors.New("the message is damaged or cut short; save it again from the mail program")
)

func (r *reading) file(data []byte, depth int) (*mail, error) {
	switch {
	case bytes.HasPrefix(data, compoundFileMark):
		return r.msg(data, depth)
	case bytes.HasPrefix(bytes.TrimLeft(data, "\ufeff\x00 \t\r\n"), []byte("%PDF-")):
		return r.pdf(data)
	case isPicture(data):
		return unreadable(PlainText, Scan), nil
	}
	if source, is := emlSource(data); is {
		return r.eml(source, depth)
	}
	if isBinary(data) {
		return unreadable(PlainText, OtherSort), nil
	}
	return r.pasted(data)
}

func unreadable(format Format, why Unreadable) *mail {
	return &mail{Message: Message{Format: format, Unreadable: why}}
}

func isPicture(data []byte) bool {
	isTIFF := bytes.HasPrefix(data, []byte("II*\x00")) || bytes.HasPrefix(data, []byte("MM\x00*"))
	// A bitmap's mark is only "BM", with which "BMI" begins too.
	return isTIFF || strings.HasPrefix(http.DetectContentType(data), "image/") && bytes.IndexByte(data, 0) >= 0
}

func isBinary(data []byte) bool {
	opening := decode(data[:min(len(data), 1024)])
	return strings.ContainsFunc(opening, func(c rune) bool { return c < '\b' })
}
