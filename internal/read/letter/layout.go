package letter

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// A block is a paragraph, an item of a list, or a label with its value.
type block struct {
	Span
	label    string
	isItem   bool
	afterGap bool
}

var (
	bullet    = regexp.MustCompile(`^(?:[-*–—] +|[•·▪●◦] *|\(?(?:\d\d?|[a-h]|i{1,3})[.)]\s+)`)
	cellGap   = regexp.MustCompile(`\s*(?:\||\t|\.{3,}:?| {2,})[\s|]*`)
	labelEnd  = regexp.MustCompile(`\s*:\s*|\s+[-–—=]\s+`)
	ruledLine = regexp.MustCompile(`^[-=_*+|: ]+$`)
	runsOn    = pattern(`(?:\b(?:an?|the|of|to|for|and|or|with|at|in|on|is|are|per|by|until|plus|table|our|we|not|no|than|offer|` +
		`satisfactory|current|signed|repeat|resting|completed|updated)|\+)$`)
	wantsFigure = pattern(`\b(?:table|of|for|to|at|was|is)$`)
	anEmptyBox  = pattern(`(?:\[ ?\]|☐)[^\[☐☒☑]*`)
	aTick       = pattern(`(?:\[x\]|☒|☑) ?`)
	spaces      = regexp.MustCompile(`[\s\p{Zs}]+`)
	plainly     = strings.NewReplacer("’", "'", "‘", "'", "**", "", "×", "x", "\u200b", "")
)

const (
	// A line this long was probably broken by the margin.
	wrappedLength = 45
	// In capitals, where the next line's first letter tells nothing, it must be this long.
	fullLength = 65
)

func (s Span) of(text string) string { return text[s.From:s.To] }

// words is a span's text on one line, without the choices of a form that are not ticked.
func (s Span) words(text string) string {
	words := plainly.Replace(spaces.ReplaceAllString(s.of(text), " "))
	if strings.ContainsAny(words, "[☐☒☑") {
		words = strings.TrimSpace(aTick.ReplaceAllString(anEmptyBox.ReplaceAllString(words, ""), ""))
	}
	return words
}

func (s Span) trimmed(text string) Span {
	isEdge := func(r rune) bool { return unicode.IsSpace(r) || r == '|' }
	s.From = s.To - len(strings.TrimLeftFunc(s.of(text), isEdge))
	s.To = s.From + len(strings.TrimRightFunc(s.of(text), isEdge))
	return s
}

func (s Span) split(text string, at *regexp.Regexp) []Span {
	var parts []Span
	from := s.From
	for _, gap := range at.FindAllStringIndex(s.of(text), -1) {
		parts = append(parts, Span{from, s.From + gap[0]})
		from = s.From + gap[1]
	}
	return append(parts, Span{from, s.To})
}

// blocksOf joins wrapped lines, and takes tables apart.
func blocksOf(text string) []block {
	var blocks []block
	var columns []string
	var previous string
	at := 0
	for raw := range strings.Lines(text) {
		line := Span{at, at + len(raw)}.trimmed(text)
		at += len(raw)
		if line.From == line.To {
			previous = ""
			columns = nil
			continue
		}
		if ruledLine.MatchString(line.of(text)) {
			continue
		}
		cells := line.split(text, cellGap)
		if heads := columnsOf(text, cells); heads != nil && !strings.Contains(line.of(text), "...") {
			columns = heads
			continue
		}
		found := blocksOfLine(text, line, cells, columns)
		if wantsFigure.MatchString(previous) && isDigit(text[line.From]) {
			found = []block{{Span: line}} // the 4 of "Table 4." is no number of a list
		}
		if previous != "" && len(found) == 1 && continues(blocks[len(blocks)-1], previous, found[0], line.of(text)) {
			blocks[len(blocks)-1].To = line.To
		} else {
			found[0].afterGap = previous == ""
			blocks = append(blocks, found...)
		}
		previous = line.of(text)
	}
	return blocks
}

// columnsOf gives nil unless the cells are the heads of a table.
func columnsOf(text string, cells []Span) []string {
	if len(cells) < 2 {
		return nil
	}
	var heads []string
	for _, cell := range cells {
		head := cell.words(text)
		if findLabel(head) == nil || strings.ContainsAny(head, ":0123456789") || headIsValue.MatchString(head) {
			return nil
		}
		heads = append(heads, head)
	}
	return heads
}

