package pdftext

import (
	"math"
	"slices"
)

const (
	// fewGlyphs is about as many as a fax machine's heading or a stamp adds to a scan.
	fewGlyphs = 150
	// logoShare is the most of a page that its logos and signatures take.
	logoShare = 0.15
	// logoCurves is the most curves that are taken for drawings. Letters drawn as outlines have more.
	logoCurves = 300
	// unknownShare is the most of a page's glyphs that may be symbols with no stated meaning.
	unknownShare = 0.02
)

// seen gives the glyphs that a reader would see, and says whether the page shows something more that may be words.
func (c *canvas) seen(paper box) (glyphs []glyph, partial bool) {
	unknowns, overPictures := 0, 0
	for i, g := range c.glyphs {
		if g.hidden || !c.tick() {
			continue
		}
		around := c.surroundings(i)
		if around.struck || g.white && !around.darkGround {
			continue
		}
		// What is painted over may be a correction, or only look like one from here, so it is left to a person.
		if around.covered {
			partial = partial || g.text != " "
			continue
		}
		if g.text == unknown {
			unknowns++
		}
		if around.overPicture {
			overPictures++
		}
		glyphs = append(glyphs, g)
	}
	pictureArea := 0.0
	for _, drawn := range c.shapes {
		if drawn.kind == picture {
			pictureArea += drawn.area()
		}
	}
	// A letterhead may be a picture of the whole page, but then the letter is written over it.
	isScan := pictureArea > logoShare*paper.area() && overPictures < fewGlyphs || pictureArea > 0 && len(glyphs) == 0
	isOutlined := c.curves > logoCurves && len(glyphs) < fewGlyphs
	isAllUnseen := len(glyphs) == 0 && slices.ContainsFunc(c.glyphs, func(g glyph) bool { return g.text != " " })
	return glyphs, partial || isScan || isAllUnseen || isOutlined || float64(unknowns) > unknownShare*float64(len(glyphs))
}

type surroundings struct{ struck, covered, darkGround, overPicture bool }

func (c *canvas) surroundings(index int) surroundings {
	g := &c.glyphs[index]
	var around surroundings
	for i := range c.shapes {
		drawn := &c.shapes[i]
		switch {
		case drawn.kind == rule:
			around.struck = around.struck || !drawn.white && strikes(drawn.box, g)
		case !drawn.has(g.middle):
		case drawn.glyphsBefore <= index:
			around.darkGround = !drawn.white || drawn.kind == tint && around.darkGround
			around.overPicture = around.overPicture || drawn.kind == picture
		case drawn.kind == panel:
			around.covered = true
		}
	}
	return around
}

// strikes says whether a line runs through the middle of a glyph, in the direction of its text.
func strikes(line box, g *glyph) bool {
	reach := 0.17 * g.size
	switch g.degrees {
	case 0, 180:
		return g.middle.x > line.left && g.middle.x < line.right && line.right-line.left > rulePoints &&
			math.Abs((line.bottom+line.top)/2-g.middle.y) < reach
	case 90, 270:
		return g.middle.y > line.bottom && g.middle.y < line.top && line.top-line.bottom > rulePoints &&
			math.Abs((line.left+line.right)/2-g.middle.x) < reach
	}
	return false
}
