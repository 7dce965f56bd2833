package monthly

import (
	"fmt"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/trail"
)

// Closing is what a closed month's files need besides its figures. It is frozen with them, since names and the time zone can change.
type Closing struct {
	Company string    `json:"company"`
	By      string    `json:"by"`
	At      time.Time `json:"at"`
	// On is the desk's date at that moment.
	On civil.Date `json:"on"`
}

func closingOf(act desk.Act) *Closing {
	return &Closing{Company: act.Settings.Company, By: act.By.Name, At: act.At.UTC(), On: act.Today()}
}

// Status is what a closed month's files say under their title, given the hash of its frozen report.
func (c *Closing) Status(hash string) string {
	return fmt.Sprintf("Closed by %s on %s, with hash %.16s…", c.By, c.On, hash)
}

// Freeze gives the bytes that closing a month stores and hashes.
func (r Report) Freeze(act desk.Act) ([]byte, error) {
	r.Closing = closingOf(act)
	return strictjson.Encode(r)
}

// ReadFrozen is the reverse of Freeze. A report of format 1 has no Closing: see ClosingFromTrail.
func ReadFrozen(frozen []byte) (*Report, error) {
	r := &Report{}
	if err := strictjson.Decode(frozen, r); err != nil {
		// Not wrapped, or it would be taken for a refusal of what the user typed.
		return nil, fmt.Errorf("decoding a frozen report: %s", err.Error())
	}
	if r.Document != nil {
		markTrend(r.Document)
	}
	return r, nil
}

// These name fields in the entries that were stored beside reports of format 1. Neither can change.
const (
	companyField  = "Company"
	timeZoneField = "Time zone"
	nameField     = "Name"
)

// ClosingFromTrail recovers what a report of format 1 left out. Its bytes are hashed in the trail, so it cannot be frozen again.
// The histories are the entries on the settings and on the closer's account, oldest first.
func ClosingFromTrail(closed trail.Event, settingsHistory, closerHistory []trail.Event) *Closing {
	act := desk.Act{At: closed.At}
	act.By.Name = valueBefore(closed.Seq, closerHistory, nameField)
	act.Settings = company.Settings{
		Company:  valueBefore(closed.Seq, settingsHistory, companyField),
		TimeZone: valueBefore(closed.Seq, settingsHistory, timeZoneField), // none is UTC, in which a desk starts
	}
	return closingOf(act)
}

// valueBefore is what a field was last set to before some entry, or is empty.
func valueBefore(seq int64, history []trail.Event, field string) (value string) {
	for _, event := range history {
		if event.Seq >= seq {
			break
		}
		for _, change := range slices.Concat(event.Changes, event.Private) {
			if change.Field == field {
				value = change.After
			}
		}
	}
	return value
}
