package sheet

import (
	"bytes"
	"io"
	"regexp"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// Decode streams UTF-8, UTF-16 or Windows-1252 text as UTF-8, with every line ending in a line feed.
func Decode(data []byte) io.Reader {
	var from encoding.Encoding = charmap.Windows1252
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), len(data) > 3 && data[1] == 0 && data[3] == 0:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), len(data) > 3 && data[0] == 0 && data[2] == 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case utf8.Valid(data):
		from = encoding.Nop
	}
	for bytes.HasPrefix(data, []byte("\ufeff")) {
		data = data[len("\ufeff"):]
	}
	return &lineEnds{Reader: from.NewDecoder().Reader(bytes.NewReader(data))}
}

// lineEnds turns CR and CRLF into LF, and drops the marks that printers and DOS leave for a page's end and a file's.
type lineEnds struct {
	io.Reader
	afterReturn bool
}

func (l *lineEnds) Read(buffer []byte) (int, error) {
	for {
		count, err := l.Reader.Read(buffer)
		out := buffer[:0]
		for _, b := range buffer[:count] {
			switch {
			case b == '\r':
				out = append(out, '\n')
			case b == '\n' && l.afterReturn, b == '\f', b == '\x1a':
			default:
				out = append(out, b)
			}
			l.afterReturn = b == '\r'
		}
		if len(out) > 0 || count == 0 || err != nil {
			return len(out), err
		}
	}
}

const openingBytes = 64 << 10

// opening is the start of a file's text, by which its kind is judged.
func opening(data []byte) string {
	start, _ := io.ReadAll(io.LimitReader(Decode(data), openingBytes)) // the decoders replace what they cannot read
	return string(start)
}

var startsWithTag = regexp.MustCompile(`^\s*<[?!A-Za-z]`)

// IsMarkup says whether a file is XML or HTML.
func IsMarkup(data []byte) bool { return startsWithTag.MatchString(opening(data)) }
