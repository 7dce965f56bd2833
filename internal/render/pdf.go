package render

import (
	"bytes"
	"fmt"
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
	coded         bool
}

// drawable gives a character's code where the font lacks it, or where it would be set in the wrong direction.
func (p *pdf) drawable(text string) string {
	var out strings.Builder
	for _, r := range text {
		has := r <= 0xffff && !unicode.In(r, unicode.Arabic, unicode.Hebrew, unicode.Nko)
		for _, font := range fonts() {
			if r > '~' && has {
				glyph, _ := font.GlyphIndex(&p.glyphs, r)
				has = glyph != 0
			}
		}
		switch {
		case r == '\n' || has && !unicode.IsControl(r):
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
			} else if line != "" {
				lines, line = append(lines, line), ""
			}
			for _, r := range word {
				if line != "" && p.GetStringWidth(line+string(r)) > width {
					lines, line = append(lines, line), ""
				}
				line += string(r)
			}
		}
		lines = append(lines, line)
	}
	return lines
}

// room starts a new page unless a height fits on this one, and says whether it did.
func (p *pdf) room(height float64) bool {
	if p.GetY()+height <= p.bottom {
		return false
	}
	p.AddPage()
	return true
}

func (p *pdf) paragraph(text string, indent, height float64) {
	for _, line := range p.wrap(text, p.width-indent) {
		p.room(height)
		p.Text(margin+indent, p.GetY()+height*0.75, line)
		p.SetY(p.GetY() + height)
	}
}

func (p *pdf) gap(height float64) { p.SetY(p.GetY() + height) }

// PDF sets a document with page numbers. The same document and time give the same bytes.
func PDF(d *Document, made time.Time) ([]byte, error) {
	p := &pdf{Fpdf: fpdf.New("P", "mm", "Letter", "")}
	width, height := p.GetPageSize()
	p.width, p.bottom = width-2*margin, height-margin-4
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
	err := p.Output(&out)
	return out.Bytes(), err
}

func (p *pdf) section(s Section) {
	p.gap(5)
	if len(s.Lines)+len(s.Points) == 0 && len(s.Charts) > 0 {
		p.room(12 + min(barsHeight(s.Charts[0]), 150))
	}
	p.room(36)
	p.font("B", 12, accent)
	p.paragraph(s.Title, 0, 6.5)
	p.font("", 9, ink)
	for _, line := range s.Lines {
		p.paragraph(line, 0, lineHeight)
		p.gap(0.8)
	}
	for _, point := range s.Points {
		p.room(lineHeight)
		p.Text(margin+1, p.GetY()+lineHeight*0.75, "•")
		p.paragraph(point, 5, lineHeight)
	}
	for _, chart := range s.Charts {
		p.bars(chart)
	}
	for _, table := range s.Tables {
		p.table(table, table.Title != s.Title)
	}
}

func (p *pdf) fill(c colour, x, y, width, height float64) {
	p.SetFillColor(c.r, c.g, c.b)
	p.Rect(x, y, width, height, "F")
}

const barHeight = 3.2

func barsHeight(b *Bars) float64 {
	return 12 + float64(len(b.Rows))*(barHeight*float64(len(b.Series))+2)
}

func (p *pdf) bars(b *Bars) {
	const labels, figures = 52.0, 22.0
	colours := []colour{accent, second}
	p.gap(2)
	p.room(min(barsHeight(b), 150))
	p.font("B", 9, ink)
	p.paragraph(b.Title, 0, 5)
	p.font("", 7.5, soft)
	x := margin + labels
	for i, series := range b.Series {
		p.fill(colours[i], x, p.GetY()+0.8, 3, 2.4)
		p.Text(x+4, p.GetY()+3, p.drawable(series))
		x += 10 + p.GetStringWidth(p.drawable(series))
	}
	p.gap(5)
	low, high := b.Span()
	place := func(value float64) float64 { return margin + labels + (value-low)/(high-low)*(p.width-labels-figures) }
	for _, row := range b.Rows {
		lines := p.wrap(row.Label, labels-3)
		height := barHeight*float64(max(len(lines), len(row.Values))) + 2
		p.room(height)
		top := p.GetY()
		for i, line := range lines {
			p.Text(margin, top+2.5+barHeight*float64(i), line)
		}
		for i, value := range row.Values {
			from, to, y := place(min(0, value.Number)), place(max(0, value.Number)), top+barHeight*float64(i)
			p.fill(colours[i], from, y+0.2, to-from, barHeight-0.4)
			p.Text(to+1.2, y+2.5, value.String())
		}
		p.fill(soft, place(0)-0.1, top-1, 0.2, height)
		p.gap(height)
	}
}
