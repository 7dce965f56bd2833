package pdftext

import (
	"strings"
	"unicode"
	"unicode/utf16"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/text/unicode/norm"
)

// unknown stands for a glyph whose meaning the font does not give.
const unknown = "\ufffd"

// font says what each code means, and how wide it is as a share of the font's size.
type font struct {
	codeBytes    int
	meanings     map[int]string
	widths       map[int]float64
	defaultWidth float64
	// hasOwnScale says that its size tells nothing of how large its letters are.
	hasOwnScale bool
}

func (f *file) font(entry value) *font {
	described := f.resolve(entry)
	if len(described.items) == 0 {
		return nil
	}
	// A font need not have an object's number, so it is known by where it is kept.
	if known := f.fonts[&described.items[0]]; known != nil {
		return known
	}
	face := &font{codeBytes: 1, meanings: map[int]string{}, widths: map[int]float64{}}
	if f.get(described, "Subtype").text == "Type0" {
		face.codeBytes = 2
		f.readCompositeWidths(face, described)
	} else {
		f.spend(256)
		f.readEncoding(face, described)
		f.readSimpleWidths(face, described)
	}
	// With any other encoding, a composite font's codes may be of several lengths.
	if face.codeBytes == 1 || f.get(described, "Encoding").text == "Identity-H" {
		f.readMeanings(face, f.unpack(f.get(described, "ToUnicode")))
	}
	face.hasOwnScale = f.get(described, "Subtype").text == "Type3"
	f.fonts[&described.items[0]] = face
	return face
}

func (t *font) meaning(code int) string {
	meaning := t.meanings[code]
	if meaning == "" {
		return unknown
	}
	if meaning[0] >= ' ' && meaning[0] <= '~' {
		return meaning
	}
	switch first := []rune(meaning)[0]; {
	case first == '\uf0b7', first == '\uf0a7': // Word's bullets
		return "•"
	case first >= 'ﬀ' && first <= 'ﬆ':
		return norm.NFKC.String(meaning)
	case unicode.IsSpace(first):
		return " "
	case first == '\u00ad': // it is drawn, so it is a hyphen
		return "-"
	case unicode.IsControl(first), unicode.Is(unicode.Co, first):
		return unknown
	}
	return meaning
}

func (f *file) readSimpleWidths(face *font, described value) {
	unit := 0.001
	if scale := f.numbers(f.get(described, "FontMatrix")); len(scale) > 0 {
		unit = scale[0]
	}
	widths := f.numbers(f.get(described, "Widths"))
	first := f.get(described, "FirstChar").whole()
	for i, width := range widths[:min(len(widths), 256)] {
		face.widths[first+i] = width * unit
	}
	if len(widths) > 0 {
		return
	}
	// The standard fonts need not give their widths.
	base := f.get(described, "BaseFont").text
	family, style := "Helvetica", ""
	for _, other := range []string{"Times", "Courier"} {
		if strings.Contains(base, other) {
			family = other
		}
	}
	if strings.Contains(base, "Bold") {
		style = "B"
	}
	if strings.Contains(base, "Italic") {
		style += "I"
	}
	metrics := fpdf.New("", "", "", "")
	metrics.SetFont(family, style, 1)
	for code := range 256 {
		face.widths[code] = float64(metrics.GetStringSymbolWidth(string([]byte{byte(code)}))) * unit
	}
}

func (f *file) readCompositeWidths(face *font, described value) {
	descendants := f.list(f.get(described, "DescendantFonts"))
	if len(descendants) == 0 {
		return
	}
	descendant := f.resolve(descendants[0])
	face.defaultWidth = 1
	if usual := f.get(descendant, "DW"); usual.kind == number {
		face.defaultWidth = usual.number / 1000
	}
	for runs := f.get(descendant, "W").items; len(runs) >= 2 && f.err == nil; {
		first, second := f.resolve(runs[0]).whole(), f.resolve(runs[1])
		if second.kind == array || len(runs) == 2 {
			f.spend(len(second.items) / 4)
			for i, width := range f.numbers(second) {
				face.widths[first+i] = width / 1000
			}
			runs = runs[2:]
			continue
		}
		for code := first; code <= second.whole() && f.spend(1); code++ {
			face.widths[code] = f.resolve(runs[2]).number / 1000
		}
		runs = runs[3:]
	}
}

// readMeanings reads a ToUnicode map.
func (f *file) readMeanings(face *font, source string) {
	s := f.scan(source)
	var operands []value
	for v := s.next(); v.kind != end; v = s.next() {
		if v.kind != keyword {
			operands = append(operands, v)
			continue
		}
		for ; v.text == "endbfchar" && len(operands) >= 2 && f.spend(1); operands = operands[2:] {
			face.meanings[bigEndian(operands[0].text)] = fromUTF16(operands[1].text, 0)
		}
		for ; v.text == "endbfrange" && len(operands) >= 3; operands = operands[3:] {
			first, last, to := bigEndian(operands[0].text), bigEndian(operands[1].text), operands[2]
			for i := 0; i <= last-first && f.spend(1); i++ {
				if to.kind == text {
					face.meanings[first+i] = fromUTF16(to.text, i)
				} else if i < len(to.items) {
					face.meanings[first+i] = fromUTF16(to.items[i].text, 0)
				}
			}
		}
		operands = nil
		s.valuesLeft = maxMarks
	}
}

// fromUTF16 reads one glyph's meaning, with its last unit raised by a step.
func fromUTF16(data string, step int) string {
	const longestBytes = 32
	if data == "" || len(data) > longestBytes {
		return unknown
	}
	var units []uint16
	for ; data != ""; data = data[min(len(data), 2):] {
		units = append(units, uint16(bigEndian(data[:min(len(data), 2)])))
	}
	units[len(units)-1] += uint16(step)
	return string(utf16.Decode(units))
}
