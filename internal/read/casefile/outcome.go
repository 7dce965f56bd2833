package casefile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/trail"
)

// Status is how a row stands against the desk.
type Status string

// The statuses.
const (
	New       Status = "New"
	Unchanged Status = "Unchanged"
	Differs   Status = "Differs"
	Problem   Status = "Problem"
)

// Outcome is what importing does, or would do, with a row.
type Outcome struct {
	Place  string
	Status Status
	// Text is how the row was read, or what is wrong with it.
	Text  string
	Notes []string
	// Changes go from the desk to the file.
	Changes []trail.Change
	// Tick names these very changes, so that nothing else is overwritten in their name. It is empty if they cannot be made.
	Tick Tick
	// Saved says that the row has changed the desk.
	Saved bool
}

// Tick is a person's consent to one row's changes.
type Tick string

// Outcome starts a row's.
func (r *Row) Outcome(status Status, text string) Outcome {
	return Outcome{Place: r.Place, Status: status, Text: text, Notes: slices.Clone(r.Notes)}
}

// Compared is Unchanged, or with any changes Differs.
func (r *Row) Compared(text string, changes []trail.Change) Outcome {
	if len(changes) == 0 {
		return r.Outcome(Unchanged, text)
	}
	outcome := r.Outcome(Differs, text)
	outcome.Changes = changes
	outcome.Tick = shortHash(fmt.Sprintf("%q %q %q", r.Place, text, changes))
	return outcome
}

func shortHash(text string) Tick { return Tick(checksum.SHA256([]byte(text))[:20]) }

// Refused words a row's problems by their columns.
func (r *Row) Refused(problems field.Problems) Outcome {
	return r.Outcome(Problem, r.Explain(problems))
}

// Explain words problems by the row's columns.
func (r *Row) Explain(problems field.Problems) string {
	var lines []string
	for _, p := range problems {
		name, _, _ := strings.Cut(p.Field, ".")
		if i := slices.IndexFunc(r.Layout.Columns, func(c Column) bool { return c.Field == name }); i >= 0 {
			p.Field = r.Layout.Columns[i].Title
		}
		lines = append(lines, p.String())
	}
	return strings.Join(lines, "\n")
}

// Bar keeps a difference from being imported, and says why.
func (o *Outcome) Bar(why string) {
	o.Tick = ""
	o.Notes = append(o.Notes, "An import cannot make this change. "+why)
}

// Outcomes has one for each row, in the order of the rows.
type Outcomes []Outcome

// Count says how many rows have a status.
func (os Outcomes) Count(status Status) int {
	return os.count(func(o Outcome) bool { return o.Status == status })
}

// CountSaved says how many rows of a status have changed the desk.
func (os Outcomes) CountSaved(status Status) int {
	return os.count(func(o Outcome) bool { return o.Status == status && o.Saved })
}

func (os Outcomes) count(matches func(Outcome) bool) (count int) {
	for _, outcome := range os {
		if matches(outcome) {
			count++
		}
	}
	return count
}

// Ticks lists those that can be given.
func (os Outcomes) Ticks() (ticks []Tick) {
	for _, outcome := range os {
		if outcome.Tick != "" {
			ticks = append(ticks, outcome.Tick)
		}
	}
	return ticks
}

// TickAll stands for all of Ticks at once.
func (os Outcomes) TickAll() Tick { return "all-" + shortHash(fmt.Sprint(os.Ticks())) }

// ByNeed puts first the rows that most need a look: problems, differences, and then those with notes.
func (os Outcomes) ByNeed() Outcomes {
	rank := func(o Outcome) int {
		rank := 2 * slices.Index([]Status{Problem, Differs, New, Unchanged}, o.Status)
		if len(o.Notes) == 0 {
			rank++
		}
		return rank
	}
	return slices.SortedStableFunc(slices.Values(os), func(a, b Outcome) int { return rank(a) - rank(b) })
}

// Summary accounts for the rows after the first few of ByNeed, so that a cut list hides no kind of note.
func (os Outcomes) Summary(shown int) string {
	rest := os.ByNeed()[shown:]
	text := fmt.Sprintf("Not listed: %d new, %d unchanged, %d that differ and %d with problems.",
		rest.Count(New), rest.Count(Unchanged), rest.Count(Differs), rest.Count(Problem))
	if noted := rest.count(func(o Outcome) bool { return len(o.Notes) > 0 }); noted > 0 {
		text += fmt.Sprintf(" Of those, %d have notes, such as that a blank own rating is a decline. "+
			"Split the file to read them all.", noted)
	}
	return text
}
