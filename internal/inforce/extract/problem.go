package extract

import "fmt"

// Cause is why a policy was not brought into step with an extract.
type Cause string

// The causes that a preview finds in a row.
const (
	UnknownPolicy   Cause = "unknown_policy"
	UnknownStatus   Cause = "unknown_status"
	Unreadable      Cause = "unreadable"
	DoubtfulNumber  Cause = "doubtful_number"
	ListedTwice     Cause = "listed_twice"
	NoDate          Cause = "no_date"
	AfterAsOf       Cause = "after_as_of"
	BeforeIssue     Cause = "before_issue"
	AfterDeath      Cause = "after_death"
	FaceRose        Cause = "face_rose"
	MissingRate     Cause = "missing_rate"
	NeedsApproval   Cause = "needs_approval"
	PassesRetention Cause = "passes_retention"
	DiffersOnRecord Cause = "differs_on_record"
	WhoseDeath      Cause = "whose_death"
	NumberTaken     Cause = "number_taken"
	ReversedByHand  Cause = "reversed_by_hand"
	Refused         Cause = "refused"
)

// The causes that no row shows.
const (
	Missing       Cause = "missing"
	ChangedByHand Cause = "changed_by_hand"
)

var causeTitles = map[Cause]string{
	UnknownPolicy:   "Unknown policy",
	UnknownStatus:   "Unknown status",
	Unreadable:      "Cannot be read",
	DoubtfulNumber:  "Doubtful number",
	ListedTwice:     "Listed twice",
	NoDate:          "No date for the change",
	AfterAsOf:       "After the as-of date",
	BeforeIssue:     "Before issue",
	AfterDeath:      "After a death",
	FaceRose:        "Face rose",
	MissingRate:     "Missing rate",
	NeedsApproval:   "Needs a reinsurer's approval",
	PassesRetention: "Passes retention",
	DiffersOnRecord: "Differs from the record",
	WhoseDeath:      "Whose death is not said",
	NumberTaken:     "New number is taken",
	ReversedByHand:  "Reversed by hand",
	Refused:         "Cannot apply",
	Missing:         "Missing from the extract",
	ChangedByHand:   "Changed while the extract was being booked",
}

// Title names the cause in a cell.
func (c Cause) Title() string { return causeTitles[c] }

// Problem is a row that cannot be booked.
type Problem struct {
	Row    int
	Number string
	// Policy is 0 if the row matches none.
	Policy int64
	Cause  Cause
	Text   string
}

func (p *Problem) Error() string { return p.Text }

// Because starts a problem, which is given its row later.
func Because(cause Cause, format string, args ...any) *Problem {
	return &Problem{Cause: cause, Text: fmt.Sprintf(format, args...)}
}

func (p *Problem) in(row *Row, policy int64) Problem {
	return Problem{Row: row.Place, Number: fmt.Sprintf("%.60s", row.Number), Policy: policy, Cause: p.Cause, Text: p.Text}
}
