package ratetable

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
)

// xtbmlPart is one Table element.
type xtbmlPart struct {
	ScalingFactor string         `xml:"MetaData>ScalingFactor"`
	Description   string         `xml:"MetaData>TableDescription"`
	Nation        string         `xml:"MetaData>Nation"`
	Axes          []xtbmlAxisDef `xml:"MetaData>AxisDef"`
	Values        []xtbmlAxis    `xml:"Values>Axis"`
}

type xtbmlAxisDef struct {
	ID   string `xml:"id,attr"`
	Name string `xml:"AxisName"`
	Min  string `xml:"MinScaleValue"`
	Max  string `xml:"MaxScaleValue"`
}

type xtbmlAxis struct {
	Key   string      `xml:"t,attr"`
	Inner []xtbmlAxis `xml:"Axis"`
	Rates []struct {
		Key  string `xml:"t,attr"`
		Text string `xml:",chardata"`
	} `xml:"Y"`
}

// piece is the rates of one Table element, which may be only the select or the ultimate part of a table.
type piece struct {
	number  int
	caption string
	nation  string
	rates   Rates
	notes   []string
	fault   error
	// keyedBy is set when the name of the axis says which age keys the select rates.
	keyedBy SelectAge
	// hasOneDuration is set for ultimate rates that are filed under the first duration after the select period.
	hasOneDuration bool
}

func (p *piece) isSelect() bool   { return p.fault == nil && len(p.rates.Select) > 0 }
func (p *piece) isUltimate() bool { return p.fault == nil && len(p.rates.Ultimate.ByAge) > 0 }

func (p xtbmlPart) read(work *effort, number int, chosen SelectAge) *piece {
	into := &piece{number: number, nation: p.Nation, caption: squeeze(clip(p.Description, maxTitleLength))}
	if scale := strings.TrimSpace(p.ScalingFactor); scale != "" && scale != "0" {
		into.notes = []string{fmt.Sprintf("The file gives a scaling factor of %.20s, which is not applied: check the unit.", scale)}
	}
	if err := p.readInto(work, into, chosen); err != nil {
		into.fault = field.Refuse(fmt.Sprintf("table %d", number), "%v", err)
	}
	return into
}

func (d xtbmlAxisDef) role() role {
	switch name := strings.ToLower(d.ID + " " + d.Name); {
	case strings.Contains(name, "attained"):
		return attainedAxis
	case strings.Contains(name, "age"):
		return ageAxis
	case strings.Contains(name, "du"), strings.Contains(name, "policy year"): // one public file spells it Duation
		return yearAxis
	}
	return figures
}

// axes gives each axis's role, and refuses any but an age, a duration, or one of each.
func (p xtbmlPart) axes() ([]role, error) {
	var roles []role
	var names []string
	for _, axis := range p.Axes {
		roles = append(roles, axis.role())
		names = append(names, strings.TrimSpace(axis.ID))
	}
	oneOfEach := len(roles) == 2 && (roles[0] == yearAxis) != (roles[1] == yearAxis)
	if slices.Contains(roles, figures) || (len(roles) != 1 && !oneOfEach) {
		return nil, fmt.Errorf("its axes are [%.80s]; only age and policy duration can be priced on", strings.Join(names, " "))
	}
	return roles, nil
}

// onlyDuration is the single value of the duration axis in a table by age and duration, if it has just one.
func (p xtbmlPart) onlyDuration(roles []role) (duration int, hasOne bool) {
	if len(roles) != 2 {
		return 0, false
	}
	durations := p.Axes[slices.Index(roles, yearAxis)]
	only := strings.TrimSpace(durations.Min)
	duration, err := strconv.Atoi(only)
	return duration, err == nil && only == strings.TrimSpace(durations.Max)
}

// isUltimateOfOneDuration spots rates by age whose duration axis has the single value that ends the select period.
func (p xtbmlPart) isUltimateOfOneDuration(roles []role, number int) bool {
	if _, hasOne := p.onlyDuration(roles); !hasOne {
		return false
	}
	listsDuration := slices.ContainsFunc(p.Values, func(axis xtbmlAxis) bool { return axis.Key != "" })
	saysSo := saysUltimate.MatchString(p.Description) && (number > 1 || !strings.Contains(strings.ToLower(p.Description), "select"))
	return saysSo || (!listsDuration && number > 1)
}

func (p xtbmlPart) readInto(work *effort, into *piece, chosen SelectAge) error {
	roles, err := p.axes()
	if err != nil {
		return err
	}
	into.hasOneDuration = p.isUltimateOfOneDuration(roles, into.number)
	cells, firstYear, err := p.cells(roles, into.hasOneDuration)
	if err != nil {
		return err
	}
	if len(roles) == 2 && !into.hasOneDuration && slices.Contains(roles, attainedAxis) {
		into.keyedBy = ByAttainedAge
	}
	if firstYear == 0 {
		into.notes = append(into.notes, yearsFromZero)
	}
	anyBeforeBirth := false
	for _, cell := range cells {
		if firstYear == 0 {
			cell.Year++
		}
		if cell.Kind == SelectCell && cmp.Or(chosen, into.keyedBy) == ByAttainedAge && cell.Age >= 0 {
			cell.Age -= cell.Year - 1
			if cell.Age < 0 {
				anyBeforeBirth = true
				continue
			}
		}
		if err := work.put(&into.rates, cell); err != nil {
			return err
		}
	}
	if anyBeforeBirth {
		into.notes = append(into.notes, beforeBirth)
	}
	return nil
}

// cells lists the rates that are given, and the lowest duration, which a blank can show too.
func (p xtbmlPart) cells(roles []role, byAgeAlone bool) (cells []Cell, firstYear int, err error) {
	firstYear = 1
	duration, hasOne := p.onlyDuration(roles)
	err = walkAxes(p.Values, nil, func(keys []int, text string) error {
		if hasOne && duration <= 1 && len(keys) == 1 {
			keys = slices.Insert(keys, slices.Index(roles, yearAxis), duration) // a select period of one year lists only its ages
		}
		cell, err := placeOf(roles, keys, byAgeAlone)
		if err != nil {
			return err
		}
		if cell.Kind != UltimateCell {
			firstYear = min(firstYear, cell.Year)
		}
		text = strings.TrimSpace(text)
		if text == "" {
			return nil
		}
		rate, ok := plainNumber(text)
		if !ok {
			return fmt.Errorf("%s: %.40q is not a number", cell.Place(), text)
		}
		cell.Rate = rate
		cells = append(cells, cell)
		return nil
	})
	return cells, firstYear, err
}

func placeOf(roles []role, keys []int, byAgeAlone bool) (Cell, error) {
	if byAgeAlone && len(keys) == 1 {
		return Cell{Kind: UltimateCell, Age: keys[0]}, nil
	}
	if len(keys) != len(roles) {
		return Cell{}, errors.New("its values do not follow its axes")
	}
	year := slices.Index(roles, yearAxis)
	switch {
	case year < 0:
		return Cell{Kind: UltimateCell, Age: keys[0]}, nil
	case len(roles) == 1:
		return Cell{Kind: YearCell, Year: keys[0]}, nil
	case byAgeAlone:
		return Cell{Kind: UltimateCell, Age: keys[1-year]}, nil
	}
	return Cell{Kind: SelectCell, Age: keys[1-year], Year: keys[year]}, nil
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
		keys := outer
		if axis.Key != "" {
			var err error
			if keys, err = with(outer, axis.Key); err != nil {
				return err
			}
		}
		if err := walkAxes(axis.Inner, keys, visit); err != nil {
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
