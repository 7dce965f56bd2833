package audit

import (
	"fmt"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/strictjson"
)

// pooled is a case decided with the sample's pool, as it is read back from its record.
type pooled struct {
	catalogue library.Catalogue
	c         *desk.Case
	on        *desk.RecordedDecision
}

// decideWithPool keeps $1,000,000. Above a face of $11,000,000 the rest goes on an offer from Alder, which is a member too.
func decideWithPool(t *testing.T, face money.Dollars) (p pooled) {
	contents, err := libraryfile.Read(os.DirFS("../../examples/library"), libraryfile.Name)
	require.NoError(t, err)
	for i, entry := range contents.Entries {
		ref := library.Ref{ID: int64(i + 1), Kind: entry.Item.Kind(), Key: entry.Key, Name: string(entry.Key)}
		version := &library.Version{Ref: ref, Effective: entry.Effective, Status: library.Approved, Item: entry.Item}
		p.catalogue = append(p.catalogue, version)
	}
	today := civil.On(2026, time.March, 2)
	p.c = &desk.Case{Life: desk.Life{Birth: today.AddMonths(-12 * 45), Sex: library.Male}, Pool: "sample-pool", State: desk.Decided}
	p.c.Terms = desk.Terms{Product: "whole-life", Class: "nonsmoker", Face: face, AppliedOn: today, PolicyDate: today}
	p.c.OwnRating = &pricing.Rating{Percent: 200}
	if face > 11_000_000 {
		quote := desk.Quote{Kind: desk.Offer, Rating: pricing.Rating{Percent: 150}, Capacity: &face}
		p.c.Submissions = []*desk.Submission{{Reinsurer: "alder", Name: "alder", Replies: []desk.Reply{{Quote: quote}}}}
	}
	priced, err := p.c.PriceWith(p.catalogue.On(today), p.c.Submissions, desk.Prior{})
	require.NoError(t, err)
	stored, err := strictjson.Encode(desk.DecisionRecord{
		Number: 1, Origin: priced.Origin, Offers: priced.Offers, Result: priced.Result, Choice: priced.Result.Recommendation,
		CoverTests: []desk.CoverTest{{Code: desk.CoverResidence, Outcome: desk.CoverPassed, Text: "The residence is eligible."}},
	})
	require.NoError(t, err)
	record, err := ReadRecord(stored)
	require.NoError(t, err)
	w, err := placement.ReadRecorded(priced.Document, record.Result)
	require.NoError(t, err)
	p.on = &desk.RecordedDecision{Record: record}
	p.on.Pricing = &desk.Pricing{Worksheet: w, Origin: record.Origin, Result: record.Result, Offers: record.Offers}
	d := &desk.Decision{Number: 1, Pool: "sample-pool"}
	for i, cession := range record.Choice.Cessions {
		d.Cessions = append(d.Cessions, desk.Cession{OfferRef: record.Offers[i], Ceded: cession.Ceded})
	}
	p.c.Decisions = []*desk.Decision{d}
	return p
}

func draftOf[T any, P interface {
	*T
	library.Item
}](p pooled, key library.Key, change func(P)) library.Catalogue {
	draft := *p.catalogue.On(p.c.AppliedOn).Find(P(nil).Kind(), key)
	item := *draft.Item.(P)
	change(&item)
	draft.Item = P(&item)
	return library.Catalogue{&draft}
}

var wholeAndPart = []money.Dollars{3_000_000, 12_000_000}

func TestADecisionWithAPoolReplays(t *testing.T) {
	for _, face := range wholeAndPart {
		on := decideWithPool(t, face).on
		assert.Empty(t, Replay(on.Record, on.Pricing.Worksheet))
		terms := on.Record.Choice.Terms()
		terms.IssueRating.Percent += 25
		tried, err := placement.Try(on.Pricing.Worksheet, terms)
		require.NoError(t, err)
		assert.Contains(t, fmt.Sprint(tried.Placement.Warnings), "issued above the pool's rating, Table 4")
		on.Record.Override = true
		on.Record.Choice = tried.Placement
		assert.Empty(t, Replay(on.Record, on.Pricing.Worksheet))
		offers := on.Pricing.Worksheet.Offers
		offers[len(offers)-1].Automatic--
		offers[len(offers)-2].Automatic++
		assert.NotEmpty(t, Replay(on.Record, on.Pricing.Worksheet))
	}
}

