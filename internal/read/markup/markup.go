// Package markup reads XML a token at a time, in memory that does not depend on the document.
package markup

import (
	"bufio"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
)

// Limits on a document.
const (
	MaxDepth      = 32
	MaxAttributes = 200
	MaxTokenBytes = 1 << 20
)

// tokensPerCheck is how often the context is asked whether to go on.
const tokensPerCheck = 1024

// Reader is an xml.TokenReader that holds a document to the limits. It leaves name spaces as they are written.
type Reader struct {
	ctx     context.Context
	source  *meter
	decoder *xml.Decoder
	depth   int
	tokens  int
}

// NewReader reads UTF-8, whatever encoding the document declares.
func NewReader(ctx context.Context, utf8Text io.Reader) *Reader {
	source := &meter{Reader: utf8Text}
	decoder := xml.NewDecoder(bufio.NewReader(source))
	decoder.CharsetReader = func(_ string, same io.Reader) (io.Reader, error) { return same, nil }
	return &Reader{ctx: ctx, source: source, decoder: decoder}
}

// Token gives the next token, which is valid until the next call, or io.EOF at the end of a whole document.
func (r *Reader) Token() (xml.Token, error) {
	if r.tokens%tokensPerCheck == 0 && r.ctx.Err() != nil {
		return nil, r.ctx.Err()
	}
	r.tokens++
	r.source.bytes = 0
	token, err := r.decoder.RawToken()
	if errors.Is(err, io.EOF) && r.depth != 0 {
		return nil, errors.New("it is cut off before its end")
	}
	switch element := token.(type) {
	case xml.StartElement:
		r.depth++
		if r.depth > MaxDepth {
			return nil, fmt.Errorf("elements are nested more than %d deep, which is the limit", MaxDepth)
		}
		if len(element.Attr) > MaxAttributes {
			return nil, fmt.Errorf("an element has more than %d attributes, which is the limit", MaxAttributes)
		}
	case xml.EndElement:
		r.depth--
	}
	return token, err
}

// Attribute is the value of an element's attribute, in any name space, or empty.
func Attribute(element xml.StartElement, name string) string {
	for _, attribute := range element.Attr {
		if attribute.Name.Local == name {
			return attribute.Value
		}
	}
	return ""
}

// meter stops a token before the decoder has gathered all of it.
type meter struct {
	io.Reader
	bytes int
}

func (m *meter) Read(buffer []byte) (int, error) {
	if m.bytes > MaxTokenBytes {
		return 0, fmt.Errorf("a tag or a text is longer than %d MiB, which is the limit", MaxTokenBytes>>20)
	}
	count, err := m.Reader.Read(buffer)
	m.bytes += count
	return count, err
}
