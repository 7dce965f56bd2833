package pdftext

import (
	"encoding/hex"
	"net/url"
	"strconv"
	"strings"
)

type kind uint8

const (
	null kind = iota
	end
	number
	name
	text
	keyword
	array
	dictionary
	reference
	stream
)

// value is a PDF object. A dictionary's items are its keys and values in turn. A stream has those, and its packed bytes as text.
type value struct {
	kind   kind
	number float64
	text   string
	items  []value
}

func (v value) is(word string) bool { return v.kind == keyword && v.text == word }

func (v value) key(key string) value {
	if v.kind == dictionary || v.kind == stream {
		for i := 0; i+1 < len(v.items); i += 2 {
			if v.items[i].text == key {
				return v.items[i+1]
			}
		}
	}
	return value{}
}

// whole gives a count or an offset, and -1 for anything that cannot be one.
func (v value) whole() int {
	if v.kind != number && v.kind != reference || v.number < 0 || v.number > 1<<30 {
		return -1
	}
	return int(v.number)
}

// scanner reads values, from the file or from one of its streams.
type scanner struct {
	file *file
	rest string
	// valuesLeft bounds how much one value may hold.
	valuesLeft int
}

func (f *file) scan(source string) *scanner {
	return &scanner{file: f, rest: source, valuesLeft: maxMarks}
}

func isSpace(b byte) bool {
	return b == ' ' || b == '\n' || b == '\r' || b == '\t' || b == '\f' || b == 0
}

func (s *scanner) skipSpace() {
	for s.rest != "" {
		switch {
		case isSpace(s.rest[0]):
			s.rest = s.rest[1:]
		case s.rest[0] == '%':
			s.rest = strings.TrimLeftFunc(s.rest, func(c rune) bool { return c != '\r' && c != '\n' })
		default:
			return
		}
	}
}

func (s *scanner) word() string {
	size := 0
	for size < len(s.rest) && !isSpace(s.rest[size]) && strings.IndexByte("()<>[]{}/%", s.rest[size]) < 0 {
		size++
	}
	word := s.rest[:size]
	s.rest = s.rest[size:]
	return word
}

func (s *scanner) take(mark string) bool {
	rest, found := strings.CutPrefix(s.rest, mark)
	s.rest = rest
	return found
}

func (s *scanner) next() value { return s.nested(0) }

func (s *scanner) nested(depth int) value {
	s.skipSpace()
	s.valuesLeft--
	if s.valuesLeft < 0 || depth > maxNesting {
		s.file.fail(errTooIntricate)
	}
	switch {
	case s.rest == "" || !s.file.tick():
		return value{kind: end}
	case s.take("/"):
		return value{kind: name, text: unescapeName(s.word())}
	case s.take("("):
		return value{kind: text, text: s.literal()}
	case s.take("<<"):
		return value{kind: dictionary, items: s.until(">>", depth)}
	case s.take("["):
		return value{kind: array, items: s.until("]", depth)}
	case s.take("<"):
		digits, rest, _ := strings.Cut(s.rest, ">")
		s.rest = rest
		return value{kind: text, text: s.file.fromHex(digits)}
	}
	word := s.word()
	if word == "" {
		word = s.rest[:1]
		s.rest = s.rest[1:]
	}
	if strings.Trim(word, "+-.0123456789") == "" {
		figure, _ := strconv.ParseFloat(word, 64) // viewers take a malformed number for zero
		return value{kind: number, number: figure}
	}
	if word == "null" {
		return value{}
	}
	return value{kind: keyword, text: word}
}

func (s *scanner) until(closing string, depth int) []value {
	var items []value
	for s.skipSpace(); !s.take(closing); s.skipSpace() {
		item := s.nested(depth + 1)
		switch {
		case item.kind == end:
			s.file.fail(ErrDamaged)
			return nil
		case item.is("R") && len(items) >= 2:
			items = items[:len(items)-1]
			items[len(items)-1].kind = reference
		default:
			items = append(items, item)
		}
	}
	return items
}

func (s *scanner) literal() string {
	var out []byte
	for depth := 1; s.rest != ""; {
		b := s.rest[0]
		s.rest = s.rest[1:]
		switch b {
		case '(':
			depth++
		case ')':
			depth--
			if depth == 0 {
				return string(out)
			}
		case '\\':
			out = s.escaped(out)
			continue
		}
		out = append(out, b)
	}
	s.file.fail(ErrDamaged)
	return ""
}

func (s *scanner) escaped(out []byte) []byte {
	if s.rest == "" || s.take("\r\n") || s.take("\r") || s.take("\n") {
		return out
	}
	opening := s.rest[:min(len(s.rest), 3)]
	if digits := len(opening) - len(strings.TrimLeft(opening, "01234567")); digits > 0 {
		code, _ := strconv.ParseUint(s.rest[:digits], 8, 16) // they are octal digits
		s.rest = s.rest[digits:]
		return append(out, byte(code))
	}
	b := s.rest[0]
	s.rest = s.rest[1:]
	if i := strings.IndexByte("nrtbf", b); i >= 0 {
		b = "\n\r\t\b\f"[i]
	}
	return append(out, b)
}

func (f *file) fromHex(digits string) string {
	packed := make([]byte, 0, len(digits)+1)
	for i := range len(digits) {
		if !isSpace(digits[i]) {
			packed = append(packed, digits[i])
		}
	}
	if len(packed)%2 == 1 {
		packed = append(packed, '0')
	}
	data, err := hex.AppendDecode(nil, packed)
	if err != nil {
		f.fail(ErrDamaged)
	}
	return string(data)
}

func unescapeName(word string) string {
	if !strings.Contains(word, "#") {
		return word
	}
	plain, err := url.PathUnescape(strings.ReplaceAll(word, "#", "%"))
	if err != nil {
		return word
	}
	return plain
}
