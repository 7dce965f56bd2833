// Package testdesk sets up a desk for a test: a database, a clock, a person in each role and the sample library.
package testdesk

import (
	"io/fs"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/examples"
	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/mail"
	"github.com/facdesk/facdesk/internal/mail/smtp"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/testkit/mailbox"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
)

// Desk starts at noon UTC on 2 March 2026.
type Desk struct {
	*app.App
	URL                                            string
	Uma, Ulrich, Akira, Maria, Audrey, Adam, Anita app.Actor
	t                                              testing.TB
	passed                                         atomic.Int64
}

// Empty has no users and no library. It runs with the least privilege, and URL is the owner's.
func Empty(t testing.TB) *Desk { return EmptyOn(t, testdb.URL(t)) }

// EmptyOn is Empty on a database of the test's own.
func EmptyOn(t testing.TB, url string) *Desk {
	d := &Desk{URL: url, t: t}
	var err error
	d.App, err = app.Open(t.Context(), testdb.Serving(d.URL), d.Now)
	require.NoError(t, err)
	t.Cleanup(d.Close)
	return d
}

// New has its people, and the sample library in effect.
func New(t testing.TB) *Desk { return staffed(t) }

var staffed = Prepared(func(_ testing.TB, d *Desk) { d.SetUp() })

// NewOn is New on a database of the test's own.
func NewOn(t testing.TB, url string) *Desk {
	d := EmptyOn(t, url)
	d.SetUp()
	return d
}

// SetUp gives an empty desk what New has.
func (d *Desk) SetUp() {
	t := d.t
	settings := company.Settings{Company: "Sample Life", TimeZone: "UTC", LibraryApproval: true, OverrideApproval: true}
	require.NoError(t, d.SaveSettings(t.Context(), app.Operator("test"), settings))
	d.Adam = d.Add("Adam", access.Administrator)
	d.Uma = d.Add("Uma", access.Underwriter)
	d.Ulrich = d.Add("Ulrich", access.Underwriter)
	d.Akira = d.Add("Akira", access.Actuary)
	d.Maria = d.Add("Maria", access.Manager)
	d.Audrey = d.Add("Audrey", access.Auditor)
	d.Anita = d.Add("Anita", access.Analyst)
	contents, err := sharedSample()
	require.NoError(t, err)
	_, err = d.ImportLibrary(t.Context(), app.Operator("test"), contents, true)
	require.NoError(t, err)
}

// SampleLibrary reads the one that ships with the project, for a test to change as it likes.
func SampleLibrary(t testing.TB) *libraryfile.Contents {
	contents, err := readSample()
	require.NoError(t, err)
	return contents
}

// sharedSample is read once for all the desks of a package. Importing it leaves it as it is.
var sharedSample = sync.OnceValues(readSample)

func readSample() (*libraryfile.Contents, error) {
	folder, err := fs.Sub(examples.Files, "library")
	if err != nil {
		return nil, err
	}
	return libraryfile.Read(folder, libraryfile.Name)
}

// Now moves on a little each time that it is read, as a real clock would.
func (d *Desk) Now() time.Time {
	start := time.Date(2026, time.March, 2, 12, 0, 0, 0, time.UTC)
	passed := d.passed.Add(int64(time.Millisecond))
	return start.Add(time.Duration(passed))
}

// Pass moves the clock.
func (d *Desk) Pass(duration time.Duration) { d.passed.Add(int64(duration)) }

// Reach sets the clock.
func (d *Desk) Reach(moment time.Time) { d.Pass(moment.Sub(d.Now())) }

// Add makes a user, whose email is the name at example.com.
func (d *Desk) Add(name string, roles ...access.Role) app.Actor {
	user := access.User{Person: access.Person{Name: name}, Email: strings.ToLower(name) + "@example.com", Roles: roles}
	var err error
	user.ID, err = d.SaveUser(d.t.Context(), app.Operator("test"), user)
	require.NoError(d.t, err)
	return app.Actor{User: user}
}

// Application is a man of 45 at Table 4, sent to three reinsurers.
func Application(name string, face money.Dollars) app.NewCase {
	rating := &pricing.Rating{Percent: 200}
	return app.NewCase{
		Life:   desk.Life{Name: name, Birth: civil.On(1981, time.January, 10), Sex: library.Male},
		Terms:  desk.Terms{Product: "term-20", Class: "nonsmoker", Face: face, OwnRating: rating, Impairment: "Diabetes"},
		SendTo: []library.Key{"alder", "cedar", "elm"},
	}
}

