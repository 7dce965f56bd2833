package ratetable

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// trait is one way in which tables differ, as the words for each of its values. The words are those of plainName.
type trait []*regexp.Regexp

func traitOf(values ...string) trait {
	var t trait
	for _, words := range values {
		t = append(t, regexp.MustCompile(`\b(`+words+`)\b`))
	}
	return t
}

var (
	classTraits = []trait{
		traitOf(`males?|men|^m$`, `females?|women|^f$`),
		traitOf(`nonsmok(ers?|ing)|nontobacco|ns|nt`, `smok(ers?|ing)|tobacco|sm`),
		traitOf(`preferred`, `standard$`, `substandard`),
	}
	basisTrait = traitOf(`anb|age nearest|nearest birthday`, `alb|age last|last birthday`)
	allTraits  = append(slices.Clone(classTraits), basisTrait)
)

// valuesIn has a bit for each value named by the last line that names any, since that line is the nearest to the rates.
func (t trait) valuesIn(lines []string) uint {
	for _, line := range slices.Backward(lines) {
		var values uint
		for i, value := range t {
			if value.MatchString(line) {
				values |= 1 << i
			}
		}
		if values != 0 {
			return values
		}
	}
	return 0
}

// lives is whose rates some headings speak of: the values of each of allTraits.
type lives []uint

func livesIn(lines ...string) lives {
	var plain []string
	for _, line := range lines {
		if !startsAsRemark(line) {
			plain = append(plain, plainName(clip(line, maxLabelLength)))
		}
	}
	found := make(lives, len(allTraits))
	for i, t := range allTraits {
		found[i] = t.valuesIn(plain)
	}
	return found
}

// contradict is true of Male and Female, but not of Male and Smoker.
func (l lives) contradict(other lives) bool {
	for i := range min(len(l), len(other)) {
		if l[i] != 0 && other[i] != 0 && l[i]&other[i] == 0 {
			return true
		}
	}
	return false
}

// narrowedBy takes what later headings say in place of what earlier ones did.
func (l lives) narrowedBy(later lives) lives {
	narrowed := slices.Clone(later)
	for i, values := range l {
		if narrowed[i] == 0 {
			narrowed[i] = values
		}
	}
	return narrowed
}

func (l lives) nameClass() bool {
	return slices.ContainsFunc(l[:len(classTraits)], func(values uint) bool { return values != 0 })
}

func startsAsRemark(line string) bool {
	line = strings.ToLower(line)
	return slices.ContainsFunc([]string{"note", "source", "comments", "*"}, func(word string) bool { return strings.HasPrefix(line, word) })
}

func textsOf(rows []Row) []string {
	lines := make([]string, len(rows))
	for i, row := range rows {
		lines[i] = row.text()
	}
	return lines
}

// otherLivesNote is for the Society's files, whose select and ultimate rates belong together whatever their descriptions say.
const otherLivesNote = "The select and the ultimate rates are described as for a different sex, class or age basis. " +
	"Check that they belong together."

// takeSubheadings keeps the lines between the headings and the first rates, and learns whose rates they are.
func (b *block) takeSubheadings(lines []Row) {
	b.subheadings = lines
	for _, row := range lines {
		column := len(row.Cells) - 1
		_, isUnderYear := spanOf(b.header.Cell(column))
		headsEveryColumn := column <= max(b.age, b.year) || isUnderYear || b.header.filled() == 2
		if row.filled() == 1 && headsEveryColumn && livesIn(row.text()).nameClass() {
			b.sections = append(b.sections, row)
		}
	}
	b.lives = livesIn(slices.Concat([]string{b.sheet.Name}, b.ownTexts(b.titles), b.ownTexts(lines))...)
}

// ownText is what a row says over the block's own columns, or the whole row where it says nothing there.
func (b *block) ownText(row Row) string {
	own := Row{Cells: row.Cells[min(b.first, len(row.Cells)):min(b.end, len(row.Cells))]}
	return cmp.Or(own.text(), row.text())
}

func (b *block) ownTexts(rows []Row) []string {
	lines := make([]string, len(rows))
	for i, row := range rows {
		lines[i] = b.ownText(row)
	}
	return lines
}

// classesOverGrid is the headings, such as Male, that stand over a grid's years and so are not among its titles.
func (b *block) classesOverGrid() []string {
	lines := b.ownTexts(b.rowsOverHeader())
	slices.Reverse(lines)
	return slices.DeleteFunc(lines, func(line string) bool { return !livesIn(line).nameClass() })
}

// underSubheadings continues a block for other lives, such as Female after Male. Titles that still hold are kept.
func (b *block) underSubheadings(lines []Row, theirs lives) *block {
	stillTrue := func(rows []Row) []Row {
		return slices.DeleteFunc(slices.Clone(rows), func(row Row) bool { return livesIn(b.ownText(row)).contradict(theirs) })
	}
	next := new(*b)
	next.titles = stillTrue(b.titles)
	next.subheadings = stillTrue(b.subheadings)
	sections := append(stillTrue(b.sections), lines...)
	next.sections = sections[max(0, len(sections)-maxTitles):]
	next.lives = b.lives.narrowedBy(theirs)
	next.interruptions = nil
	return next
}

var hasWord = regexp.MustCompile(`\pL`)

// interruption quotes a line that stands between rates which are read as one table. It is empty if the lines only
// repeat the titles or number a page.
func (b *block) interruption(lines []Row) string {
	for _, row := range lines {
		text := row.text()
		if !hasWord.MatchString(text) || pageFurniture.MatchString(text) || roleOf(text).isAxis() {
			continue
		}
		isRepeat := func(earlier Row) bool { return slices.Equal(earlier.Cells, row.Cells) }
		if !slices.ContainsFunc(slices.Concat(b.titles, b.subheadings, b.sections), isRepeat) {
			return fmt.Sprintf("The line in %srow %d says “%s”. The rates above and below it are read as one table: check that they are.",
				b.sheet.prefix(), row.Number, clip(text, maxLabelLength))
		}
	}
	return ""
}

const maxInterruptions = 5

// holdsClasses spots a column of words such as Male and Female, whatever heads it and wherever it stands.
func (r *blockReader) holdsClasses(index int) bool {
	if saysRemark.MatchString(r.header.Cell(index)) {
		return false
	}
	var seen []string
	var first lives
	for cell := range r.cellsOf(index) {
		if cell == "" || slices.Contains(seen, cell) {
			continue
		}
		seen = append(seen, cell)
		these := livesIn(cell)
		if first.contradict(these) || len(seen) > maxClassesTried {
			return first.contradict(these)
		}
		first = first.narrowedBy(these)
	}
	return false
}

const maxClassesTried = 50