func TestABackTestKeepsThePoolAndRepricesItsMembers(t *testing.T) {
	for _, face := range wholeAndPart {
		p := decideWithPool(t, face)
		rerun := func(test BackTest, drafts library.Catalogue) Rerun {
			run := test.Rerun(p.c, p.on, p.catalogue, drafts, desk.Prior{})
			require.Empty(t, run.Fault)
			return run
		}
		assert.False(t, rerun(BackTest{Without: []library.Key{"elm"}}, nil).changes())
		assert.False(t, rerun(BackTest{}, draftOf(p, "elm", func(*library.Treaty) {})).changes())
		dearer := rerun(BackTest{}, draftOf(p, "elm", func(t *library.Treaty) { t.Fee += 10 }))
		assert.True(t, dearer.Before.Same(dearer.After))
		assert.Less(t, dearer.After.PVProfit, dearer.Before.PVProfit)
		assert.Equal(t, face > 11_000_000, rerun(BackTest{Without: []library.Key{"alder"}}, nil).After == nil)
	}
}

func TestADraftPoolRepricesItsCases(t *testing.T) {
	p := decideWithPool(t, 3_000_000)
	effectOf := func(change func(*library.Pool)) Effect {
		r := &Repricing{From: p.c.AppliedOn}
		r.Add(p.c, p.catalogue, draftOf(p, "sample-pool", change), p.c.AppliedOn, desk.Prior{})
		return r.Reached
	}
	assert.Equal(t, Effect{Cases: 1}, effectOf(func(*library.Pool) {}))
	toElm := effectOf(func(pool *library.Pool) { pool.Members = []library.PoolMember{{Reinsurer: "elm", Percent: 100}} })
	require.Len(t, toElm.Changed, 1)
	assert.Contains(t, toElm.Changed[0].After, "Cede $2,000,000 to elm (automatic)")
	assert.Equal(t, 1, effectOf(func(pool *library.Pool) { pool.Closes = p.c.AppliedOn - 1 }).Losing)
}

func TestTheRecordOfADecisionWithAPool(t *testing.T) {
	words := func(face money.Dollars) (text string) {
		p := decideWithPool(t, face)
		view := &desk.CaseView{Case: p.c, Act: desk.Act{Settings: company.Settings{TimeZone: "UTC"}}}
		for _, section := range DecisionDocument(view, p.on).Sections {
			text += fmt.Sprintln(section.Title, section.Lines, section.Points)
			for _, table := range section.Tables {
				text += fmt.Sprintln(table.Rows, table.Note)
			}
		}
		return text
	}
	whole := words(3_000_000)
	for _, want := range []string{
		"It is ceded automatically, to Sample Pool.", "The case was not shopped.", "the lower automatic expense",
		"the binding limit is $10,000,000, and the pool would hold $2,000,000", "The residence is eligible.",
	} {
		assert.Contains(t, whole, want)
	}
	part := words(12_000_000)
	assert.Contains(t, part, "$10,000,000 is ceded automatically, to Sample Pool, and $1,000,000 on offers.")
	assert.NotContains(t, part, "Ruled out")
	assert.NotContains(t, part, "automatic expense")
}

func TestACaseThatWasNotTakenIsRepricedWithItsPool(t *testing.T) {
	p := decideWithPool(t, 3_000_000)
	p.c.Pool = ""
	p.c.State = desk.NotTaken
	p.c.Decisions[0].EndedAt = new(p.c.AppliedOn.Time())
	dearer := draftOf(p, "elm", func(t *library.Treaty) { t.Fee += 10 })

	r := &Repricing{From: p.c.AppliedOn}
	r.Add(p.c, p.catalogue, dearer, p.c.AppliedOn, desk.Prior{})
	require.Len(t, r.Examples.ProfitOnly, 1)
	assert.Contains(t, r.Examples.ProfitOnly[0].After, "(automatic)")

	run := BackTest{}.Rerun(p.c, p.on, p.catalogue, dearer, desk.Prior{})
	require.Empty(t, run.Fault)
	assert.Less(t, run.After.PVProfit, run.Before.PVProfit)
}