// Case is one on the desk, worked by Uma.
type Case struct {
	*Desk
	Ref desk.Ref
}

// Open opens a case.
func (d *Desk) Open(application app.NewCase) Case {
	ref, err := d.OpenCase(d.t.Context(), d.Uma, application)
	require.NoError(d.t, err)
	return Case{Desk: d, Ref: ref}
}

// Offered opens a case of $2,000,000 that has all its offers, of which Elm's wins.
func (d *Desk) Offered(name string) Case {
	return d.Open(Application(name, 2_000_000)).Reply("alder", "T4").Reply("cedar", "T2").Reply("elm", "T4")
}

// View loads the case.
func (c Case) View() *desk.CaseView {
	view, err := c.CaseView(c.t.Context(), c.Uma, c.Ref)
	require.NoError(c.t, err)
	return view
}

// At is the case as someone with a fresh page sees it.
func (c Case) At() app.CaseRevision { return app.CaseRevision{Ref: c.Ref, Seen: app.Latest} }

// Answer reads a reply.
func (c Case) Answer(reinsurer library.Key, words string) app.Answer {
	view := c.View()
	reply, _, err := view.ReadReply(view.Act, view.Library, reinsurer, words, view.Act.Today())
	require.NoError(c.t, err)
	return app.Answer{Incoming: desk.Incoming{Reinsurer: reinsurer, Reply: reply}}
}

// Reply records one.
func (c Case) Reply(reinsurer library.Key, words string) Case {
	require.NoError(c.t, c.RecordReply(c.t.Context(), c.Uma, c.At(), c.Answer(reinsurer, words)))
	return c
}

// Decided takes the recommendation.
func (c Case) Decided() Case {
	require.NoError(c.t, c.Decide(c.t.Context(), c.Uma, c.At(), desk.Choice{Worksheet: c.View().Live.Hash()}))
	return c
}

// TryAccept accepts the latest decision.
func (c Case) TryAccept() error {
	return c.Accept(c.t.Context(), c.Uma, c.At(), len(c.View().Decisions), 0)
}

// Accepted decides and accepts.
func (c Case) Accepted() Case {
	require.NoError(c.t, c.Decided().TryAccept())
	return c
}

// InForce goes all the way.
func (c Case) InForce() Case {
	view := c.Accepted().View()
	details := desk.IssueDetails{Number: "P-" + string(c.Ref), IssuedOn: view.Act.Today()}
	require.NoError(c.t, c.PutInForce(c.t.Context(), c.Uma, c.At(), len(view.Decisions), details))
	return c
}

// Amend changes the case.
func (c Case) Amend(change func(*desk.Life, *desk.Terms)) error {
	view := c.View()
	change(&view.Life, &view.Terms)
	return c.AmendCase(c.t.Context(), c.Uma, c.At(), view.Life, view.SecondLife, view.Terms)
}

// Token makes someone an API token in their first role.
func (d *Desk) Token(who app.Actor) access.Token {
	wanted := app.NewToken{Owner: who.ID, Name: "A test", Role: who.Roles[0], Days: access.MaxTokenDays}
	token, err := d.MakeToken(d.t.Context(), who, wanted)
	require.NoError(d.t, err)
	return token
}

// Mailbox has the desk queue its mail for a new server. Nothing goes until it is delivered.
func (d *Desk) Mailbox() *mailbox.Box {
	box := mailbox.Open(d.t, nil, "")
	server, err := smtp.New(box.URL(), "", "Facultative desk <fac@sample-life.example>", nil)
	require.NoError(d.t, err)
	d.MailWith(&app.Mailer{Server: server, Site: "https://facdesk.example"})
	return box
}

// DeliverMail makes one try at each queued mail, oldest first, as River's workers would.
func (d *Desk) DeliverMail() mail.Outbox {
	box, err := d.Outbox(d.t.Context(), d.Adam)
	require.NoError(d.t, err)
	for _, mail := range slices.Backward(box.Unsent) {
		_, err := d.Deliver(d.t.Context(), mail.ID)
		require.NoError(d.t, err)
	}
	box, err = d.Outbox(d.t.Context(), d.Adam)
	require.NoError(d.t, err)
	return box
}
