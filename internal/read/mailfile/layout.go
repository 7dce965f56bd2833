package mailfile

import (
	"strings"
	"unicode"
)

// layout writes words as lines. Breaks are held back until more words come, so that a table's row stays on one line, with a tab
// between its cells, even where each cell is a paragraph.
type layout struct {
	out           strings.Builder
	breaks        int
	space, bullet bool
	// newCell says that the next words are a cell's first.
	newCell, rowHasWords bool
}

func (l *layout) endLine() { l.breaks = max(l.breaks, 1) }
func (l *layout) newLine() { l.breaks = min(l.breaks+1, 2) }

func (l *layout) startCell() { l.newCell = true }

func (l *layout) startRow() {
	l.endLine()
	l.newCell = false
	l.rowHasWords = false
}

func (l *layout) words(text string, quoteDepth int) {
	// Outlook's blank line is a paragraph with one hard space in it.
	if text == "\u00a0" && l.breaks > 0 {
		l.newLine()
	}
	for text != "" {
		rest := strings.TrimLeftFunc(text, unicode.IsSpace)
		l.space = l.space || len(rest) < len(text)
		if rest == "" {
			return
		}
		end := strings.IndexFunc(rest, unicode.IsSpace)
		if end < 0 {
			end = len(rest)
		}
		l.separate(quoteDepth)
		l.out.WriteString(rest[:end])
		text = rest[end:]
	}
}

func (l *layout) separate(quoteDepth int) {
	switch {
	case l.newCell && l.rowHasWords:
		l.out.WriteByte('\t')
	case l.breaks > 0 || l.out.Len() == 0:
		l.out.WriteString("\n\n"[:l.breaks])
		l.out.WriteString(strings.Repeat("> ", quoteDepth))
	case l.space:
		l.out.WriteByte(' ')
	}
	if l.bullet {
		l.out.WriteString("- ")
	}
	l.rowHasWords = l.rowHasWords || l.newCell
	l.breaks = 0
	l.space = false
	l.bullet = false
	l.newCell = false
}
