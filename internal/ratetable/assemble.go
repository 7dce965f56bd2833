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
}

func readSheets(file *File, choices Choices) (*File, error) {
	sheets, firstColumn, err := chosenSheets(file, choices)
	if err != nil {
		return file, err
	}
	var groups []*group
	count := 0
	for _, sheet := range sheets {
		blocks, err := findBlocks(sheet, choices, firstColumn)
		if err != nil {
			return file, err
		}
		for _, b := range blocks {
			parts, err := b.read()
			if err != nil {
				return file, err
			}
			next := &group{b, parts}
			if len(parts) == 0 || joinEarlier(groups, next) {
				continue
			}
			if groups, count = append(groups, next), count+len(parts); count > MaxTables {
				return file, tooManyTables
			}
		}
	}
	for _, g := range groups {
		for _, p := range g.parts {
			if err := g.describe(p, len(file.Sheets) > 1, choices); err != nil {
				return file, err
			}
			file.Tables = append(file.Tables, p.Table)
		}
	}
	if len(file.Tables) == 0 {
		return file, &Question{ChooseRange, "no heading such as Age or Year was found over any rates. Which cells hold the table, and are its rows ages or years?"}
	}
	return file, nil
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
	if len(g.parts) == 1 && len(next.parts) == 1 && g.completedBy(next) {
		g.parts[0].absorb(next.parts[0])
		return true
	}
	if g.sheet != next.sheet || next.label("Table Name:") != "" {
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
		earlier[i], matched = g.parts[index], true
		// A block that starts over is another table. One that overlaps part way gives an age twice, which is a fault.
		overlaps := earlier[i].overlaps(p)
		if p.first.Kind != earlier[i].first.Kind || (overlaps && (retitled || p.first == earlier[i].first)) {
			return false
		}
	}
	if !matched {
		return false
	}
	for i, p := range next.parts {
		if earlier[i] == nil {
			g.parts = append(g.parts, p)
		} else {
			earlier[i].absorb(p)
		}
	}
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
	if name := g.label("Table Name:"); name != "" {
		p.Name, p.Source = name, societySource(g.label("Table Identity:"), g.label("Provider Name:"))
		if err := p.classify(g.label("Content Type:"), g.label("Table Description:")); err != nil {
			return err
		}
		p.finishSocietyTable(choices)
		return nil
	}
	titles := g.titleLines()
	p.learnFrom(strings.Join(titles, " ") + " " + g.header.text())
	if saysMonthly.MatchString(strings.Join(titles, " ") + " " + p.key) {
		p.note("The file speaks of monthly rates, but every table is used as yearly rates. If these are monthly, multiply them by 12 first.")
		p.Unit = ""
	}
	if p.percents > 0 {
		p.Unit = Percent
	}
	names := titles[max(0, len(titles)-3):]
	if nameSheet {
		names = []string{g.sheet.Name}
		if len(titles) > 0 && len(g.parts) == 1 {
			names = append(names, titles[len(titles)-1])
		}
	}
	if p.key != "" && (len(g.parts) > 1 || len(names) == 0) {
		names = append(slices.DeleteFunc(slices.Clone(names), func(name string) bool { return len(name) > 5 && strings.HasPrefix(p.key, name) }), p.key)
	}
	p.Name = cmp.Or(fmt.Sprintf("%.150s", strings.Join(names, ", ")), "Rates in "+p.Place)

	if p.Fault == nil && len(p.unplaced.Ultimate.ByAge) > 0 {
		p.Fault = p.placeUltimate(choices.UltimateAge)
		choices.UltimateAge = AsKeyed
	}
	p.finish(choices)
	return nil
}
