package mailfile

import (
	"errors"
	"strings"

	"github.com/facdesk/facdesk/internal/read/mailfile/pdftext"
)

func (r *reading) pdf(data []byte) (*mail, error) {
	if r.onlyHashes {
		return unreadable(PDF, OtherSort), nil
	}
	pages, err := r.pdfs.Read(r.ctx, data)
	switch {
	case errors.Is(err, pdftext.ErrEncrypted):
		return unreadable(PDF, Encrypted), nil
	case errors.Is(err, pdftext.ErrUnsupported):
		return unreadable(PDF, OtherSort), nil
	case errors.Is(err, pdftext.ErrDamaged), r.ctx.Err() != nil:
		return nil, err
	case err != nil:
		return nil, limitError(err.Error())
	}
	var text strings.Builder
	whole := true
	for _, page := range pages {
		text.WriteString(page.Text + "\n\n")
		whole = whole && !page.Partial
	}
	m, err := r.finish(&mail{Message: Message{Format: PDF}}, text.String())
	if err != nil {
		return nil, err
	}
	if m.Unreadable == "" && (!whole || m.FullText == "") {
		m.Unreadable = Scan
		m.Text = ""
	}
	return m, nil
}
