package desk

import (
	"io/fs"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/examples"
	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/trail"
)

var (
	uma   = access.Person{ID: 1, Name: "Uma"}
	akira = access.Person{ID: 2, Name: "Akira"}
	maria = access.Person{ID: 3, Name: "Maria"}

	// openedOn is the day on which every fixture's case is applied for and opened.
	openedOn = civil.On(2026, time.March, 2)
)

// daysToAccept is that of the sample treaties with Alder, Cedar and Elm.
const daysToAccept = 120

var readSampleLibrary = sync.OnceValues(func() (*libraryfile.Contents, error) {
	folder, err := fs.Sub(examples.Files, "library")
	if err != nil {
		return nil, err
	}
	return libraryfile.Read(folder, libraryfile.Name)
})

// fixture is a case on the sample library, with a clock. Its steps must succeed, unless their names begin with "try".
type fixture struct {
	*Case
	t          *testing.T
	lib        *library.Library
	reinsurers []library.Reinsurer
	settings   company.Settings
	now        time.Time
}

// newDraft opens a case of $2,000,000 on a man of 45 at Table 4.
func newDraft(t *testing.T) *fixture {
	contents, err := readSampleLibrary()
	require.NoError(t, err)
	var versions []*library.Version
	for _, entry := range contents.Entries {
		ref := library.Ref{Kind: entry.Item.Kind(), Key: entry.Key, Number: 1}
		versions = append(versions, &library.Version{Ref: ref, Effective: entry.Effective, Item: entry.Item})
	}
	f := &fixture{
		t:          t,
		lib:        library.On(openedOn, versions),
		reinsurers: contents.Reinsurers,
		settings:   company.Settings{Company: "Sample Life", TimeZone: "UTC", OverrideApproval: true},
		now:        openedOn.Time().Add(9 * time.Hour),
	}
	life := Life{ID: 1, Name: "Pat Sample", Birth: civil.On(1981, time.January, 10), Sex: library.Male}
	terms := Terms{
		Product: "term-20", Class: "nonsmoker", Face: 2_000_000, AppliedOn: openedOn, PolicyDate: openedOn,
		OwnRating: &pricing.Rating{Percent: 200}, Impairment: "Diabetes",
	}
	require.Empty(t, terms.Problems(life, nil, openedOn, f.lib))
	f.Case = NewCase(f.act(), "FAC-2026-0001", life, nil, terms, uma)
	return f
}

func newShopped(t *testing.T) *fixture { return newDraft(t).shop("alder", "cedar", "elm") }

// newOffered has three final offers, of which Elm's wins.
func newOffered(t *testing.T) *fixture {
	return newShopped(t).reply("alder", "T4").reply("cedar", "T2").reply("elm", "T4")
}

func newDecided(t *testing.T) *fixture  { return newOffered(t).decide() }
func newAccepted(t *testing.T) *fixture { return newDecided(t).accept() }
func newInForce(t *testing.T) *fixture  { return newAccepted(t).sendNotices().putInForce() }

// newInState takes a case to a state by the shortest way.
func newInState(t *testing.T, state State) *fixture {
	var f *fixture
	switch state {
	case Draft:
		f = newDraft(t)
	case Shopped:
		f = newOffered(t)
	case AwaitingApproval:
		f = newOffered(t).override("alder")
	case Decided:
		f = newDecided(t)
	case Accepted:
		f = newAccepted(t)
	case KeptInFull:
		f = newShopped(t).setFace(500_000).decide()
	case InForce:
		f = newInForce(t)
	case Lapsed, Claimed:
		f = newInForce(t).close(state)
	case NotTaken, Withdrawn, Postponed:
		f = newOffered(t).close(state)
	case AllDeclined:
		f = newDraft(t).shop("elm").reply("elm", "decline").close(state)
	case Expired:
		f = newOffered(t).passDays(daysToAccept + 1)
	}
	require.Equal(t, state, f.State)
	return f
}

func (f *fixture) act() Act { return f.actBy(uma) }

// actBy moves the clock on a little, as a real one would between two commands.
func (f *fixture) actBy(who access.Person) Act {
	f.now = f.now.Add(time.Second + time.Microsecond)
	return Act{By: who, At: f.now, Settings: f.settings}
}

func (f *fixture) today() civil.Date { return f.settings.DateOf(f.now) }

// passDays also catches up with expiries, as every command does first.
func (f *fixture) passDays(days int) *fixture {
	f.now = f.now.AddDate(0, 0, days)
	f.Expire(f.act())
	return f
}

// noonOf is how a day that was typed without a time is read.
func noonOf(day civil.Date) time.Time { return day.Time().Add(12 * time.Hour) }

func (f *fixture) must(err error) *fixture {
	f.t.Helper()
	require.NoError(f.t, err)
	return f
}

func (f *fixture) tryShop(sentAt time.Time, keys ...library.Key) error {
	var chosen []library.Reinsurer
	for _, key := range keys {
		chosen = append(chosen, *library.FindReinsurer(f.reinsurers, key))
	}
	return f.Shop(f.act(), f.lib, chosen, sentAt)
}

