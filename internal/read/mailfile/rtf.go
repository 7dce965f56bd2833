package mailfile

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"strconv"
	"strings"
	"unicode/utf16"
)

// rtfGroup is the state that lasts until a closing brace.
type rtfGroup struct {
	// skipped is for a group that is no part of the text, such as a picture.
	skipped bool
	// rtfOnly is for what Outlook adds to HTML in wrapping it as RTF.
	rtfOnly                 bool
	hidden, struck, deleted bool
	font                    int
	// fallbackBytes follow each Unicode character, for readers that do not know it.
	fallbackBytes int
}

type rtfText struct {
	rest   []byte
	groups []rtfGroup
	out    strings.Builder
	// pending is bytes in the font's code page, held because a character may take two.
	pending       []byte
	skipBytes     int
	surrogate     rune
	codePage      int
	fontCodePages map[int]int
	isHTML        bool
	needsMarkup   bool
	err           error
}

// rtfBody gives the words of RTF, or of the HTML that it wraps (MS-OXRTFEX).
func rtfBody(data []byte) (body, error) {
	t := &rtfText{rest: data, groups: []rtfGroup{{fallbackBytes: 1}}, codePage: 1252, fontCodePages: map[int]int{}}
	for len(t.rest) > 0 && t.err == nil {
		t.step()
	}
	switch {
	case t.err != nil:
		return body{}, t.err
	case len(t.groups) > 1:
		return body{}, errDamaged
	case t.isHTML:
		return htmlBody(t.out.String())
	}
	return body{text: t.out.String(), needsMarkup: t.needsMarkup}, nil
}

func (t *rtfText) group() *rtfGroup { return &t.groups[len(t.groups)-1] }

func (t *rtfText) step() {
	b := t.rest[0]
	t.rest = t.rest[1:]
	switch b {
	case '{':
		t.flush()
		t.groups = append(t.groups, *t.group())
		if len(t.groups) > maxMarkupDepth {
			t.err = errMarkupTooDeep
		}
	case '}':
		t.flush()
		t.skipBytes = 0
		t.groups = t.groups[:max(len(t.groups)-1, 1)]
	case '\\':
		t.escape()
	case '\r', '\n', 0:
	default:
		t.character(b)
	}
}

func (t *rtfText) character(b byte) {
	if t.skipBytes > 0 {
		t.skipBytes--
	} else if !t.group().skipped {
		t.pending = append(t.pending, b)
	}
}

func (t *rtfText) flush() {
	if len(t.pending) == 0 {
		return
	}
	text := string(t.pending)
	if bytes.ContainsFunc(t.pending, func(c rune) bool { return c > '~' }) {
		var err error
		text, err = decodeAs(codePageLabel(cmp.Or(t.fontCodePages[t.group().font], t.codePage)), t.pending)
		t.err = cmp.Or(t.err, err)
	}
	t.pending = t.pending[:0]
	t.write(text)
}

func (t *rtfText) write(text string) {
	switch group := t.group(); {
	case group.skipped, group.rtfOnly:
	case group.hidden, group.struck, group.deleted:
		t.needsMarkup = true
	default:
		t.out.WriteString(text)
	}
}

func (t *rtfText) escape() {
	if len(t.rest) == 0 {
		return
	}
	letters := len(t.rest) - len(bytes.TrimLeft(t.rest, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"))
	if letters == 0 {
		t.symbol()
		return
	}
	word := string(t.rest[:letters])
	after := bytes.TrimLeft(bytes.TrimPrefix(t.rest[letters:], []byte("-")), "0123456789")
	number, err := strconv.Atoi(string(t.rest[letters : len(t.rest)-len(after)]))
	if err != nil {
		number = 1 // a switch with no number is turned on
	}
	t.rest = bytes.TrimPrefix(after, []byte(" "))
	t.flush()
	t.control(word, number)
}

func (t *rtfText) symbol() {
	b := t.rest[0]
	t.rest = t.rest[1:]
	switch b {
	case '\'':
		digits := t.rest[:min(len(t.rest), 2)]
		t.rest = t.rest[len(digits):]
		if code, err := hex.DecodeString(string(digits)); err == nil && len(code) == 1 {
			t.character(code[0])
		}
	case '*':
		if !bytes.HasPrefix(t.rest, []byte(`\htmltag`)) {
			t.group().skipped = true
		}
	case '~':
		t.character(' ')
	case '_':
		t.character('-')
	case '\r', '\n':
		t.character('\n')
	case '\\', '{', '}':
		t.character(b)
	}
}

var (
	rtfCharacters = map[string]string{
		"par": "\n", "line": "\n", "row": "\n", "nestrow": "\n", "page": "\n", "sect": "\n", "tab": "\t", "cell": "\t", "nestcell": "\t",
		"emdash": "—", "endash": "–", "lquote": "‘", "rquote": "’", "ldblquote": "“", "rdblquote": "”", "bullet": "•",
		"emspace": " ", "enspace": " ",
	}
	fontCharsetPages = map[int]int{
		128: 932, 129: 949, 134: 936, 136: 950, 161: 1253, 162: 1254, 177: 1255, 178: 1256, 186: 1257, 204: 1251, 222: 874, 238: 1250,
	}
)

func (t *rtfText) control(word string, number int) {
	group := t.group()
	switch word {
	case "fonttbl", "colortbl", "stylesheet", "info", "pict", "objdata", "fldinst", "listtable", "nonshppict":
		group.skipped = true
	case "fromhtml":
		t.isHTML = true
	case "htmlrtf":
		group.rtfOnly = number != 0
	case "ansicpg":
		t.codePage = number
	case "f":
		group.font = number
	case "fcharset":
		t.fontCodePages[group.font&0xffff] = fontCharsetPages[number]
	case "v":
		group.hidden = number != 0
	case "strike", "striked":
		group.struck = number != 0
	case "deleted":
		group.deleted = number != 0
	case "plain":
		group.hidden = false
		group.struck = false
		group.deleted = false
	case "uc":
		group.fallbackBytes = number
	case "u":
		t.unicode(rune(uint16(number)))
	case "bin":
		t.rest = t.rest[min(max(number, 0), len(t.rest)):]
	default:
		t.needsMarkup = t.needsMarkup || word == "cell"
		if text, is := rtfCharacters[word]; is {
			t.write(text)
		}
	}
}

func (t *rtfText) unicode(c rune) {
	t.skipBytes = t.group().fallbackBytes
	switch {
	case !utf16.IsSurrogate(c):
		t.write(string(c))
	case t.surrogate == 0:
		t.surrogate = c
	default:
		t.write(string(utf16.DecodeRune(t.surrogate, c)))
		t.surrogate = 0
	}
}
