package grid

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// span is a run of ages, years, faces or tables, with both ends in it.
type span struct {
	from, to float64
	// noStart is set for such as "up to 4", which runs from wherever the one before it ends.
	noStart bool
}

var noEnd = math.Inf(1)

func (s span) band() library.Band {
	band := library.Band{From: int(s.from)}
	if s.to != noEnd {
		band.To = new(int(s.to))
	}
	return band
}

// measure is how the ends of one sort of span are written.
type measure struct {
	read func(text string) (float64, bool)
	// step is how far "over" and "under" lie from the figure that they name.
	step float64
}

var (
	between = regexp.MustCompile(`^(.+?)(?: ?- ?| to | through | thru )(under |< ?)?(.+)$`)
	andOver = regexp.MustCompile(`^(?:(?:from |>= ?)(.+)|(.+?)(?: ?\+| (?:and|or|&) ` +
		`(?:over|up|on|later|above|older|after|more|higher)))$`)
	andUnder  = regexp.MustCompile(`^(?:(?:up to |through |thru |to |<= ?)(.+)|(.+?) (?:and|or|&) (?:under|below|younger|less|lower))$`)
	overOnly  = regexp.MustCompile(`^(?:over |above |more than |> ?)(.+)$`)
	underOnly = regexp.MustCompile(`^(?:under |below |less than |< ?)(.+)$`)
)

func (m measure) span(text string) (span, bool) {
	end := func(pattern *regexp.Regexp) (float64, bool) {
		if match := pattern.FindStringSubmatch(text); match != nil {
			return m.read(strings.Join(match[1:], ""))
		}
		return 0, false
	}
	if at, ok := m.read(text); ok {
		return span{from: at, to: at}, true
	}
	if from, ok := end(andOver); ok {
		return span{from: from, to: noEnd}, true
	}
	if to, ok := end(andUnder); ok {
		return span{to: to, noStart: true}, true
	}
	if below, ok := end(overOnly); ok {
		return span{from: below + m.step, to: noEnd}, true
	}
	if above, ok := end(underOnly); ok {
		return span{to: above - m.step, noStart: true}, true
	}
	return m.between(text)
}

func (m measure) between(text string) (span, bool) {
	match := between.FindStringSubmatch(text)
	if match == nil {
		return span{}, false
	}
	from, fromOK := m.read(match[1])
	to, toOK := m.read(match[3])
	if match[2] != "" {
		to -= m.step
	}
	return span{from: from, to: to}, fromOK && toOK
}

var (
	count       = regexp.MustCompile(`^\d{1,3}$`)
	tableNumber = regexp.MustCompile(`^(?:(?:tables?|tbl\.?|t) ?-? ?)?(\d{1,2}(?:\.\d+)?)$`)
	tableLetter = regexp.MustCompile(`^(?:tables? |tbl\.? )?([a-p])$`)
	ofStandard  = regexp.MustCompile(`^(\d{3,4}(?:\.\d+)?) ?%$`)
)

var counts = measure{step: 1, read: func(text string) (float64, bool) {
	value, _ := strconv.Atoi(text)
	return float64(value), count.MatchString(text)
}}

// smallestAmount tells a face or a limit from an age, and from an amount that is written in thousands.
const smallestAmount = 1000

func (s span) isOfFaces() bool {
	return s.from < s.to && s.to >= smallestAmount && (s.from <= 1 || s.from >= smallestAmount)
}

var faces = measure{step: 1, read: func(text string) (float64, bool) {
	amount, err := typed.Dollars(text)
	isGroupedBySpace := strings.Contains(text, " ") && !strings.ContainsAny(text, "$kmn")
	return float64(amount), err == nil && !isGroupedBySpace && (amount == 0 || amount >= smallestAmount || text[0] == '$' && amount == 1)
}}

var ratings = measure{step: 0.5, read: func(text string) (float64, bool) {
	if text == "std" || text == "std." || text == "standard" {
		return 0, true
	}
	if match := tableLetter.FindStringSubmatch(text); match != nil {
		return float64(match[1][0]-'a') + 1, true
	}
	if match := ofStandard.FindStringSubmatch(text); match != nil {
		percent, err := strconv.ParseFloat(match[1], 64)
		return pricing.Rating{Percent: percent}.Tables(), err == nil
	}
	if match := tableNumber.FindStringSubmatch(text); match != nil {
		tables, err := strconv.ParseFloat(match[1], 64)
		return tables, err == nil
	}
	return 0, false
}}