func (f *fixture) shop(keys ...library.Key) *fixture { return f.must(f.tryShop(time.Time{}, keys...)) }

// tryRecord reads the incoming reply's words, and records it from a fresh page.
func (f *fixture) tryRecord(in Incoming) error {
	receivedOn := f.today()
	if !in.ReceivedAt.IsZero() {
		receivedOn = f.settings.DateOf(in.ReceivedAt)
	}
	reply, _, err := f.ReadIncoming(f.act(), f.lib, in, receivedOn)
	require.NoError(f.t, err)
	reply.ReceivedAt = in.ReceivedAt
	in.Reply = reply
	return f.RecordReply(f.act(), f.Revision, f.lib, in)
}

func incoming(reinsurer library.Key, words string) Incoming {
	return Incoming{Reinsurer: reinsurer, Reply: Reply{Words: words}}
}

func incomingOn(day civil.Date, reinsurer library.Key, words string, late LateEntry) Incoming {
	return Incoming{Reinsurer: reinsurer, Reply: Reply{Words: words, ReceivedAt: noonOf(day)}, Late: late}
}

func (f *fixture) reply(reinsurer library.Key, words string) *fixture {
	return f.must(f.tryRecord(incoming(reinsurer, words)))
}

func (f *fixture) tryAmend(change func(*Terms)) error {
	terms := f.Terms
	change(&terms)
	return f.Amend(f.act(), f.Revision, f.lib, terms)
}

func (f *fixture) setFace(face money.Dollars) *fixture {
	return f.must(f.tryAmend(func(terms *Terms) { terms.Face = face }))
}

func (f *fixture) price() *Pricing {
	priced, err := f.Price(f.lib, f.today(), Prior{})
	require.NoError(f.t, err)
	return priced
}

// tryDecide makes a choice on the worksheet as it stands.
func (f *fixture) tryDecide(choice Choice) error {
	priced := f.price()
	choice.Worksheet = priced.Hash()
	return f.Decide(f.act(), priced, choice)
}

func (f *fixture) decide() *fixture { return f.must(f.tryDecide(Choice{})) }

// bestWith is the best placement that uses a reinsurer, which breaks no limit.
func (f *fixture) bestWith(reinsurer library.Key) *placement.Terms {
	best, err := placement.BestWith(f.price().Worksheet, f.Submission(reinsurer).Name)
	require.NoError(f.t, err)
	require.NotNil(f.t, best)
	return new(best.Terms())
}

func (f *fixture) override(reinsurer library.Key) *fixture {
	return f.must(f.tryDecide(Choice{Terms: f.bestWith(reinsurer), Reason: "It has the life's other cover."}))
}

func (f *fixture) tryApprove() error {
	return f.ResolveOverride(f.actBy(akira), len(f.Decisions), true, "", nil)
}

func (f *fixture) tryAccept() error {
	return f.Accept(f.act(), f.lib, len(f.Decisions), f.today(), nil)
}

func (f *fixture) accept() *fixture { return f.must(f.tryAccept()) }

func (f *fixture) sendNotices() *fixture {
	var numbers []int
	for _, notice := range f.DueNotices() {
		numbers = append(numbers, notice.Number)
	}
	return f.must(f.MarkSent(f.act(), numbers, f.today()))
}

func (f *fixture) tryPutInForce(details IssueDetails) error {
	return f.PutInForce(f.act(), f.Revision, len(f.Decisions), details, nil)
}

func (f *fixture) issueDetails() IssueDetails {
	return IssueDetails{Number: "P-1", IssuedOn: f.today(), References: []string{"R-1"}}
}

func (f *fixture) putInForce() *fixture { return f.must(f.tryPutInForce(f.issueDetails())) }

func (f *fixture) close(outcome State) *fixture {
	return f.must(f.Close(f.act(), outcome, f.today(), ""))
}

func (f *fixture) tryReopen() error {
	return f.Reopen(f.act(), f.Revision, "New records have come in.")
}

func (f *fixture) reopen() *fixture { return f.must(f.tryReopen()) }

// logged lists the kinds of the entries that an action adds to the trail.
func (f *fixture) logged(action func()) []trail.Kind {
	f.TakeEvents()
	action()
	var kinds []trail.Kind
	for _, entry := range f.TakeEvents() {
		kinds = append(kinds, entry.Kind)
	}
	return kinds
}

// due lists the unsent notices, each as its kind and its reinsurer.
func (f *fixture) due() []string {
	var notices []string
	for _, notice := range f.DueNotices() {
		notices = append(notices, string(notice.Kind)+" "+string(notice.Reinsurer))
	}
	return notices
}

func (f *fixture) cautionCodes() []CautionCode {
	var codes []CautionCode
	for _, caution := range f.Cautions(f.today(), nil) {
		codes = append(codes, caution.Code)
	}
	return codes
}

// assertRefused checks that an error is a refusal for a user, about one field or, with no name, about the whole request.
func assertRefused(t *testing.T, err error, fieldName, words string) {
	t.Helper()
	var problems field.Problems
	if assert.ErrorAs(t, err, &problems) {
		assert.Contains(t, problems.Of(fieldName), words, problems)
	}
}
