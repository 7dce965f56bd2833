package casefile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/ratetable"
	"github.com/facdesk/facdesk/internal/shorthand"
	"github.com/facdesk/facdesk/internal/typed"
)

// Row is one line. Its Layout says which fields it fills. Names of products, classes and people are as typed.
type Row struct {
	Layout   *Layout
	Place    string
	Problems field.Problems
	// Notes say how something was read that the person importing may not expect.
	Notes []string

	Life    desk.Life
	Holding desk.Holding
	Terms   desk.Terms

	Product, Class, Underwriter string
	Reinsurer, Words            string
	SentAt, ReceivedAt          time.Time
	Expires                     civil.Date
}

type cellReader struct {
	*Row
	cells   ratetable.Row
	at      []int
	act     desk.Act
	dayZero civil.Date
}

func (r *cellReader) text(name string) string {
	return typed.Line(r.cells.Cell(r.at[slices.IndexFunc(r.Layout.Columns, func(c Column) bool { return c.Field == name })]))
}

// cell reads a value. A blank is the zero value, and is a fault if it is needed.
func cell[T any](r *cellReader, name string, needed bool, read func(string) (T, error)) (value T) {
	var err error
	if text := r.text(name); text != "" {
		value, err = read(text)
	} else if needed {
		err = errors.New("is required")
	}
	if err != nil {
		r.Problems.Add(name, "%v", err)
	}
	return value
}

func asTyped(text string) (string, error) { return text, nil }

// unserial turns a workbook's count of days into a date and time as they would be typed.
func (r *cellReader) unserial(text string) string {
	days, err := strconv.ParseFloat(text, 64)
	if err != nil || r.dayZero == 0 || !(days >= 1 && days < 100_000) {
		return text
	}
	text = r.dayZero.AddDays(int(days)).ISO()
	if minutes := min(int(math.Round(math.Mod(days, 1)*24*60)), 24*60-1); minutes > 0 {
		text += fmt.Sprintf(" %02d:%02d", minutes/60, minutes%60)
	}
	return text
}

func (r *cellReader) date(text string) (civil.Date, error) {
	moment, _, err := r.act.Calendar().Moment(r.unserial(text), time.UTC)
	return civil.Of(moment), err
}

func (r *cellReader) birth(text string) (civil.Date, error) {
	if date, err := r.act.Calendar().PastDate(r.unserial(text)); err == nil {
		return date, nil
	}
	return r.date(text)
}

// moment takes today with no time as now, since noon may still be ahead.
func (r *cellReader) moment(text string) (time.Time, error) {
	moment, timed, err := r.act.Calendar().Moment(r.unserial(text), r.act.Settings.Zone())
	if !timed && civil.Of(moment) == r.act.Today() {
		moment = r.act.At
	}
	return moment, err
}

func sex(text string) (library.Sex, error) {
	switch Squeezed(text) {
	case "m", "male":
		return library.Male, nil
	case "f", "female":
		return library.Female, nil
	}
	return "", fmt.Errorf("must be M or F, not %.30q", text)
}

func (r *cellReader) read() {
	if r.Layout != Offers {
		r.Life = desk.Life{Name: cell(r, "name", true, asTyped), Birth: cell(r, "birth", true, r.birth), Sex: cell(r, "sex", true, sex)}
	}
	switch r.Layout {
	case InForce:
		r.Holding = desk.Holding{
			Policy: cell(r, "policy", true, asTyped), Face: cell(r, "face", true, typed.Dollars), Kept: cell(r, "kept", true, typed.Dollars), Ended: cell(r, "ended", false, r.date),
		}
	case Cases:
		r.Product, r.Class, r.Underwriter = cell(r, "product", true, asTyped), cell(r, "class", true, asTyped), r.text("underwriter")
		r.Terms = desk.Terms{
			Application: cell(r, "application", true, asTyped), Face: cell(r, "face", true, typed.Dollars), AppliedOn: cell(r, "applied_on", true, r.date),
			PolicyDate: cell(r, "policy_date", false, r.date), OwnRating: cell(r, "own_rating", false, shorthand.ReadRating),
			OtherCover: cell(r, "other_cover", false, typed.Dollars), Impairment: r.text("impairment"), Agent: r.text("agent"),
		}
	case Offers:
		r.Terms.Application, r.Reinsurer, r.Words = cell(r, "application", true, asTyped), cell(r, "reinsurer", true, asTyped), r.text("words")
		r.SentAt, r.ReceivedAt, r.Expires = cell(r, "sent_at", false, r.moment), cell(r, "received_at", false, r.moment), cell(r, "expires", false, r.date)
	}
}

// Fate is what importing does with a row.
type Fate string

// The fates.
const (
	Added   Fate = "New"
	Present Fate = "Already there"
	Refused Fate = "Problem"
)

// Result is a row's fate, and how it was read or what is wrong with it.
type Result struct {
	Place string
	Fate  Fate
	Text  string
}

// Results has one for each row.
type Results []Result

// Count says how many rows met a fate.
func (rs Results) Count(fate Fate) int {
	return len(slices.DeleteFunc(slices.Clone(rs), func(r Result) bool { return r.Fate != fate }))
}

// Refusal words a row's problems by their columns.
func (r *Row) Refusal(problems field.Problems) Result {
	var lines []string
	for _, p := range problems {
		for _, column := range r.Layout.Columns {
			if name, _, _ := strings.Cut(p.Field, "."); name == column.Field {
				p.Field = column.Title
			}
		}
		lines = append(lines, p.String())
	}
	return Result{r.Place, Refused, strings.Join(lines, "\n")}
}
