package pdftext

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// Gaps, as shares of the size of the type.
const (
	wordGap      = 0.15
	columnGap    = 1.5
	sameLine     = 0.5
	paragraphGap = 1.75
)

// lines sets glyphs in lines by where they are, whatever the order in which they were drawn, so that a label stays with its value.
func lines(glyphs []glyph) string {
	slices.SortStableFunc(glyphs, func(a, b glyph) int {
		return cmp.Or(cmp.Compare(a.degrees, b.degrees), cmp.Compare(b.across, a.across))
	})
	var out strings.Builder
	for len(glyphs) > 0 {
		first := glyphs[0]
		count := 1
		for count < len(glyphs) && first.sharesLine(glyphs[count]) {
			count++
		}
		last := glyphs[count-1]
		writeLine(&out, glyphs[:count])
		glyphs = glyphs[count:]
		if len(glyphs) > 0 && (glyphs[0].degrees != last.degrees || last.across-glyphs[0].across > paragraphGap*last.size) {
			out.WriteByte('\n')
		}
	}
	return out.String()
}

func (g glyph) sharesLine(lower glyph) bool {
	// A raised "th" joins its line, but a watermark's great letters must not gather several.
	size := min(max(g.size, lower.size), 2*min(g.size, lower.size))
	return g.degrees == lower.degrees && g.across-lower.across < sameLine*size
}

func writeLine(out *strings.Builder, line []glyph) {
	slices.SortStableFunc(line, func(a, b glyph) int { return cmp.Compare(a.along, b.along) })
	var before *glyph
	spaced := false
	for i := range line {
		g := &line[i]
		if g.text == " " {
			spaced = true
			continue
		}
		if before != nil {
			gap := g.along - before.along - before.width
			// A footnote's mark after "Table 4" must not make it "Table 41".
			isMark := math.Abs(g.across-before.across) > wordGap*before.size && strings.Contains("0123456789", g.text)
			switch {
			case g.text == before.text && g.along-before.along < before.width/3: // drawn twice, to look bold
				continue
			case gap > columnGap*g.size:
				out.WriteByte('\t')
			case spaced, gap > wordGap*g.size, isMark:
				out.WriteByte(' ')
			}
		}
		out.WriteString(g.text)
		before = g
		spaced = false
	}
	out.WriteByte('\n')
}
