package extract

import (
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/trail"
)

// Status is what one of the policy system's codes means.
type Status string

// The statuses. Ignored is for a code that says nothing of the cover, such as that of a pending change.
const (
	InForce     Status = "in_force"
	Lapsed      Status = "lapsed"
	Surrendered Status = "surrendered"
	Expired     Status = "expired"
	Died        Status = "died"
	Converted   Status = "converted"
	NotTaken    Status = "not_taken"
	Ignored     Status = "ignored"
)

// Statuses lists them all.
var Statuses = []Status{InForce, Lapsed, Surrendered, Expired, Died, Converted, NotTaken, Ignored}

// Words names the status within a sentence.
func (s Status) Words() string { return strings.ReplaceAll(string(s), "_", " ") }

// ending is the kind of event that the status ends a policy by, or is empty.
func (s Status) ending() inforce.Kind {
	switch s {
	case Lapsed:
		return inforce.Lapse
	case Surrendered:
		return inforce.Surrender
	case Expired:
		return inforce.Expiry
	case Died:
		return inforce.Death
	}
	return ""
}

// Mapping says how the policy system's files are read.
type Mapping struct {
	Headings Headings `json:"headings"`
	Codes    []Code   `json:"codes"`
}

// Headings has the file's heading for each column that the desk reads. The last three may be empty.
type Headings struct {
	Number    string `json:"number"`
	Status    string `json:"status"`
	Date      string `json:"date"`
	Face      string `json:"face"`
	Account   string `json:"account"`
	NewNumber string `json:"new_number"`
	Life      string `json:"life"`
}

// Column is one that the desk reads.
type Column struct {
	Field, Title, Help string
	Required           bool
	Heading            *string
}

// Columns lists them, each with its place in the headings.
func (h *Headings) Columns() []Column {
	return []Column{
		{"number", "Policy number", "", true, &h.Number},
		{"status", "Status", "", true, &h.Status},
		{"date", "Date", "The day from which the status, or a lower face, applies. It is not the date of issue.", true, &h.Date},
		{"face", "Face", "", true, &h.Face},
		{"account", "Account value", "For universal life, on the as-of date.", false, &h.Account},
		{"new_number", "New number", "That of the policy which a conversion leads to.", false, &h.NewNumber},
		{"life", "Life that died", "On two lives: 1, 2 or the insured's name.", false, &h.Life},
	}
}

// Code is one of the policy system's, with its meaning.
type Code struct {
	Code   string `json:"code"`
	Status Status `json:"status"`
}

// The limits on a mapping.
const (
	MaxCodes       = 200
	MaxCodeLength  = 60
	maxHeadingSize = 100
)

// StatusOf is empty for a code that has no meaning yet. The desk's own names for statuses need no mapping.
func (m *Mapping) StatusOf(code string) Status {
	for _, known := range m.Codes {
		if strings.EqualFold(known.Code, code) {
			return known.Status
		}
	}
	if own := Status(strings.ToLower(code)); slices.Contains(Statuses, own) {
		return own
	}
	return ""
}

// SetCode gives a code a meaning, or with no status takes that away.
func (m *Mapping) SetCode(code Code) {
	i := slices.IndexFunc(m.Codes, func(known Code) bool { return strings.EqualFold(known.Code, code.Code) })
	switch {
	case i >= 0 && code.Status == "":
		m.Codes = slices.Delete(m.Codes, i, i+1)
	case i >= 0:
		m.Codes[i].Status = code.Status
	case code.Status != "":
		m.Codes = append(m.Codes, code)
	}
}

// Problems lists what is wrong. A desk that takes its extracts as JSON alone needs no headings.
func (m *Mapping) Problems() field.Problems {
	var ps field.Problems
	columns := m.Headings.Columns()
	for i, column := range columns {
		name := "headings." + column.Field
		ps.Text(name, *column.Heading, maxHeadingSize)
		twin := slices.IndexFunc(columns[:i], func(other Column) bool { return strings.EqualFold(*other.Heading, *column.Heading) })
		switch {
		case *column.Heading == "" && column.Required && m.Headings != Headings{}:
			ps.Add(name, "is required")
		case *column.Heading != "" && twin >= 0:
			ps.Add(name, "is already the column for %s", strings.ToLower(columns[twin].Title))
		}
	}
	if len(m.Codes) > MaxCodes {
		ps.Count("codes", len(m.Codes), 0, MaxCodes)
		return ps
	}
	for i, code := range m.Codes {
		at := field.At("codes", i)
		ps.RequiredText(at+".code", code.Code, MaxCodeLength)
		field.OneOf(&ps, at+".status", code.Status, Statuses...)
		if slices.ContainsFunc(m.Codes[:i], func(other Code) bool { return strings.EqualFold(other.Code, code.Code) }) {
			ps.Add(at+".code", "is listed twice")
		}
	}
	return ps
}

// ChangesTo lists how another mapping differs.
func (m *Mapping) ChangesTo(after Mapping) []trail.Change {
	var changes []trail.Change
	afterColumns := after.Headings.Columns()
	for i, column := range m.Headings.Columns() {
		changes = append(changes, trail.Change{Field: column.Title, Before: *column.Heading, After: *afterColumns[i].Heading})
	}
	var seen []string
	for _, code := range slices.Concat(m.Codes, after.Codes) {
		if folded := strings.ToLower(code.Code); !slices.Contains(seen, folded) {
			seen = append(seen, folded)
			before := m.StatusOf(code.Code).Words()
			changes = append(changes, trail.Change{Field: "Code " + code.Code, Before: before, After: after.StatusOf(code.Code).Words()})
		}
	}
	return trail.Changed(changes...)
}
