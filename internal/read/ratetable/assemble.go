package ratetable

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
)

// group is the tables of one block, with those of the blocks that continue it.
type group struct {
	*block
	parts []*part
	// cover is the block under the name of a Society of Actuaries export, which describes each of its tables.
	cover *block
}

func readSheets(work *effort, file *File, choices Choices) (*File, error) {
	sheets, firstColumn, err := chosenSheets(file, choices)
	if err != nil {
		return file, err
	}
	var groups []*group
	var uncalculated error
	for _, sheet := range sheets {
		groups, err = addGroups(work, groups, sheet, choices, firstColumn)
		if err != nil {
			return file, err
		}
		uncalculated = cmp.Or(uncalculated, sheet.firstUncalculated())
	}
	remarks, err := findRemarks(work, file.Sheets)
	if err != nil {
		return file, err
	}
	var tables []*Table
	for _, g := range groups {
		for _, p := range g.parts {
			if err := work.check(); err != nil {
				return file, err
			}
			if err := g.describe(p, len(file.Sheets) > 1, choices); err != nil {
				return file, err
			}
			p.noteRemarks(g.sheet, remarks)
			if uncalculated != nil && p.Fault == nil {
				p.note(fmt.Sprintf("Outside this table, %v.", uncalculated))
			}
			tables = append(tables, p.Table)
		}
	}
	if len(tables) == 0 {
		return file, cmp.Or[error](uncalculated, &Question{ChooseRange,
			"no heading such as Age or Year was found over any rates. Which cells hold the table, and are its rows ages or years?"})
	}
	nameApart(tables)
	file.Tables = tables
	return file, nil
}

func addGroups(work *effort, groups []*group, sheet *Sheet, choices Choices, firstColumn int) ([]*group, error) {
	blocks, err := findBlocks(work, sheet, choices, firstColumn)
	if err != nil {
		return nil, err
	}
	var cover *block
	for _, b := range blocks {
		parts, err := b.read(work, choices)
		if err != nil {
			return nil, err
		}
		if b.label("Table Name:") != "" {
			cover = b
		}
		next := &group{block: b, parts: parts}
		if b == cover || b.isSocietyExport() {
			next.cover = cover
		}
		if len(parts) > 0 && !joinEarlier(groups, next) {
			groups = append(groups, next)
		}
		count := 0
		for _, g := range groups {
			count += len(g.parts)
		}
		if count > MaxTables {
			return nil, tooManyTables
		}
	}
	return groups, nil
}

func chosenSheets(file *File, choices Choices) (sheets []*Sheet, firstColumn int, err error) {
	var names []string
	for _, sheet := range file.Sheets {
		names = append(names, sheet.Name)
		if choices.Sheet == "" || strings.EqualFold(sheet.Name, choices.Sheet) {
			sheets = append(sheets, sheet)
		}
	}
	switch {
	case len(sheets) == 0:
		return nil, 0, field.Refuse("sheet", "there is none named %.40q; the file has %q", choices.Sheet, names)
	case choices.Range == "":
		return sheets, 0, nil
	case len(sheets) > 1:
		return nil, 0, field.Refuse("sheet", "is needed with a range; the file has %q", names)
	}
	cropped, firstColumn, err := sheets[0].crop(choices.Range)
	return []*Sheet{cropped}, firstColumn, err
}

// joinEarlier adds a block to the table that it continues: the one just before it, or the one above it when
// tables stand side by side.
func joinEarlier(groups []*group, next *group) bool {
	for i := len(groups) - 1; i >= max(0, len(groups)-8); i-- {
		g := groups[i]
		if (i == len(groups)-1 || g.first == next.first) && g.join(next) {
			return true
		}
		if g.first == next.first {
			break
		}
	}
	return false
}

var pageFurniture = regexp.MustCompile(`(?i)\bpage\b|continued|cont'd|\bcont\b`)

func (g *group) join(next *group) bool {
	if g.sheet.hidden != next.sheet.hidden {
		return false // last year's rates, put out of sight, complete nothing
	}
	if len(g.parts) == 1 && len(next.parts) == 1 && g.gridName == "" && g.completedBy(next) {
		return g.takeUltimate(next)
	}
	if g.sheet != next.sheet || next.label("Table Name:") != "" || g.lives.contradict(next.lives) {
		return false
	}
	known := g.titleLines()
	retitled := slices.ContainsFunc(next.titleLines(), func(line string) bool {
		return !slices.Contains(known, line) && !pageFurniture.MatchString(line)
	})
	earlier := make([]*part, len(next.parts))
	matched := false
	for i, p := range next.parts {
		index := slices.IndexFunc(g.parts, func(q *part) bool { return q.key == p.key })
		if index < 0 {
			continue
		}
		earlier[i] = g.parts[index]
		matched = true
		// A block that starts over is another table. One that overlaps part way gives an age twice, which is a fault.
		overlaps := earlier[i].overlaps(p)
		if p.first.Kind != earlier[i].first.Kind || (overlaps && (retitled || p.first == earlier[i].first)) {
			return false
		}
	}
	if !matched {
		return false
	}
	interruption := g.interruption(slices.Concat(next.titles, next.subheadings, next.sections))
	for i, p := range next.parts {
		if earlier[i] == nil {
			g.parts = append(g.parts, p)
			continue
		}
		if interruption != "" {
			p.note(interruption)
		}
		earlier[i].absorb(p)
	}
	return true
}

