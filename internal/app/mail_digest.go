package app

import (
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
)

const casesPerDigestTray = 25

// digest lists breaches, what expires soon and what awaits approval: for an underwriter their own cases, and for a manager everyone's.
func (w *work) digest(site string, user *access.User, day string) (string, error) {
	if !user.Can(access.ReadCases) || day != w.Today().ISO() {
		return "", errNothingToSay
	}
	var text strings.Builder
	for _, part := range []struct {
		tray     desk.Tray
		title    string
		everyone bool
	}{
		{desk.InBreach, "Breaches of retention awaiting an answer", user.Can(access.ApproveOverrides)},
		{desk.Expiring, fmt.Sprintf("Expiring within %d days", desk.ExpiringDays), user.Can(access.CloseMonths)},
		{desk.ToApprove, "Overrides awaiting approval", user.Can(access.ApproveOverrides)},
	} {
		filter := desk.Filter{Tray: part.tray, Order: desk.ByDeadline, Size: casesPerDigestTray}
		if !part.everyone {
			filter.Underwriter = user.ID
		}
		listings, err := w.FindCases(w.Today(), filter)
		if err != nil {
			return "", fmt.Errorf("listing the digest's cases: %w", err)
		}
		writeDigestTray(&text, site, part.title, listings[0])
	}
	catalogue, err := w.Catalogue()
	if err != nil {
		return "", fmt.Errorf("loading the library: %w", err)
	}
	if drafts := len(catalogue.Drafts()); drafts > 0 && user.Can(access.ApproveLibrary) {
		fmt.Fprintf(&text, "Library drafts awaiting approval: %d\n  %s/library/drafts\n\n", drafts, site)
	}
	if text.Len() == 0 {
		return "", errNothingToSay
	}
	return text.String() + "To stop this digest: " + site + "/account\n", nil
}

func writeDigestTray(text *strings.Builder, site, title string, listing desk.Listing) {
	if listing.Total == 0 {
		return
	}
	fmt.Fprintf(text, "%s: %d\n", title, listing.Total)
	for _, c := range listing.Cases {
		deadline := ""
		if c.Deadline != 0 {
			deadline = ", by " + c.Deadline.String()
		}
		fmt.Fprintf(text, "  %s%s: %s/cases/%s\n", c.Ref, deadline, site, c.Ref)
	}
	if others := listing.Total - len(listing.Cases); others > 0 {
		fmt.Fprintf(text, "  The other %d: %s/cases?tray=%s\n", others, site, listing.Tray)
	}
	text.WriteString("\n")
}
