package render

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode"

	"codeberg.org/go-fonts/dejavu/dejavusanscondensed"
	"codeberg.org/go-fonts/dejavu/dejavusanscondensedbold"
	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/sfnt"
)

// Lengths are in millimetres, on US Letter.
const (
	margin     = 16.0
	lineHeight = 4.6
	fontName   = "sans"
)

type colour struct{ r, g, b int }

var (
	ink    = colour{23, 34, 46}
	soft   = colour{85, 98, 111}
	accent = colour{11, 107, 102}
	second = colour{214, 160, 72}
	rule   = colour{208, 214, 221}
	wash   = colour{238, 242, 245}
)

var fonts = sync.OnceValue(func() (parsed []*sfnt.Font) {
	for _, data := range [][]byte{dejavusanscondensed.TTF, dejavusanscondensedbold.TTF} {
		if font, err := sfnt.Parse(data); err == nil {
			parsed = append(parsed, font)
		}
	}
	return parsed
})

type pdf struct {
	*fpdf.Fpdf
	width, bottom float64
	glyphs        sfnt.Buffer
	// coded says that a character has been given by its number.
	coded bool
}

// canSet says whether both fonts have a character, and would set it in the right direction.
func (p *pdf) canSet(r rune) bool {
	if r > 0xffff || unicode.IsControl(r) || unicode.In(r, unicode.Arabic, unicode.Hebrew, unicode.Nko) {
		return false
	}
	if r <= '~' {
		return true
	}
	for _, font := range fonts() {
		if glyph, _ := font.GlyphIndex(&p.glyphs, r); glyph == 0 {
			return false
		}
	}
	return true
}

// drawable gives a character's code where it cannot be set.
func (p *pdf) drawable(text string) string {
	var out strings.Builder
	for _, r := range text {
		switch {
		case r == '\n' || p.canSet(r):
			out.WriteRune(r)
		case unicode.IsSpace(r):
			out.WriteByte(' ')
		default:
			p.coded = true
			fmt.Fprintf(&out, "[U+%04X]", r)
		}
	}
	return out.String()
}

func (p *pdf) font(style string, size float64, c colour) {
	p.SetFont(fontName, style, size)
	p.SetTextColor(c.r, c.g, c.b)
}

// wrap breaks text into lines of at most a width, within a word if it must.
func (p *pdf) wrap(text string, width float64) (lines []string) {
	for paragraph := range strings.SplitSeq(p.drawable(text), "\n") {
		line := ""
		for word := range strings.FieldsSeq(paragraph) {
			if joined := strings.TrimSpace(line + " " + word); p.GetStringWidth(joined) <= width {
				line = joined
				continue
			}
			if line != "" {
				lines = append(lines, line)
			}
			pieces := p.breakWord(word, width)
			lines = append(lines, pieces[:len(pieces)-1]...)
			line = pieces[len(pieces)-1]
		}
		lines = append(lines, line)
	}
	return lines
}

// breakWord gives one piece for a word that fits.
func (p *pdf) breakWord(word string, width float64) (pieces []string) {
	if p.GetStringWidth(word) <= width {
		return []string{word}
	}
	piece := ""
	for _, r := range word {
		if piece != "" && p.GetStringWidth(piece+string(r)) > width {
			pieces = append(pieces, piece)
			piece = ""
		}
		piece += string(r)
	}
	return append(pieces, piece)
}

// makeRoom starts a new page unless a height fits on this one, and says whether it did.
func (p *pdf) makeRoom(height float64) bool {
	if p.GetY()+height <= p.bottom {
		return false
	}
	p.AddPage()
	return true
}

func (p *pdf) paragraph(text string, indent, height float64) {
	for _, line := range p.wrap(text, p.width-indent) {
		p.makeRoom(height)
		p.Text(margin+indent, p.GetY()+height*0.75, line)
		p.SetY(p.GetY() + height)
	}
}

func (p *pdf) gap(height float64) { p.SetY(p.GetY() + height) }

// PDF sets a document with page numbers. The same document and time give the same bytes.
func PDF(d *Document, made time.Time) ([]byte, error) {
	orientation := "P"
	if d.Landscape {
		orientation = "L"
	}
	p := &pdf{Fpdf: fpdf.New(orientation, "mm", "Letter", "")}
	width, height := p.GetPageSize()
	p.width = width - 2*margin
	p.bottom = height - margin - 4
	p.AliasNbPages("{pages}")
	p.AddUTF8FontFromBytes(fontName, "", bytes.Clone(dejavusanscondensed.TTF)) // the library writes into what it is given
	p.AddUTF8FontFromBytes(fontName, "B", bytes.Clone(dejavusanscondensedbold.TTF))
	p.SetTitle(d.Title, true)
	p.SetLang("en")
	p.SetCreationDate(made)
	p.SetModificationDate(made)
	p.SetCatalogSort(true) // or the fonts come in a map's order
	p.SetMargins(margin, margin, margin)
	p.SetAutoPageBreak(false, 0)
	p.SetFooterFunc(func() {
		p.font("", 7.5, soft)
		p.Text(margin, height-margin+4, p.wrap(d.Title, p.width-30)[0])
		p.Text(width-margin-17, height-margin+4, fmt.Sprintf("Page %d of {pages}", p.PageNo()))
	})
	p.AddPage()
	p.font("B", 17, ink)
	p.paragraph(d.Title, 0, 8)
	p.font("", 9.5, soft)
	p.paragraph(d.Subtitle, 0, lineHeight)
	for _, section := range d.Sections {
		p.section(section)
	}
	if p.coded {
		p.gap(4)
		p.font("", 7.5, soft)
		p.paragraph("Characters that this font cannot set are given by their Unicode numbers in brackets.", 0, 4)
	}
	var out bytes.Buffer
	if err := p.Output(&out); err != nil {
		return nil, fmt.Errorf("writing the PDF: %w", err)
	}
	return out.Bytes(), nil
}

func (p *pdf) section(s Section) {
	p.gap(5)
	p.makeRoom(p.openingHeight(s))
	p.font("B", 12, accent)
	p.paragraph(s.Title, 0, 6.5)
	p.font("", 9, ink)
	for _, line := range s.Lines {
		p.paragraph(line, 0, lineHeight)
		p.gap(0.8)
	}
	for _, point := range s.Points {
		p.makeRoom(lineHeight)
		p.Text(margin+1, p.GetY()+lineHeight*0.75, "•")
		p.paragraph(point, 5, lineHeight)
	}
	if len(s.Charts) > 0 && s.Charts[0].OverTime {
		p.columnsSideBySide(s.Charts)
	} else {
		for _, chart := range s.Charts {
			p.bars(chart)
		}
	}
	for i, table := range s.Tables {
		p.table(table, s.NeedsTitle(i))
	}
}

// openingHeight is the room that keeps a section's title with the start of what it heads. A long text may break before that.
func (p *pdf) openingHeight(s Section) float64 {
	const title, least, longText = 9.0, 36.0, 40.0
	p.font("", 9, ink)
	text := 0.0
	for _, line := range slices.Concat(s.Lines, s.Points) {
		text += lineHeight*float64(len(p.wrap(line, p.width))) + 0.8
	}
	switch {
	case text > longText:
		return least
	case len(s.Charts) > 0:
		return title + text + min(barsHeight(s.Charts[0]), 150)
	case len(s.Tables) > 0:
		return title + text + p.unbrokenHeight(s.Tables[0])
	}
	return least
}

func (p *pdf) fill(c colour, x, y, width, height float64) {
	p.SetFillColor(c.r, c.g, c.b)
	p.Rect(x, y, width, height, "F")
}