// takeUltimate gives select rates the ultimate rates that follow them, unless those are for other lives.
func (g *group) takeUltimate(next *group) bool {
	selects := g.parts[0]
	ultimate := next.parts[0]
	if g.lives.narrowedBy(livesIn(selects.key)).contradict(next.lives.narrowedBy(livesIn(ultimate.key))) {
		if !next.isSocietyExport() {
			return false
		}
		selects.note(otherLivesNote)
	}
	selects.absorb(ultimate)
	return true
}

// completedBy spots select rates followed by their ultimate rates, under separate headings or on the next sheet.
func (g *group) completedBy(next *group) bool {
	first, second := &g.parts[0].Rates, &next.parts[0].Rates
	if len(first.Select) == 0 || len(first.Ultimate.ByAge) > 0 || len(second.Select) > 0 || len(second.Ultimate.ByAge) == 0 {
		return false
	}
	words := strings.Join(next.titleLines(), " ") + " " + next.parts[0].key + " " + next.sheet.Name
	return next.agesAttained || next.label("->id:") != "" || saysUltimate.MatchString(words)
}

func (p *part) overlaps(other *part) bool {
	for cell := range other.Rates.Cells() {
		if p.Rates.Get(cell).Given {
			return true
		}
	}
	return false
}

func (p *part) absorb(other *part) {
	p.Fault = cmp.Or(p.Fault, other.Fault)
	p.hasOpenYear = p.hasOpenYear || other.hasOpenYear
	p.Hidden = p.Hidden && other.Hidden
	for _, text := range other.Notes {
		p.note(text)
	}
	for _, pair := range [][2]*Rates{{&p.Rates, &other.Rates}, {&p.unplaced, &other.unplaced}} {
		for cell := range pair[1].Cells() {
			if err := pair[0].Put(cell); err != nil && p.Fault == nil {
				p.Fault = field.Refuse(other.Place, "%v", err)
			}
		}
	}
	if !strings.HasSuffix(p.Place, " and on") {
		p.Place += " and on"
	}
}

func (g *group) describe(p *part, nameSheet bool, choices Choices) error {
	if g.cover != nil {
		return g.describeSocietyExport(p, choices)
	}
	titles := g.titleLines()
	p.learnFrom(strings.Join(titles, " ") + " " + g.header.text())
	if p.Unit == "" && saysPerThousand.MatchString(g.subheadingsOver(p)) {
		p.Unit = PerThousand
	}
	g.findAgeBasis(p)
	p.learnScale(strings.Join(slices.Concat(titles, []string{p.key, g.subheadingsOver(p), g.sheet.Name}), " "))
	if p.percents > 0 {
		p.Unit = Percent
	}
	p.Name = g.nameOf(p, titles, nameSheet)

	if p.Fault == nil && len(p.unplaced.Ultimate.ByAge) > 0 {
		p.Fault = p.placeUltimate(choices.UltimateAge)
		choices.UltimateAge = AsKeyed
	}
	if p.hasOpenYear && choices.UltimateAge == AfterSelect {
		choices.UltimateAge = AsKeyed // they have been moved already
	}
	p.finish(choices)
	p.settleSelectAge(p.keying, choices.SelectAge)
	return nil
}

func (g *group) describeSocietyExport(p *part, choices Choices) error {
	p.Name = g.cover.label("Table Name:")
	p.Source = societySource(g.cover.label("Table Identity:"), g.cover.label("Provider Name:"))
	p.caption = g.label("Table Description:")
	if err := p.classify(g.cover.label("Content Type:"), g.cover.firstLabel("Table Description:")); err != nil {
		return err
	}
	p.finishSocietyTable(choices)
	p.settleSelectAge(p.keying, choices.SelectAge)
	return nil
}

// subheadingsOver is the text under the headings of a table's own column, or of all of them in a grid.
func (g *group) subheadingsOver(p *part) string {
	var lines []string
	for _, row := range g.subheadings {
		if p.column > 0 {
			lines = append(lines, clip(row.Cell(p.column), maxLabelLength))
		} else {
			lines = append(lines, row.text())
		}
	}
	return strings.Join(lines, " ")
}

// findAgeBasis trusts a table's own column over what the whole sheet says, and leaves a contradiction to the user.
func (g *group) findAgeBasis(p *part) {
	own := p.key + " " + g.subheadingsOver(p)
	shared := g.header.Cell(g.age) + " " + g.titleText() + " " + g.sheet.Name
	for _, row := range g.subheadings {
		shared += " " + clip(row.Cell(g.age), maxLabelLength)
	}
	p.AgeBasis = cmp.Or(ageBasisIn(own), ageBasisIn(g.header.Cell(g.age)), ageBasisIn(shared))
	switch {
	case saysNext.MatchString(own + " " + shared):
		p.AgeBasis = ""
		p.note("The ages are at the next birthday, which is the age last birthday plus 1. They are not shifted: " +
			"lower each by 1 in the file to use the table by last birthday.")
	case p.AgeBasis == "" && saysNearest.MatchString(shared) && saysLast.MatchString(shared):
		p.note("The file speaks of both the nearest and the last birthday, so the age basis is left for you to say.")
	}
}
