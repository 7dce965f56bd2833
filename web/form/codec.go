package form

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/shorthand"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// Codec reads and writes one type of value. Read is never given a blank.
type Codec[T any] struct {
	Read  func(string) (T, error)
	Write func(T) string
	// Show gives a fuller reading than Write.
	Show                func(T) string
	Unit, Live, Example string
	Number              bool
	// IsShare is set for a value that is typed as a percent and held as a fraction.
	IsShare bool
}

// Reading shows a value back.
func (c Codec[T]) Reading(value T) string {
	if c.Show != nil {
		return c.Show(value)
	}
	return c.Write(value)
}

// Try reads text and shows it back.
func (c Codec[T]) Try(text string) (string, error) {
	value, err := c.Read(text)
	if err != nil {
		return "", err
	}
	return c.Reading(value), nil
}

// In gives the codec a unit.
func (c Codec[T]) In(unit string) Codec[T] {
	c.Unit = unit
	return c
}

// The codecs that depend on no setting.
var (
	Dollars = Codec[money.Dollars]{Read: typed.Dollars, Write: money.Dollars.String, Live: "dollars"}
	Whole   = Codec[int]{Read: typed.Whole, Write: strconv.Itoa, Number: true}
	Number  = Codec[float64]{Write: money.Plain, Number: true, Read: func(text string) (float64, error) {
		return typed.Percent(strings.TrimPrefix(typed.Line(text), "$"))
	}}
	Share = Codec[float64]{
		Unit: "%", Number: true, IsShare: true, Write: func(share float64) string { return money.Plain(share * 100) },
		Read: func(text string) (float64, error) {
			percent, err := typed.Percent(text)
			return math.Round(percent*1e10) / 1e12, err
		},
	}
	// Rating is nil for a decline.
	Rating = Codec[*pricing.Rating]{
		Read: shorthand.ReadRating, Live: "rating", Example: "T4, or T2 + $5/M x 3",
		Write: func(r *pricing.Rating) string {
			if r == nil {
				return ""
			}
			return shorthand.Write(*r)
		},
		Show: func(r *pricing.Rating) string {
			if r == nil {
				return "Decline"
			}
			return shorthand.Describe(*r)
		},
	}
	// ClassName turns Standard Nonsmoker into a code.
	ClassName = Codec[library.Class]{
		Write: func(class library.Class) string {
			if words := class.Words(); typed.Line(words) == words {
				return words
			}
			return string(class)
		},
		Read: func(text string) (library.Class, error) {
			return library.Class(strings.ToLower(strings.ReplaceAll(typed.Line(text), " ", "_"))), nil
		},
	}
	// Verbatim is text that is not tidied.
	Verbatim = Codec[string]{Read: func(text string) (string, error) { return text, nil }, Write: func(text string) string { return text }}
	Band     = Codec[library.Band]{Read: readBand, Write: writeBand, Example: Any}
)

// Words is one line of text.
func Words[T ~string]() Codec[T] {
	return Codec[T]{
		Read:  func(text string) (T, error) { return T(typed.Line(text)), nil },
		Write: func(text T) string { return string(text) },
	}
}

// Date follows the desk's order of day and month.
func Date(calendar typed.Calendar) Codec[civil.Date] {
	return Codec[civil.Date]{Read: calendar.Date, Write: civil.Date.String, Live: "date", Example: calendar.Example()}
}

// Birth is a Date that cannot lie ahead.
func Birth(calendar typed.Calendar) Codec[civil.Date] {
	codec := Date(calendar)
	codec.Read = calendar.PastDate
	codec.Live = "birth"
	return codec
}

// Moment is in the desk's time zone. Today with no time is the zero time, which means now.
func Moment(act desk.Act) Codec[time.Time] {
	zone := act.Settings.Zone()
	return Codec[time.Time]{
		Live: "moment", Example: "Now",
		Read: func(text string) (time.Time, error) {
			moment, timed, err := act.Calendar().Moment(text, zone)
			if !timed && civil.Of(moment) == act.Today() {
				return time.Time{}, err
			}
			return moment, err
		},
		Write: func(t time.Time) string {
			if t.IsZero() {
				return ""
			}
			return t.In(zone).Format("2 Jan 2006 15:04")
		},
	}
}

// Blank draws the zero value as an empty field.
func Blank[T comparable](c Codec[T]) Codec[T] {
	write := c.Write
	c.Show = c.Reading
	c.Write = func(value T) string {
		if value == *new(T) {
			return ""
		}
		return write(value)
	}
	return c
}

