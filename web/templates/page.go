// Package templates draws the pages from typed arguments. It does no I/O.
// A template words and lays out what it is given: pricing, searching, adding up and deciding are done before it is called.
package templates

import (
	"fmt"
	"maps"
	"math"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inbox"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
)

// Page is what every page knows.
type Page struct {
	desk.Act
	// User has no ID for a stranger.
	User access.User
	Path string
	// Receipt says what the last command did.
	Receipt string
	// Once goes in every form, so that sending one twice does nothing twice.
	Once string
	Demo bool
	// MailWaiting counts the items that wait in the Inbox.
	MailWaiting int
	// CaseMail is the waiting mail that a step on a case must warn of.
	CaseMail []*inbox.Item
}

// Can says whether the user has a permission.
func (p Page) Can(permission access.Permission) bool { return p.User.Can(permission) }

// When writes an instant in the desk's time zone.
func (p Page) When(t time.Time) string { return t.In(p.Settings.Zone()).Format("2 Jan 2006 15:04") }

// Day writes an instant's date.
func (p Page) Day(t time.Time) string { return p.Settings.DateOf(t).String() }

// Until says how far off a date is.
func (p Page) Until(date civil.Date) string {
	switch days := int(date - p.Today()); {
	case days == 0:
		return "today"
	case days < 0:
		return prose.Count(-days, "day") + " ago"
	default:
		return "in " + prose.Count(days, "day")
	}
}

func (p Page) soon(date civil.Date) bool { return desk.IsSoon(date, p.Today()) }

// Link is a place to go.
type Link struct {
	Label, URL string
	// Key is its keyboard shortcut.
	Key string
}

func (p Page) sections() []Link {
	var links []Link
	add := func(permission access.Permission, link Link) {
		if p.Can(permission) {
			links = append(links, link)
		}
	}
	add(access.ReadReports, Link{Label: "Reports", URL: "/reports"})
	add(access.ReadCases, Link{Label: "Queue", URL: "/queue", Key: "q"})
	toInbox := ToInbox
	if p.MailWaiting > 0 {
		toInbox.Label = fmt.Sprintf("%s (%d)", ToInbox.Label, p.MailWaiting)
	}
	add(access.ReadCases, toInbox)
	add(access.ReadCases, Link{Label: "Cases", URL: "/cases", Key: "c"})
	add(access.ReadPolicies, ToPolicies)
	add(access.ReadLibrary, Link{Label: "Library", URL: "/library", Key: "l"})
	add(access.ReadTrail, Link{Label: "Audit", URL: "/audit"})
	add(access.ReadStudies, ToStudies)
	add(access.ReadUsers, Link{Label: "Users", URL: "/users"})
	add(access.ReadUsers, Link{Label: "Settings", URL: "/settings"})
	return links
}

func (p Page) isIn(section Link) bool {
	switch section.URL {
	case ToPolicies.URL:
		return p.isUnder(section.URL) || p.policyTab() != ""
	case "/cases":
		return p.isUnder(section.URL, ToQuickQuote.URL, ToPastOffers.URL, "/lives", "/import", "/forecasts")
	}
	return p.isUnder(section.URL)
}

func (p Page) isUnder(paths ...string) bool {
	return slices.ContainsFunc(paths, func(path string) bool { return strings.HasPrefix(p.Path, path) })
}

// Width is how wide a page is laid out.
type Width string

// The widths.
const (
	Wide   Width = ""
	Narrow Width = "narrow"
	Slim   Width = "slim"
)

// Tone colours a badge or a notice. The words always carry the meaning too.
type Tone string

// The tones.
const (
	Plain Tone = ""
	Good  Tone = "good"
	Warn  Tone = "warn"
	Bad   Tone = "bad"
)

// Badge is a status in a word or two.
type Badge struct {
	Tone Tone
	Text string
}

func stateTone(state desk.State) Tone {
	switch state {
	case desk.Decided, desk.Accepted, desk.KeptInFull, desk.InForce:
		return Good
	case desk.AwaitingApproval, desk.Expired:
		return Warn
	}
	return Plain
}

// withQuery sets names to values in an address's query. An empty value takes its name out.
func withQuery(path string, query url.Values, pairs ...string) string {
	changed := url.Values{}
	maps.Copy(changed, query)
	for i := 0; i < len(pairs); i += 2 {
		if name, value := pairs[i], pairs[i+1]; value == "" {
			changed.Del(name)
		} else {
			changed.Set(name, value)
		}
	}
	if len(changed) == 0 {
		return path
	}
	return path + "?" + changed.Encode()
}

// CaseURL is a case's page, or one below it.
func CaseURL(ref desk.Ref, below ...string) string {
	return strings.Join(append([]string{"/cases", string(ref)}, below...), "/")
}

// LifeURL is a life's page.
func LifeURL(id int64) string { return fmt.Sprintf("/lives/%d", id) }

// VersionURL is the page of a version in the library.
func VersionURL(id int64) string { return fmt.Sprintf("/library/versions/%d", id) }

func percent(share float64) string { return money.Grouped(share*100, 1) + "%" }

// nearestTable words an implied percent, which falls between tables.
func nearestTable(implied float64) string {
	tables := math.Round(pricing.Rating{Percent: implied}.Tables())
	if tables < 0 {
		return "Below standard"
	}
	return pricing.Rating{Percent: pricing.StandardPercent + pricing.PercentPerTable*tables}.TableName()
}

func when[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

// current marks the link to the page that is open.
func current(is bool) templ.Attributes {
	if is {
		return templ.Attributes{"aria-current": "page"}
	}
	return nil
}
