package desk

import (
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Tray is one part of the work queue. A case may lie in several.
type Tray string

// The trays.
const (
	ToDecide    Tray = "decide"
	OnReplies   Tray = "waiting"
	Expiring    Tray = "expiring"
	ToApprove   Tray = "approval"
	ToAccept    Tray = "accept"
	ToPlace     Tray = "place"
	ToNotify    Tray = "notices"
	ToShop      Tray = "drafts"
	ToAnswer    Tray = "queries"
	InBreach    Tray = "breaches"
	ToCheck     Tray = "check"
	ToSupply    Tray = "requirements"
	ToReconfirm Tray = "reconfirm"
	NoOffer     Tray = "no_offer"
	InDiary     Tray = "diary"
)

// Trays lists them in the order in which they should be cleared.
var Trays = []Tray{
	InBreach, ToCheck, Expiring, ToAnswer, ToDecide, ToApprove, ToAccept, ToNotify,
	ToSupply, ToReconfirm, NoOffer, InDiary, ToShop, OnReplies, ToPlace,
}

// ExpiringDays is how far ahead the queue looks for deadlines.
const ExpiringDays = 14

var trays = map[Tray]struct {
	title string
	steps []Step
}{
	InBreach:    {"Retention breached", []Step{StepAnswerBreach}},
	ToCheck:     {"Replies to check", []Step{StepCheckReading, StepCheckOffer}},
	Expiring:    {"Expiring", nil},
	ToAnswer:    {"Queries to answer", nil},
	ToDecide:    {"Ready to decide", []Step{StepCorrect, StepDecide, StepDecideAgain}},
	ToApprove:   {"Awaiting approval", []Step{StepApprove}},
	ToAccept:    {"To be accepted", []Step{StepAccept}},
	ToNotify:    {"Notices to send", nil},
	ToSupply:    {"Requirements to send", []Step{StepSendRequirements}},
	ToReconfirm: {"To be reconfirmed", []Step{StepReconfirm}},
	NoOffer:     {"No offer to take", []Step{StepExtend, StepShopOrClose}},
	InDiary:     {"Diary dates", []Step{StepDiary}},
	ToShop:      {"To be shopped", []Step{StepShop}},
	OnReplies:   {"Waiting on a reply", []Step{StepAwaitReply, StepAwaitFinal, StepAwaitDate}},
	ToPlace:     {"To be placed", []Step{StepPlace}},
}

// Title is the tray's heading.
func (t Tray) Title() string { return trays[t].title }

// Urgent says that leaving the tray's work may cost money or cover.
func (t Tray) Urgent() bool { return t == InBreach || t == ToCheck || t == Expiring }

// Steps lists those that put a case in the tray. Deadlines, queries and notices have trays but no step.
func (t Tray) Steps() []Step { return trays[t].steps }

// Progress is what the queue needs to know of a case. It is stored with the case, so that lists need no joins.
type Progress struct {
	Sent, Waiting, Offers, DueNotices int
	// Deadline is the next expiry that matters, or the last day to place.
	Deadline civil.Date
	// NextExpiry is when the desk must next look at the case by itself.
	NextExpiry civil.Date
	Steps      []Step
	// Diary is the first diary date that nobody has dealt with.
	Diary civil.Date
}

// Progress sums the case up. A conditional offer is still waiting on a final one.
func (c *Case) Progress(act Act) Progress {
	p := Progress{
		Sent:       len(c.Submissions),
		Waiting:    len(c.WithStatus(act.Today(), Waiting, NeedsEvidence, ConditionalOffer)),
		Offers:     len(c.WithStatus(act.Today(), FinalOffer)),
		DueNotices: len(c.DueNotices()),
		Steps:      c.Steps(act),
	}
	if diary := c.Diary(act.Settings); len(diary) > 0 {
		p.Diary = diary[0].On
	}
	if c.State.In(Unsettled...) {
		p.NextExpiry = c.FirstExpiry()
	}
	switch d := c.Decision(); {
	case c.State == Accepted:
		p.Deadline = d.PlaceBy
	case c.State.In(AwaitingApproval, Decided):
		for i, cession := range d.Cessions {
			if expires := c.Submission(cession.Reinsurer).Latest().Expires; i == 0 || expires < p.Deadline {
				p.Deadline = expires
			}
		}
	default:
		p.Deadline = p.NextExpiry
	}
	return p
}

// Summary is a case in a list.
type Summary struct {
	Ref         Ref
	Life        Life
	Product     string // its name
	Class       library.Class
	Face, Held  money.Dollars
	OwnRating   *pricing.Rating
	State       State
	Underwriter string
	OpenedAt    time.Time
	// VoidBecause is why the last decision ended, on a case that must be decided again.
	VoidBecause string
	Progress
}

// StepIn is what to do about the case in a tray, or with none the most pressing step. It is empty when there is none.
func (s Summary) StepIn(tray Tray, today civil.Date) Step {
	steps := s.StepsOn(today)
	if i := slices.IndexFunc(steps, func(step Step) bool { return slices.Contains(tray.Steps(), step) }); i >= 0 {
		return steps[i]
	}
	if len(steps) > 0 {
		return steps[0]
	}
	return ""
}

// Task says in words what to do about the case in a tray.
func (s Summary) Task(tray Tray, today civil.Date) string {
	switch tray {
	case ToAnswer:
		return "Answer the reviewer's query"
	case ToNotify:
		return "Send the notices"
	}
	return s.StepIn(tray, today).Words()
}

// Order is a way to sort cases.
type Order string

// The orders. An empty one is the newest first.
const (
	ByOpened      Order = "opened"
	ByDeadline    Order = "deadline"
	ByFace        Order = "face"
	ByName        Order = "name"
	ByState       Order = "state"
	ByUnderwriter Order = "underwriter"
)

// Filter picks cases. Each zero field matches any.
type Filter struct {
	Words       string // of a name, reference, policy number, agent or impairment
	States      []State
	Tray        Tray
	Underwriter int64
	Product     library.Key
	Reinsurer   library.Key
	Life        int64
	Order       Order
	Reversed    bool
	Page, Size  int // Page counts from 1
	// CountTo, if set, spares counting more cases than that, or than the pages so far.
	CountTo int
}

// MaxSearchLength bounds a search, in characters.
const MaxSearchLength = 200

// CheckSearch refuses words that are too many to be a name or a number.
func CheckSearch(words string) error {
	var ps field.Problems
	ps.Text("q", words, MaxSearchLength)
	return ps.Err()
}

// CountedTo is the count that stands for itself or more. It is 0 when all are counted.
func (f Filter) CountedTo() int {
	if f.CountTo == 0 {
		return 0
	}
	return max(f.CountTo, f.Page*f.Size) + 1
}

// Listing is one page of the cases that a filter picks.
type Listing struct {
	Filter
	Cases []Summary
	Total int
}
