package mailfile

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/html/charset"

	"github.com/facdesk/facdesk/internal/read/sheet"
)

// decode reads text that names no character set.
func decode(data []byte) string {
	// RTF asks for each accented letter in turn, so text that needs no decoding must be cheap.
	if utf8.Valid(data) && !bytes.ContainsAny(data, "\x00\r\f\x1a") {
		return strings.TrimLeft(string(data), "\ufeff")
	}
	var text strings.Builder
	text.Grow(len(data))
	_, _ = io.Copy(&text, sheet.Decode(data)) // the decoders replace what they cannot read
	return text.String()
}

var errCharset = errors.New("the message is in a character set that cannot be read; paste its text instead")

// decodeAs reads text in a named character set. ASCII and UTF-8 are often claimed falsely, so those are judged by the content.
func decodeAs(label string, data []byte) (string, error) {
	if len(data) > maxMarkupBytes {
		return "", errTooMuchText
	}
	label = strings.ToLower(strings.TrimSpace(label))
	switch label {
	case "", "us-ascii", "ascii", "utf-8", "utf8", "unknown-8bit", "x-unknown":
		return decode(data), nil
	}
	encoding, name := charset.Lookup(label)
	if encoding == nil {
		encoding, name = charset.Lookup(strings.Replace(label, "cp", "windows-", 1))
	}
	if encoding == nil || name == "replacement" {
		return "", errCharset
	}
	text, err := encoding.NewDecoder().Bytes(data)
	return decode(text), err
}

// tidy leaves valid text with nothing invisible in it, no space at a line's end, and no two blank lines together.
func tidy(text string) string {
	var out strings.Builder
	out.Grow(len(text))
	blank := false
	for line := range strings.Lines(strings.Map(visible, text)) {
		line = strings.TrimRight(line, " \t\n")
		if line == "" {
			blank = true
			continue
		}
		if out.Len() > 0 {
			out.WriteByte('\n')
			if blank {
				out.WriteByte('\n')
			}
		}
		out.WriteString(line)
		blank = false
	}
	return out.String()
}

func visible(c rune) rune {
	switch {
	case c >= ' ' && c <= '~', c == '\n', c == '\t':
		return c
	case c == '\v', c == '\u2028', c == '\u2029':
		return '\n'
	case unicode.IsControl(c), unicode.Is(unicode.Cf, c):
		return -1
	case unicode.IsSpace(c):
		return ' '
	}
	return c
}

// oneLine tidies a name or a subject.
func oneLine(text string) string {
	return strings.Join(strings.Fields(strings.Map(visible, text)), " ")
}

func hasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }

func containsAny(text string, phrases []string) bool {
	for _, phrase := range phrases {
		if strings.Contains(text, phrase) {
			return true
		}
	}
	return false
}

// unflow joins the lines that a sender wrapped as format=flowed (RFC 3676).
func unflow(text string, deleteSpace bool) string {
	var out strings.Builder
	open := false
	openDepth := 0
	for line := range strings.Lines(text) {
		line = strings.TrimSuffix(line, "\n")
		words := strings.TrimLeft(line, ">")
		depth := len(line) - len(words)
		words = strings.TrimPrefix(words, " ")
		if open && (depth != openDepth || words == "-- ") {
			out.WriteByte('\n')
			open = false
		}
		if !open && depth > 0 {
			out.WriteString(line[:depth] + " ")
		}
		open = strings.HasSuffix(words, " ") && words != "-- "
		openDepth = depth
		if open && deleteSpace {
			words = words[:len(words)-1]
		}
		out.WriteString(words)
		if !open {
			out.WriteByte('\n')
		}
	}
	return out.String()
}
