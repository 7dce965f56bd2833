package extract

import (
	"fmt"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/prose"
)

// Booking is an extract that has been decided on. All of it will be booked, whatever happens to the program.
type Booking struct {
	ID   int64
	AsOf civil.Date
	By   access.Person
	At   time.Time
	// Counts and Amounts are as they were previewed.
	Counts  Counts
	Amounts []Amount
	// Steps counts the policies that it changes, and StepsLeft those that are still to book.
	Steps, StepsLeft int
	// PassedOver counts the events that were not booked, since their policies had changed by their turn.
	PassedOver int
}

// Finished says whether every step has been booked.
func (b *Booking) Finished() bool { return b.StepsLeft == 0 }

// Receipt says what has happened so far.
func (b *Booking) Receipt() string {
	events := prose.Count(b.Counts.Events-b.PassedOver, "event")
	booked := fmt.Sprintf("Booked %s and %s.", events, prose.Count(b.Counts.Accounts, "account value"))
	if !b.Finished() {
		booked = "The extract is being booked. You need not wait here."
	}
	sentences := append([]string{booked}, b.Counts.LeftOut()...)
	if b.PassedOver > 0 {
		sentences = append(sentences, "Passed over, as the policy was changed meanwhile: "+prose.Count(b.PassedOver, "event")+".")
	}
	return strings.Join(sentences, " ")
}

// Listed is an outcome with its policy's number today, which is empty once that has been erased.
type Listed struct {
	Outcome
	Number string
}