var headIsValue = whole(`(?:final|conditional|tentative|rated|revised|substandard) offer|none.*|declined?|approved|accepted|` +
	`.*non-?(?:smoker|tobacco)|no .*|smoker|tobacco|male|female|postponed?|offer|table [a-p]`)

func blocksOfLine(text string, line Span, cells []Span, columns []string) []block {
	if len(cells) == len(columns) {
		var row []block
		for i, cell := range cells {
			row = append(row, block{Span: cell, label: columns[i]})
		}
		return row
	}
	marker := bullet.FindString(line.of(text))
	if marker != "" {
		item := labelled(text, Span{line.From + len(marker), line.To})
		item.isItem = true
		return []block{item}
	}
	var found []block
	for i := 0; i < len(cells); i++ {
		next := labelled(text, cells[i])
		name := strings.TrimRight(cells[i].words(text), ": ")
		switch {
		case i+1 < len(cells) && findLabel(name) != nil && (i == 0 || next.label != "" || i%2 == 0):
			i++
			found = append(found, block{Span: cells[i], label: name})
		case next.label != "" || i == 0:
			found = append(found, next)
		default:
			found[len(found)-1].To = cells[i].To
		}
	}
	return found
}

func labelled(text string, line Span) block {
	end := labelEnd.FindStringIndex(line.of(text))
	if end == nil {
		if name := line.words(text); listHead.MatchString(name) && findLabel(name) != nil {
			return block{Span: Span{line.To, line.To}, label: name}
		}
		return block{Span: line}
	}
	name := Span{line.From, line.From + end[0]}.words(text)
	if findLabel(name) == nil {
		return block{Span: line}
	}
	return block{Span: Span{line.From + end[1], line.To}, label: name}
}

var listHead = whole(`(?:outstanding )?(?:conditions|requirements)|exclusions|decision|comments|life [12]`)

var smallWord = whole(`of|and|the|for|de|la|du|des|at|on|to|in|ext|x`)

// isHeading is true of a name, an address or a letterhead, whose words all have capitals.
func isHeading(line string) bool {
	isProse := func(word string) bool { return startsLower(word) && !smallWord.MatchString(word) }
	return !slices.ContainsFunc(aWord.FindAllString(line, -1), isProse) && !namesTerm.MatchString(line)
}

func continues(last block, lastLine string, next block, line string) bool {
	switch {
	case next.isItem, line[0] == '[', last.From == last.To, strings.HasSuffix(lastLine, ":"):
		return false
	case next.label != "":
		return startsLower(line) && runsOn.MatchString(lastLine)
	case runsOn.MatchString(lastLine):
		return true
	case len(lastLine) > fullLength && lastLine == strings.ToUpper(lastLine) && last.label != "":
		return true
	case startsLower(line):
		return len(lastLine) >= wrappedLength/2 && !strings.Contains(line, "@")
	case len(lastLine) < wrappedLength && (last.To-last.From < wrappedLength || last.label != "" || last.isItem):
		return false
	}
	return last.label == "" && !last.isItem && !isHeading(lastLine) || isDigit(line[0]) || line[0] == '$' || line[0] == '('
}

var (
	fullStop     = regexp.MustCompile(`[.!?]+\s+`)
	abbreviation = pattern(`(?:\b(?:mr|mrs|ms|dr|st|approx|vs|subj|incl|excl|ref|ext|e\.g|i\.e|p\.s|d\.o\.b|jan|feb|aug|sept?|oct|nov)|` +
		`\b(?:policy|application|app|case) no)$`)
	initial     = regexp.MustCompile(`(?:^|\p{Lu}\pL+\.?\s)\p{Lu}$`)
	tableLetter = pattern(`\b(?:table|hepatitis|hep|option) [a-p]$`)
)

func sentencesOf(text string, paragraph Span) []Span {
	const lookBack = 24
	var sentences []Span
	from := paragraph.From
	for _, stop := range fullStop.FindAllStringIndex(paragraph.of(text), -1) {
		end := paragraph.From + stop[0]
		before := Span{max(from, end-lookBack), end}.words(text)
		if abbreviation.MatchString(before) || initial.MatchString(before) && !tableLetter.MatchString(before) {
			continue
		}
		sentences = append(sentences, Span{from, paragraph.From + stop[1]}.trimmed(text))
		from = paragraph.From + stop[1]
	}
	return append(sentences, Span{from, paragraph.To})
}
