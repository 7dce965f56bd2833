package pdftext

import (
	"math"
	"strings"
)

// glyph is one letter on a page. Its lengths are in points.
type glyph struct {
	text string
	// degrees is the direction of its line. along and across place it in that direction, with across rising up the page.
	degrees       int
	along, across float64
	width, size   float64
	// middle is where a line that struck it out would pass.
	middle        point
	white, hidden bool
}

// span is marked content that has begun, which may give the meaning of its glyphs.
type span struct {
	firstGlyph int
	meaning    string
}

// write carries out the operators of text.
func (c *canvas) write(operator string, n matrix, last value) {
	switch operator {
	case "BT":
		c.startLine(identity)
	case "Tm":
		c.startLine(n)
	case "Td":
		c.startLine(shift(n[0], n[1]).then(c.margin))
	case "TD":
		c.leading = -n[1]
		c.startLine(shift(n[0], n[1]).then(c.margin))
	case "Tc":
		c.letterSpace = n[0]
	case "Tw":
		c.wordSpace = n[0]
	case "Tz":
		c.stretch = n[0] / 100
	case "TL":
		c.leading = n[0]
	case "Ts":
		c.rise = n[0]
	case "Tr":
		c.textMode = int(n[0])
	case `"`:
		c.wordSpace = n[0]
		c.letterSpace = n[1]
		c.write("'", n, last)
	case "T*", "'":
		c.startLine(shift(0, -c.leading).then(c.margin))
		c.show(last.text)
	case "Tj", "TJ":
		for _, item := range c.list(last) {
			c.advance(-item.number / 1000 * c.fontSize)
			c.show(item.text)
		}
	case "BMC", "BDC":
		c.spans = append(c.spans, span{firstGlyph: len(c.glyphs), meaning: last.key("ActualText").text})
	case "EMC":
		c.endSpan()
	}
}

func (c *canvas) startLine(at matrix) {
	c.margin = at
	c.cursor = at
}

func (c *canvas) advance(by float64) { c.cursor = shift(by*c.stretch, 0).then(c.cursor) }

func (c *canvas) show(codes string) {
	face := c.graphics.font
	if face == nil {
		face = &font{codeBytes: 1, defaultWidth: 0.5}
	}
	for ; len(codes) >= face.codeBytes && c.tick(); codes = codes[face.codeBytes:] {
		code := bigEndian(codes[:face.codeBytes])
		width, known := face.widths[code]
		if !known {
			width = face.defaultWidth
		}
		c.place(face.meaning(code), width)
		step := width*c.fontSize + c.letterSpace
		if code == ' ' && face.codeBytes == 1 {
			step += c.wordSpace
		}
		c.advance(step)
	}
}

func (c *canvas) place(meaning string, width float64) {
	if len(c.glyphs) >= maxMarks {
		c.fail(errTooIntricate)
		return
	}
	m := matrix{c.fontSize * c.stretch, 0, 0, c.fontSize, 0, c.rise}.then(c.cursor).then(c.transform)
	degrees := math.Round(math.Atan2(m[1], m[0]) * 180 / math.Pi)
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	g := glyph{
		text:    meaning,
		degrees: (int(degrees) + 360) % 360,
		along:   m[4]*cos + m[5]*sin,
		across:  m[5]*cos - m[4]*sin,
		width:   width * math.Hypot(m[0], m[1]),
		size:    math.Hypot(m[2], m[3]),
		middle:  m.point(width/2, 0.3),
		white:   c.white && c.textMode%4 == 0,
	}
	const unpainted, smallestPoints = 3, 2
	isTiny := g.size < smallestPoints
	if isTiny && c.graphics.font != nil && c.graphics.font.hasOwnScale {
		g.text = unknown
		isTiny = false
	}
	g.hidden = c.textMode%4 == unpainted || c.clear || isTiny || !c.clip.has(g.middle)
	c.glyphs = append(c.glyphs, g)
}

// endSpan takes a span's word for what its glyphs mean only if the font gave none, as for a ligature.
func (c *canvas) endSpan() {
	if len(c.spans) == 0 {
		return
	}
	ended := c.spans[len(c.spans)-1]
	c.spans = c.spans[:len(c.spans)-1]
	glyphs := c.glyphs[ended.firstGlyph:]
	if len(glyphs) != 1 || glyphs[0].text != unknown || ended.meaning == "" {
		return
	}
	if wide, is := strings.CutPrefix(ended.meaning, "\xfe\xff"); is {
		glyphs[0].text = fromUTF16(wide, 0)
	} else if len(ended.meaning) <= len("ffi") {
		glyphs[0].text = ended.meaning
	}
}
