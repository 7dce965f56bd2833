package api

import (
	"time"

	"github.com/facdesk/facdesk/internal/inforce"
)

// BillingStart is the first month that the desk bills for the policies of an earlier release.
type BillingStart struct {
	Month    *string    `json:"month"`
	ChosenBy *string    `json:"chosen_by"`
	ChosenAt *time.Time `json:"chosen_at"`
	Waiting  int        `json:"waiting"`
}

// BillingStartOf gives nulls until the month is chosen.
func BillingStartOf(start *inforce.BillingStart) BillingStart {
	out := BillingStart{Waiting: start.Waiting}
	if start.Month != 0 {
		out.Month = new(start.Month.ISO())
		out.ChosenBy = &start.ChosenBy
		out.ChosenAt = inUTC(&start.ChosenAt)
	}
	return out
}

// FirstMonth chooses it.
type FirstMonth struct {
	Month Line `json:"month"`
}
