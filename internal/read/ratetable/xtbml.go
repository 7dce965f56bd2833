package ratetable

import (
	"cmp"
	"context"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/markup"
	"github.com/facdesk/facdesk/internal/read/sheet"
)

// xtbml is the Society of Actuaries' format. Figures stay text, because encoding/xml reads a blank as zero.
type xtbml struct {
	XMLName xml.Name
	About   struct {
		TableIdentity, ProviderName, ContentType, TableName, TableDescription string
	} `xml:"ContentClassification"`
	Parts []xtbmlPart `xml:"Table"`
}

// maxXMLElements is ten times what a table with every age and year needs.
const maxXMLElements = 200_000

// countedXML refuses a document that is too large while it is still being read.
type countedXML struct {
	*markup.Reader
	elements int
}

func (c *countedXML) Token() (xml.Token, error) {
	token, err := c.Reader.Token()
	if _, starts := token.(xml.StartElement); starts {
		c.elements++
	}
	if c.elements > maxXMLElements {
		return nil, fmt.Errorf("it has more than %d elements, which is the limit", maxXMLElements)
	}
	return token, err
}

// isXTbML is true of any XML but what the sheet reader can name, such as a web page.
func isXTbML(data []byte) bool { return sheet.IsMarkup(data) && !sheet.IsMarkupSpreadsheet(data) }

func readXTbML(ctx context.Context, data []byte, choices Choices) (*File, error) {
	var document xtbml
	tokens := &countedXML{Reader: markup.NewReader(ctx, sheet.Decode(data))}
	if err := xml.NewTokenDecoder(tokens).Decode(&document); err != nil {
		return nil, field.Refuse("", "the XML cannot be read: %.300s", err.Error())
	}
	if !strings.EqualFold(document.XMLName.Local, "XTbML") {
		return nil, field.Refuse("", "this is <%.40s> markup, not an XTbML rate table", document.XMLName.Local)
	}
	if len(document.Parts) > MaxTables {
		return nil, tooManyTables
	}

	about := document.About
	description := clip(about.TableDescription, maxTitleLength)
	described := Description{
		Name:   squeeze(clip(about.TableName, maxTitleLength)),
		Source: societySource(clip(about.TableIdentity, maxLabelLength), clip(about.ProviderName, maxTitleLength)),
	}
	if err := described.classify(clip(about.ContentType, maxLabelLength), description); err != nil {
		return nil, err
	}
	work := &effort{ctx: ctx}
	pieces := make([]*piece, len(document.Parts))
	for i, part := range document.Parts {
		pieces[i] = part.read(work, i+1, choices.SelectAge)
		if err := work.check(); err != nil {
			return nil, err
		}
	}
	if len(pieces) == 0 {
		return nil, field.Refuse("", "the table holds no rates")
	}
	if len(pieces) == 1 && pieces[0].fault != nil {
		return nil, pieces[0].fault
	}
	file := &File{Format: "XTbML"}
	groups := groupPieces(pieces)
	for _, group := range groups {
		table := tableOf(group, described, len(groups) > 1)
		table.finishSocietyTable(choices)
		table.settleSelectAge(keyingOfPieces(group, described.Name+" "+description), choices.SelectAge)
		file.Tables = append(file.Tables, table)
	}
	nameApart(file.Tables)
	return file, nil
}

// groupPieces decides which of a file's tables make up one table of rates. Select rates are given ultimate rates only
// where there is no doubt whose they are.
func groupPieces(pieces []*piece) [][]*piece {
	if fitTogether(pieces) && (areSelectAndUltimate(pieces) || !areForOtherLives(pieces)) {
		return [][]*piece{pieces}
	}
	pairs := slices.Collect(slices.Chunk(pieces, 2))
	unpaired := func(pair []*piece) bool { return !areSelectAndUltimate(pair) }
	if !slices.ContainsFunc(pairs, unpaired) {
		return pairs
	}
	selects := pieces[:len(pieces)-1]
	last := pieces[len(pieces)-1]
	if last.isUltimate() && !slices.ContainsFunc(selects, func(p *piece) bool { return !p.isSelect() }) {
		var groups [][]*piece
		for _, p := range selects {
			groups = append(groups, []*piece{p, last})
		}
		return groups
	}
	return slices.Collect(slices.Chunk(pieces, 1))
}

func areSelectAndUltimate(pieces []*piece) bool {
	return len(pieces) == 2 && pieces[0].isSelect() && pieces[1].isUltimate()
}

// areForOtherLives says whether the pieces' descriptions name different sexes, classes or age bases.
func areForOtherLives(pieces []*piece) bool {
	var earlier lives
	for _, p := range pieces {
		these := livesIn(p.caption)
		if earlier.contradict(these) {
			return true
		}
		earlier = earlier.narrowedBy(these)
	}
	return false
}

// fitTogether says whether the pieces are one table, with no place given twice.
func fitTogether(pieces []*piece) bool {
	var whole Rates
	for _, p := range pieces {
		if p.fault != nil {
			return false
		}
		for cell := range p.rates.Cells() {
			if whole.Put(cell) != nil {
				return false
			}
		}
	}
	_, err := whole.Tidy()
	return err == nil
}

func tableOf(pieces []*piece, described Description, isOneOfSeveral bool) *Table {
	first := pieces[0]
	table := &Table{Description: described, Fault: first.fault, caption: first.caption}
	numbers := make([]string, len(pieces))
	for i, p := range pieces {
		numbers[i] = fmt.Sprint(p.number)
		for _, text := range p.notes {
			table.note(text)
		}
		for cell := range p.rates.Cells() {
			_ = table.Rates.Put(cell) // the pieces were grouped because they fit
		}
	}
	parts := "table " + strings.Join(numbers, " and ")
	if isOneOfSeveral {
		table.Place = parts
		table.AgeBasis = cmp.Or(ageBasisIn(first.caption), table.AgeBasis)
	}
	isSelectAndUltimate := areSelectAndUltimate(pieces)
	if areForOtherLives(pieces) {
		table.note(otherLivesNote)
	}
	if isSelectAndUltimate && pieces[1].number > first.number+1 {
		table.note(fmt.Sprintf("The ultimate rates are those of table %d, the only ones in the file.", pieces[1].number))
	}
	if len(pieces) > 1 && !isSelectAndUltimate {
		table.note(fmt.Sprintf("The file's %d tables cover different ages or years, and are joined as one.", len(pieces)))
	}
	return table
}

// keyingOfPieces takes the Society's "Age" as the issue age, but for its UK files, which go either way.
func keyingOfPieces(pieces []*piece, description string) selectKeying {
	isBritish := false
	for _, p := range pieces {
		if p.keyedBy != "" {
			return selectKeying{age: p.keyedBy, stated: true}
		}
		description += " " + p.caption
		isBritish = isBritish || p.hasOneDuration || saysBritish.MatchString(p.nation)
	}
	return societyKeying(description, isBritish)
}
