package pdftext

import "strings"

// graphics is the state that a page's program saves and restores.
type graphics struct {
	transform matrix
	clip      box
	// white, clear and translucent describe the paint with which shapes and letters are filled.
	white, clear, translucent bool
	// inks says that a colour of one figure is an amount of ink, and not of light.
	inks                                      bool
	font                                      *font
	fontSize, letterSpace, wordSpace, leading float64
	stretch, rise                             float64
	textMode                                  int
}

// shape is something drawn that is not a letter.
type shape struct {
	box
	// glyphsBefore is how many letters had been drawn by then.
	glyphsBefore int
	kind         shapeKind
	white        bool
}

type shapeKind int

const (
	rule shapeKind = iota
	// panel is an opaque rectangle, and tint any other filled area.
	panel
	tint
	picture
)

// outline is one piece of a path.
type outline struct {
	box
	points int
	curved bool
}

// canvas runs a page's program, and notes what it draws.
type canvas struct {
	*file
	graphics
	saved          []graphics
	cursor, margin matrix
	path           []outline
	clips          bool
	spans          []span
	glyphs         []glyph
	shapes         []shape
	curves         int
}

func (c *canvas) run(program string, resources value, depth int) {
	s := c.scan(program)
	var operands []value
	var figures []float64
	for v := s.next(); v.kind != end; v = s.next() {
		if v.kind != keyword {
			operands = append(operands, v)
			if v.kind == number {
				figures = append(figures, v.number)
			}
			continue
		}
		// Missing operands are taken as null and zero.
		var last value
		if len(operands) > 0 {
			last = operands[len(operands)-1]
		}
		var n matrix
		copy(n[:], figures)
		switch v.text {
		case "Do":
			c.draw(c.get(c.get(resources, "XObject"), last.text), resources, depth)
		case "ID":
			s.skipPicture()
			c.add(shape{box: c.transform.box(0, 0, 1, 1), kind: picture})
		case "Tf":
			if len(operands) == 2 {
				c.graphics.font = c.file.font(c.get(resources, "Font").key(operands[0].text))
				c.fontSize = n[0]
			}
		case "gs":
			c.setPaint(c.get(c.get(resources, "ExtGState"), last.text))
		case "cs":
			space := c.list(c.get(c.get(resources, "ColorSpace"), last.text))
			c.inks = len(space) > 0 && space[0].text != "ICCBased" && space[0].text != "CalGray" && space[0].text != "DeviceGray"
			c.white = false
		case "g", "rg", "k":
			c.white = isWhite(figures)
		case "sc", "scn":
			c.white = isWhite(figures) && (!c.inks || len(figures) > 1)
		default:
			c.state(v.text, n)
			c.trace(v.text, n)
			c.write(v.text, n, last)
		}
		operands = operands[:0]
		figures = figures[:0]
		s.valuesLeft = maxMarks
		if len(c.shapes)+len(c.path)+len(c.saved)+len(c.spans) > maxMarks {
			c.fail(errTooIntricate)
		}
	}
}

func isWhite(color []float64) bool {
	for _, part := range color {
		if len(color) == 4 && part > 0.03 || len(color) < 4 && part < 0.97 {
			return false
		}
	}
	return len(color) > 0
}

func (c *canvas) setPaint(state value) {
	if opacity := c.get(state, "ca"); opacity.kind == number {
		c.clear = opacity.number < 0.03
		c.translucent = opacity.number < 1
	}
	if blend := c.get(state, "BM").text; blend != "" && blend != "Normal" || c.get(state, "SMask").kind == dictionary {
		c.translucent = true
	}
}

func (c *canvas) state(operator string, n matrix) {
	switch operator {
	case "q":
		c.saved = append(c.saved, c.graphics)
	case "Q":
		if last := len(c.saved) - 1; last >= 0 {
			c.graphics = c.saved[last]
			c.saved = c.saved[:last]
		}
	case "cm":
		c.transform = n.then(c.transform)
	}
}

func (c *canvas) trace(operator string, n matrix) {
	switch operator {
	case "m":
		c.path = append(c.path, outline{box: c.transform.point(n[0], n[1]).box(), points: 1})
	case "re":
		c.path = append(c.path, outline{box: c.transform.box(n[0], n[1], n[0]+n[2], n[1]+n[3]), points: 4})
	case "l":
		c.extend(n[0], n[1], false)
	case "c":
		c.extend(n[4], n[5], true)
	case "v", "y":
		c.extend(n[2], n[3], true)
	case "W", "W*":
		c.clips = true
	case "sh":
		c.add(shape{box: c.clip, kind: tint})
	case "f", "F", "f*", "B", "B*", "b", "b*", "S", "s", "n":
		c.paint(operator)
	}
}

func (c *canvas) extend(x, y float64, curved bool) {
	if len(c.path) == 0 {
		return
	}
	last := &c.path[len(c.path)-1]
	last.box = last.with(c.transform.point(x, y).box())
	last.points++
	last.curved = last.curved || curved
	if curved {
		c.curves++
	}
}

// rulePoints is the thickness of the thickest line.
const rulePoints = 2.5

func (c *canvas) paint(operator string) {
	fills := !strings.ContainsAny(operator, "Ssn")
	var whole box
	for i, piece := range c.path {
		if i == 0 {
			whole = piece.box
		}
		whole = whole.with(piece.box)
		drawn := shape{box: piece.box, kind: tint, white: fills && c.white}
		switch {
		case operator == "n", fills && c.clear:
			continue
		case piece.thickness() <= rulePoints && !piece.curved:
			drawn.kind = rule
		case !fills:
			continue
		case len(c.path) == 1 && !piece.curved && piece.points <= 5 && !c.translucent:
			drawn.kind = panel
		}
		c.add(drawn)
	}
	if c.clips && len(c.path) > 0 {
		c.clip = c.clip.within(whole)
	}
	c.clips = false
	c.path = c.path[:0]
}

func (c *canvas) add(drawn shape) {
	drawn.box = drawn.within(c.clip)
	drawn.glyphsBefore = len(c.glyphs)
	if drawn.thickness() >= 0 {
		c.shapes = append(c.shapes, drawn)
	}
}

// draw draws a picture, or a form, which is a program of its own.
func (c *canvas) draw(object, resources value, depth int) {
	switch {
	case depth > maxNesting, object.kind != stream:
		c.fail(ErrDamaged)
		return
	case c.get(object, "Subtype").text != "Form":
		c.add(shape{box: c.transform.box(0, 0, 1, 1), kind: picture})
		return
	}
	before := c.graphics
	if figures := c.numbers(c.get(object, "Matrix")); len(figures) == len(identity) {
		c.transform = matrix(figures).then(c.transform)
	}
	if own := c.get(object, "Resources"); own.kind != null {
		resources = own
	}
	c.run(c.unpack(object), resources, depth+1)
	c.graphics = before
}

// skipPicture passes over the bytes of a picture that lies within the program.
func (s *scanner) skipPicture() {
	for i := 1; i+2 < len(s.rest); i++ {
		if s.rest[i:i+2] == "EI" && isSpace(s.rest[i+2]) && (isSpace(s.rest[i-1]) || s.rest[i-1] == '>') {
			s.rest = s.rest[i+2:]
			return
		}
	}
	s.file.fail(ErrDamaged)
}
