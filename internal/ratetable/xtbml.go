package ratetable

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
)

// xtbml is the Society of Actuaries' format. Figures stay text, because encoding/xml reads a blank as zero.
type xtbml struct {
	XMLName xml.Name
	About   struct {
		TableIdentity, ProviderName, ContentType, TableName, TableDescription string
	} `xml:"ContentClassification"`
	Parts []xtbmlPart `xml:"Table"`
}

type xtbmlPart struct {
	ScalingFactor string `xml:"MetaData>ScalingFactor"`
	Axes          []struct {
		ID   string `xml:"id,attr"`
		Name string `xml:"AxisName"`
	} `xml:"MetaData>AxisDef"`
	Values []xtbmlAxis `xml:"Values>Axis"`
}

type xtbmlAxis struct {
	Key   string      `xml:"t,attr"`
	Inner []xtbmlAxis `xml:"Axis"`
	Rates []struct {
		Key  string `xml:"t,attr"`
		Text string `xml:",chardata"`
	} `xml:"Y"`
}

// boundedXML refuses a document that is too deep or too large while it is still being read.
type boundedXML struct {
	decoder         *xml.Decoder
	depth, elements int
}

func (b *boundedXML) Token() (xml.Token, error) {
	token, err := b.decoder.Token()
	switch token.(type) {
	case xml.StartElement:
		b.depth++
		b.elements++
	case xml.EndElement:
		b.depth--
	}
	switch {
	case b.depth > MaxXMLDepth:
		return nil, fmt.Errorf("elements are nested more than %d deep, which is the limit", MaxXMLDepth)
	case b.elements > maxXMLElements:
		return nil, fmt.Errorf("it has more than %d elements, which is the limit", maxXMLElements)
	}
	return token, err
}

// maxXMLElements is ten times what a table with every age and year needs.
const maxXMLElements = 200_000

func readXTbML(text string, choices Choices) (*File, error) {
	decoder := xml.NewDecoder(strings.NewReader(strings.TrimSpace(text)))
	decoder.CharsetReader = func(_ string, alreadyDecoded io.Reader) (io.Reader, error) { return alreadyDecoded, nil }
	var document xtbml
	if err := xml.NewTokenDecoder(&boundedXML{decoder: decoder}).Decode(&document); err != nil {
		return nil, field.Refuse("", "the XML cannot be read: %v", err)
	}
	if !strings.EqualFold(document.XMLName.Local, "XTbML") {
		return nil, field.Refuse("", "this is <%.40s> markup, not an XTbML rate table", document.XMLName.Local)
	}

	about := document.About
	table := &Table{Description: Description{Name: squeeze(about.TableName), Source: societySource(about.TableIdentity, about.ProviderName)}}
	if err := table.classify(about.ContentType, about.TableDescription); err != nil {
		return nil, err
	}
	for i, part := range document.Parts {
		if err := part.readInto(table); err != nil {
			return nil, field.Refuse(fmt.Sprintf("table %d", i+1), "%v", err)
		}
	}
	table.finishSocietyTable(choices)
	return &File{Format: "XTbML", Tables: []*Table{table}}, nil
}

func societySource(identity, provider string) string {
	if identity = squeeze(identity); identity == "" {
		return squeeze(provider)
	}
	return strings.TrimSuffix("Society of Actuaries table "+identity+", from "+squeeze(provider), ", from ")
}

// finishSocietyTable applies what holds for the Society's tables in any format.
func (t *Table) finishSocietyTable(choices Choices) {
	t.Unit = Probability
	for cell := range t.Rates.Cells() {
		if cell.Rate > 1 {
			t.Unit = ""
		}
	}
	t.finish(choices)
}

func (p xtbmlPart) readInto(table *Table) error {
	if scale := strings.TrimSpace(p.ScalingFactor); scale != "" && scale != "0" {
		table.Notes = append(table.Notes, fmt.Sprintf("The file gives a scaling factor of %.20s, which is not applied: check the unit.", scale))
	}
	shape, names := "", ""
	for _, axis := range p.Axes {
		name := strings.ToLower(axis.ID + " " + axis.Name)
		names += " " + strings.TrimSpace(axis.ID)
		switch {
		case strings.Contains(name, "age"):
			shape += "A"
		case strings.Contains(name, "du"), strings.Contains(name, "policy year"): // one public file spells it Duation
			shape += "Y"
		default:
			shape += "?"
		}
	}
	if shape != "A" && shape != "Y" && shape != "AY" && shape != "YA" {
		return fmt.Errorf("its axes are [%.80s]; only age and policy duration can be priced on", strings.TrimSpace(names))
	}

	var cells []Cell
	firstYear := 1
	err := walkAxes(p.Values, nil, func(keys []int, text string) error {
		if len(keys) != len(shape) {
			return errors.New("its values do not follow its axes")
		}
		cell := Cell{Kind: SelectCell}
		for i, key := range keys {
			if shape[i] == 'A' {
				cell.Age = key
			} else {
				cell.Year, firstYear = key, min(firstYear, key)
			}
		}
		if shape == "A" {
			cell.Kind = UltimateCell
		} else if shape == "Y" {
			cell.Kind = YearCell
		}
		if text = strings.TrimSpace(text); text == "" {
			return nil
		}
		var ok bool
		if cell.Rate, ok = plainNumber(text); !ok {
			return fmt.Errorf("%s: %.40q is not a number", cell.Place(), text)
		}
		cells = append(cells, cell)
		return nil
	})
	if err != nil {
		return err
	}
	if firstYear == 0 {
		table.Notes = append(table.Notes, yearsFromZero)
	}
	for _, cell := range cells {
		if firstYear == 0 {
			cell.Year++
		}
		if err := table.Rates.Put(cell); err != nil {
			return err
		}
	}
	return nil
}

const yearsFromZero = "The file counts durations from 0, so duration 0 is read as policy year 1."

func walkAxes(axes []xtbmlAxis, outer []int, visit func(keys []int, text string) error) error {
	with := func(keys []int, text string) ([]int, error) {
		key, err := strconv.Atoi(strings.TrimSpace(text))
		if err != nil {
			return nil, fmt.Errorf("the age or duration %.40q is not a whole number", text)
		}
		return append(keys[:len(keys):len(keys)], key), nil
	}
	for _, axis := range axes {
		keys, err := outer, error(nil)
		if axis.Key != "" {
			keys, err = with(outer, axis.Key)
		}
		if err == nil {
			err = walkAxes(axis.Inner, keys, visit)
		}
		if err != nil {
			return err
		}
		for _, rate := range axis.Rates {
			place, err := with(keys, rate.Key)
			if err == nil {
				err = visit(place, rate.Text)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}
