package sheet

import (
	"archive/zip"
	"encoding/xml"
	"regexp"
	"strconv"
	"strings"
)

// maxSharedBytes bounds the distinct texts of a workbook, which are held beside its cells while it is read.
const maxSharedBytes = 16 << 20

// sharedStrings is the texts that a workbook's cells refer to by number, end to end.
type sharedStrings struct {
	text []byte
	ends []uint32
}

func (s *sharedStrings) at(index int) (string, bool) {
	if index < 0 || index >= len(s.ends) {
		return "", false
	}
	start := uint32(0)
	if index > 0 {
		start = s.ends[index-1]
	}
	return string(s.text[start:s.ends[index]]), true
}

func (w *workbook) readSharedStrings(part *zip.File) error {
	if part == nil {
		return nil
	}
	var item richText
	start := func(element xml.StartElement) error {
		item.start(element.Name.Local)
		return nil
	}
	end := func(name string) error {
		item.end(name)
		if name != "si" {
			return nil
		}
		// Trimmed now, or a long run of spaces would be copied for each cell and never charged.
		w.strings.text = append(w.strings.text, textCell(item.take()).Value...)
		w.strings.ends = append(w.strings.ends, uint32(len(w.strings.text)))
		if len(w.strings.ends) > MaxCells {
			return overLimit(MaxCells, "texts")
		}
		if len(w.strings.text) > maxSharedBytes {
			return overLimit(maxSharedBytes>>20, "MiB of different texts")
		}
		return nil
	}
	return w.walk(part, visitor{start: start, text: item.add, end: end})
}

// richText gathers a cell's value from its runs, leaving out the guides to pronunciation that Japanese Excel adds.
type richText struct {
	gathered   []byte
	inText     bool
	inPhonetic bool
}

func (r *richText) start(name string) {
	r.inText = name == "t" || name == "v"
	r.inPhonetic = r.inPhonetic || name == "rPh"
}

func (r *richText) end(name string) {
	r.inText = false
	r.inPhonetic = r.inPhonetic && name != "rPh"
}

func (r *richText) add(text []byte) error {
	if !r.inText || r.inPhonetic {
		return nil
	}
	if len(r.gathered)+len(text) > MaxCellBytes {
		return overLimit(MaxCellBytes>>10, "KiB of text in one cell")
	}
	r.gathered = append(r.gathered, text...)
	return nil
}

// escapedRune is how a workbook stores a character that XML cannot, such as _x000D_ for a carriage return.
var escapedRune = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func (r *richText) take() string {
	text := string(r.gathered)
	r.gathered = r.gathered[:0]
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedRune.ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16) // the pattern allows only four digits
		return string(rune(code))
	})
}
