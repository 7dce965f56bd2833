package desk

import (
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Tray is one part of the work queue. A case may lie in several.
type Tray string

// The trays.
const (
	ToDecide  Tray = "decide"
	OnReplies Tray = "waiting"
	Expiring  Tray = "expiring"
	ToApprove Tray = "approval"
	ToAccept  Tray = "accept"
	ToPlace   Tray = "place"
	ToNotify  Tray = "notices"
	ToShop    Tray = "drafts"
	ToAnswer  Tray = "queries"
)

// Trays lists them in the order in which they should be cleared.
var Trays = []Tray{Expiring, ToAnswer, ToDecide, ToApprove, ToAccept, ToNotify, ToShop, OnReplies, ToPlace}

// ExpiringDays is how far ahead the queue looks for deadlines.
const ExpiringDays = 14

// Title is the tray's heading.
func (t Tray) Title() string {
	return map[Tray]string{
		ToDecide: "Ready to decide", OnReplies: "Waiting on a reply", Expiring: "Expiring", ToApprove: "Awaiting approval",
		ToAccept: "To be accepted", ToPlace: "To be placed", ToNotify: "Notices to send", ToShop: "To be shopped", ToAnswer: "Queries to answer",
	}[t]
}

// Progress is what the queue needs to know of a case. It is stored with the case, so that lists need no joins.
type Progress struct {
	Sent, Waiting, Offers, DueNotices int
	// Deadline is the next expiry that matters, or the last day to place.
	Deadline civil.Date
	// NextExpiry is when the desk must next look at the case by itself.
	NextExpiry civil.Date
}

// Progress sums the case up. A conditional offer is still waiting on a final one.
func (c *Case) Progress(today civil.Date) Progress {
	p := Progress{
		Sent: len(c.Submissions), Waiting: len(c.Standing(today, Waiting, ConditionalOffer)), Offers: len(c.Standing(today, FinalOffer)), DueNotices: len(c.DueNotices()),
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
	Progress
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
