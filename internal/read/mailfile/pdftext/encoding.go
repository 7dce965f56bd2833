package pdftext

import (
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"
)

// readEncoding gives the meanings of a font with one byte to a code.
func (f *file) readEncoding(face *font, described value) {
	encoding := f.get(described, "Encoding")
	base := encoding.text
	if encoding.kind == dictionary {
		base = f.get(encoding, "BaseEncoding").text
	}
	family := f.get(described, "BaseFont").text
	isPictorial := strings.Contains(family, "Symbol") || strings.Contains(strings.ToLower(family), "ding")
	subtype := f.get(described, "Subtype").text
	for code := ' '; code < 256 && !isPictorial; code++ {
		switch {
		case base == "WinAnsiEncoding":
			face.meanings[int(code)] = string(charmap.Windows1252.DecodeByte(byte(code)))
		case base == "MacRomanEncoding":
			face.meanings[int(code)] = string(charmap.Macintosh.DecodeByte(byte(code)))
		case code <= '~' && (subtype == "Type1" || subtype == "MMType1"):
			face.meanings[int(code)] = string(code)
		}
	}
	if program := f.get(f.get(described, "FontDescriptor"), "FontFile"); base == "" && program.kind == stream {
		// A Type 1 font has an encoding of its own, in which TeX puts a period where ASCII has a colon.
		opening, _, _ := strings.Cut(f.unpack(program), "eexec")
		for _, entry := range ownEncoding.FindAllStringSubmatch(opening, 256) {
			code, _ := strconv.Atoi(entry[1]) // they are digits
			face.meanings[code] = glyphMeaning(entry[2])
		}
	}
	code := 0
	for _, difference := range f.get(encoding, "Differences").items {
		if difference.kind == number {
			code = difference.whole()
			continue
		}
		face.meanings[code&0xff] = glyphMeaning(difference.text)
		code++
	}
}

var (
	ownEncoding = regexp.MustCompile(`dup (\d{1,3}) ?/([\w.]+) put`)
	glyphNames  = func() map[string]string {
		all := map[string]string{"space": " ", "nbspace": " "}
		pairs := strings.Fields(`exclam ! quotedbl " numbersign # dollar $ percent % ampersand & quotesingle ' parenleft ( parenright )
			asterisk * plus + comma , hyphen - period . slash / zero 0 one 1 two 2 three 3 four 4 five 5 six 6 seven 7 eight 8 nine 9
			colon : semicolon ; less < equal = greater > question ? at @ bracketleft [ backslash \ bracketright ] underscore _
			braceleft { bar | braceright } asciitilde ~ quoteleft ‘ quoteright ’ quotedblleft “ quotedblright ” endash – emdash —
			bullet • minus - ellipsis … fi fi fl fl ff ff ffi ffi ffl ffl sterling £ Euro € cent ¢ yen ¥ section § degree ° copyright ©
			registered ® trademark ™ multiply × perthousand ‰ onehalf ½ germandbls ß oslash ø Oslash Ø ae æ AE Æ periodcentered ·`)
		for ; len(pairs) >= 2; pairs = pairs[2:] {
			all[pairs[0]] = pairs[1]
		}
		return all
	}()
	accents = map[string]string{
		"": "", "grave": "\u0300", "acute": "\u0301", "circumflex": "\u0302", "tilde": "\u0303", "dieresis": "\u0308", "ring": "\u030a",
		"caron": "\u030c", "cedilla": "\u0327",
	}
)

func glyphMeaning(glyph string) string {
	glyph, _, _ = strings.Cut(glyph, ".")
	if meaning, known := glyphNames[glyph]; known || glyph == "" {
		return meaning
	}
	if accent, known := accents[glyph[1:]]; known && glyph[0] >= 'A' && glyph[0] <= 'z' {
		return norm.NFC.String(glyph[:1] + accent)
	}
	if digits, is := strings.CutPrefix(glyph, "uni"); is {
		if code, err := strconv.ParseUint(digits, 16, 16); err == nil {
			return string(rune(code))
		}
	}
	return unknown
}