// Optional tells a blank, which is nil, from a zero.
func Optional[T any](c Codec[T]) Codec[*T] {
	return Codec[*T]{
		Unit: c.Unit, Live: c.Live, Example: c.Example, Number: c.Number, IsShare: c.IsShare,
		Read: func(text string) (*T, error) {
			value, err := c.Read(text)
			return &value, err
		},
		Write: func(value *T) string {
			if value == nil {
				return ""
			}
			return c.Write(*value)
		},
	}
}

var (
	// A comma between digits is a separator of thousands or a decimal mark only where something else separates the figures.
	listSeparator = regexp.MustCompile(`\s*;\s*|,?\s+`)
	thousands     = regexp.MustCompile(`^\$?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)
	// No figure of a list starts with a zero and goes on, so 1,000 and 12,050 are each one.
	paddedGroup = regexp.MustCompile(`,0\d\d`)
)

// splitFigures parts a list, and asks about a lone comma that can be read two ways.
func splitFigures(text string) ([]string, error) {
	line := strings.TrimRight(strings.ReplaceAll(typed.Line(text), " %", "%"), ",;")
	words := listSeparator.Split(line, -1)
	if len(words) > 1 || thousands.MatchString(line) && paddedGroup.MatchString(line) {
		return words, nil
	}
	words = strings.Split(line, ",")
	switch {
	case len(words) != 2:
		return words, nil
	case thousands.MatchString(line):
		return nil, fmt.Errorf("could be one figure or two: write %s%s for one, or %[1]s, %[2]s for two", words[0], words[1])
	case !strings.ContainsAny(line, ".%"):
		return nil, errors.New("could be one figure or two: put a space after the comma, or write a decimal point")
	}
	return words, nil
}

// fractionCaution spots a share typed where a percent belongs. A percent sign says that the figure is meant.
func fractionCaution(text string) string {
	words, err := splitFigures(text)
	if err != nil {
		words = []string{text}
	}
	largest := 0.0
	for _, word := range words {
		percent, err := typed.Number(word)
		if err != nil {
			return ""
		}
		largest = max(largest, math.Abs(percent))
	}
	if largest == 0 || largest >= 1 {
		return ""
	}
	const caution = "This is in percent, so %s reads as %[1]s%%. If %s%% is meant, write %[2]s."
	return fmt.Sprintf(caution, money.Plain(largest), money.Plain(100*largest))
}

// Series is figures by policy year, typed with commas or pasted from a row or column.
func Series(c Codec[float64]) Codec[pricing.Series] {
	return Codec[pricing.Series]{
		Unit: c.Unit, Live: "series", IsShare: c.IsShare,
		Read: func(text string) (series pricing.Series, err error) {
			words, err := splitFigures(text)
			if err != nil {
				return nil, err
			}
			for year, word := range words {
				value, err := c.Read(word)
				if err != nil {
					return nil, fmt.Errorf("figure %d %w", year+1, err)
				}
				series = append(series, value)
			}
			return series, nil
		},
		Write: func(series pricing.Series) string {
			words := make([]string, len(series))
			for i, value := range series {
				words[i] = c.Write(value)
			}
			return strings.Join(words, ", ")
		},
		Show: func(series pricing.Series) string {
			last := c.Write(series[len(series)-1])
			if len(series) == 1 {
				return last + " in every year"
			}
			return fmt.Sprintf("%s in year 1, and %s from year %d on", c.Write(series[0]), last, len(series))
		},
	}
}

var bandPattern = regexp.MustCompile(`^(\d{1,3})(?: ?(?:-|–|to) ?(\d{1,3})| ?(\+|and (?:on|over|up)))?$`)

func writeBand(band library.Band) string {
	if band == (library.Band{}) {
		return ""
	}
	return band.String()
}

func readBand(text string) (library.Band, error) {
	text = strings.ToLower(typed.Line(text))
	if text == "any" || text == "all" {
		return library.Band{}, nil
	}
	m := bandPattern.FindStringSubmatch(text)
	if m == nil {
		return library.Band{}, errors.New("must be like 1, 18 to 65, or 11+")
	}
	from, _ := strconv.Atoi(m[1])
	if m[3] != "" {
		return library.Band{From: from}, nil
	}
	to, err := strconv.Atoi(m[2])
	if err != nil {
		to = from
	}
	return library.Band{From: from, To: &to}, nil
}
