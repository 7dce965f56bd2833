//go:build unix && record

package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/access/signon"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/claim"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/inforce/extract"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/reconsider"
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/internal/trail"
)

// fillDesk puts something in every table, and the odd things too: an override, a split, a merger and an erasure.
func fillDesk(t *testing.T, p *promises) *testdesk.Desk {
	d := testdesk.New(t)
	ctx := t.Context()
	must := func(err error) { t.Helper(); require.NoError(t, err) }
	operator := app.Operator("sample")
	d.SignWith(trail.KeyFile(filepath.Join(t.TempDir(), "signing.key")))
	d.Mailbox()
	reader := d.Add("Everyone", access.Roles...)
	p.Email = reader.Email
	p.Password = "a sample desk's password"
	link, err := d.PasswordLink(ctx, operator, reader.ID)
	must(err)
	_, err = d.UseLink(ctx, link, app.Welcome{Password: p.Password})
	must(err)
	sonia := signon.Identity{
		Issuer: "https://login.example", Subject: "1", Name: "Sonia", Email: "sonia@example.com", Groups: []string{"audit"},
	}
	_, err = d.SignOn(ctx, sonia, []app.GroupRole{{Group: "audit", Role: access.Auditor}})
	must(err)
	p.Tokens = map[string]access.Token{"underwriter": d.Token(d.Uma), "manager": d.Token(d.Maria), "analyst": d.Token(d.Anita)}

	placed := d.Offered("Zoë O'Sample").InForce()
	must(d.SaveOutsidePolicy(ctx, d.Uma, placed.View().Life.ID, inforce.Policy{Number: "OLD-1", Face: 100_000, Retained: 100_000}))
	override := d.Offered("Otto Sample")
	letter := override.Answer("alder", "T4 + $5/M x 3")
	letter.LetterName = "offer.txt"
	letter.LetterData = []byte("A sample letter.\n")
	must(d.RecordReply(ctx, d.Uma, override.At(), letter))
	_, err = d.AddPaper(ctx, d.Uma, override.Ref, "statement.txt", strings.NewReader("A sample paper.\n"))
	must(err)
	must(d.MarkPapersSent(ctx, d.Uma, override.Ref, "elm", []int{1}, 0))
	terms := &placement.Terms{IssueRating: pricing.Rating{Percent: 200}, Reinsurers: []string{"Elm Sample Re"}, Retained: 200_000}
	must(d.Decide(ctx, d.Uma, override.At(), desk.Choice{Worksheet: override.View().Live.Hash(), Reason: "Service", Terms: terms}))
	must(d.ResolveOverride(ctx, d.Maria, override.At(), 1, true, "Agreed"))
	must(d.Review(ctx, d.Akira, override.At(), 1, 0, desk.Queried, "Why so little?"))
	must(d.AddNote(ctx, d.Uma, override.At(), "Two lines,\nand a\ttab."))
	split := d.Open(testdesk.Application("Splitz Sample", 6_000_000))
	split.Reply("alder", "T4, up to $3M").Reply("elm", "T4, up to $3M").Reply("cedar", "decline").Accepted()
	require.Len(t, split.View().Decision().Cessions, 2)
	erased := d.Offered("Erasmus Sample").InForce().Lapsed()
	must(d.EraseLife(ctx, d.Maria, erased.View().Life.ID))
	waiting := d.Offered("Samuel Example")
	duplicate := d.Open(testdesk.Application("Sam Example", 250_000))
	must(d.MergeLives(ctx, d.Uma, waiting.View().Life.ID, duplicate.View().Life.ID))
	must(d.Chase(ctx, d.Uma, duplicate.At(), "elm"))
	plans := placeOnEachPlan(t, d)
	takeOffersFromMail(t, d)
	d.DeliverMail()
	workAfterIssue(t, placed, plans)

	versions, err := d.AllVersions(ctx, d.Akira)
	must(err)
	for _, about := range slices.Concat(study.Descriptions, study.BlockDescriptions) {
		id, err := d.RunStudy(ctx, d.Akira, study.FromLibrary(about.Kind, study.SourceOn(versions, civil.Of(d.Now())), ""), time.Hour)
		must(err)
		must(d.SaveStudy(ctx, d.Akira, id, "A sample study"))
		p.Pages = append(p.Pages, fmt.Sprint("/studies/", id), fmt.Sprint("/studies/", id, "/copy"))
	}
	for _, kind := range library.Kinds {
		if current := versions.Current(kind, civil.Of(d.Now())); len(current) > 0 {
			p.Pages = append(p.Pages, fmt.Sprint("/library/versions/", current[0].ID))
		}
	}
	must(d.RunMaintenance(ctx))
	d.Reach(time.Date(2026, time.April, 2, 9, 0, 0, 0, time.UTC))
	must(d.CloseMonth(ctx, d.Maria, civil.MonthOf(2026, time.March)))
	_, err = d.RotateKey(ctx, operator, false)
	must(err)
	p.Now = d.Now().Add(time.Hour).Truncate(time.Hour)
	p.Pages = append(p.Pages, "/reports/for/2026-03", "/reports/for/2026-03/report.pdf")
	p.Pages = append(p.Pages, "/audit/log", "/users", "/tokens", "/settings/mail", "/lives/1")
	p.Pages = append(p.Pages, "/cases/FAC-2026-0002/offers/alder/letters/2", "/cases/FAC-2026-0003/decisions/1/workbook.xlsx")
	p.Pages = append(p.Pages, "/queue", "/reports", "/inbox", "/inbox/1", "/inbox/2/original", "/cases/FAC-2026-0002/papers/1")
	p.Pages = append(p.Pages, "/past-offers", "/forecasts", "/claims", "/policies/7/claim", "/policies/1/reconsideration", "/extracts/1")
	p.Pages = append(p.Pages, "/statements/2026-03", "/statements/2026-03/elm", "/statements/2026-03/rowan/statement.pdf")
	for id := 1; id <= 8; id++ {
		p.Pages = append(p.Pages, fmt.Sprint("/policies/", id))
	}
	for number := 1; number <= 12; number++ {
		p.Pages = append(p.Pages, fmt.Sprintf("/cases/FAC-2026-%04d", number), fmt.Sprintf("/cases/FAC-2026-%04d/history", number))
	}
	return d
}

// issuedPlans are cases in force, for events to happen to.
type issuedPlans struct{ universal, coinsured, term testdesk.Case }

// placeOnEachPlan opens cases 7 to 11: universal life, two lives, coinsurance, automatic cover, and term.
func placeOnEachPlan(t *testing.T, d *testdesk.Desk) (plans issuedPlans) {
	universal := testdesk.Application("Ursa Sample", 2_000_000)
	universal.Product = "universal-life"
	plans.universal = d.Open(universal).Reply("alder", "T4").Reply("cedar", "T2").Reply("elm", "T4").InForce()

	joint := testdesk.Application("Hal Sample", 3_000_000)
	joint.Product = "survivorship"
	joint.Life.Birth = civil.On(1958, time.April, 2)
	joint.SecondLife = &desk.Life{Name: "Wyn Sample", Birth: civil.On(1961, time.September, 20), Sex: library.Female}
	joint.SecondClass = "nonsmoker"
	joint.SendTo = []library.Key{"elm"}
	lib, err := d.LibraryFor(t.Context(), d.Uma, civil.Of(d.Now()))
	require.NoError(t, err)
	lives := []library.Insured{{Sex: library.Male, Class: "nonsmoker"}, {Sex: library.Female, Class: "nonsmoker"}}
	joint.OwnRating, err = desk.ReadRating("M T4 / F Std", lib, joint.Product, lives...)
	require.NoError(t, err)
	d.Open(joint).Reply("elm", "M T4 / F Std").Accepted()

	coinsured := testdesk.Application("Cora Sample", 2_000_000)
	coinsured.SendTo = []library.Key{"rowan"}
	plans.coinsured = d.Open(coinsured).Reply("rowan", "T4").InForce()

	automatic := testdesk.Application("Ottilie Sample", 2_000_000)
	automatic.SendTo = nil
	automatic.OtherCoverKnown = true
	pooled := d.Open(automatic)
	choice := desk.AutomaticChoice{Confirmed: desk.Confirmations, Choice: desk.Choice{Worksheet: pooled.View().Automatic.Pricing.Hash()}}
	require.NoError(t, d.PlaceAutomatically(t.Context(), d.Uma, pooled.At(), choice))
	require.NoError(t, d.PutInForce(t.Context(), d.Uma, pooled.At(), 1, desk.IssueDetails{Number: "AUTO-1", IssuedOn: civil.Of(d.Now())}))

	plans.term = d.Offered("Mort Sample").InForce()
	return plans
}

const sampleMessage = "From: fac@birch.example\r\nSubject: RE: FAC-2026-0012\r\nDate: Mon, 2 Mar 2026 12:00:00 +0000\r\n\r\n" +
	"We can offer Table 4, subject to a current EKG.\r\n"

// takeOffersFromMail opens case 12, which has mail, a reply struck out, a changed assessment, and an override that needs consent.
func takeOffersFromMail(t *testing.T, d *testdesk.Desk) {
	ctx := t.Context()
	must := func(err error) { t.Helper(); require.NoError(t, err) }
	d.FillOfferHistory(3)
	c := d.Offered("Kit Sample")
	must(d.StrikeReply(ctx, d.Uma, c.At(), "alder", 1, "Another case's"))
	must(c.Amend(func(_ *desk.Life, terms *desk.Terms) {
		terms.ImpairmentCode = "build"
		terms.OwnRating = &pricing.Rating{Percent: 225}
	}))
	terms := &placement.Terms{IssueRating: pricing.Rating{Percent: 200}, Reinsurers: []string{"Cedar Sample Re"}}
	must(d.Decide(ctx, d.Uma, c.At(), desk.Choice{Worksheet: c.View().Live.Hash(), Reason: "Service", Terms: terms}))
	must(d.ResolveOverride(ctx, d.Maria, c.At(), 1, true, ""))
	must(d.RecordConsent(ctx, d.Uma, c.At(), 1, "cedar", 0, "By telephone"))
	_, _, err := d.AddMail(ctx, d.Uma, app.NewMail{Data: []byte(sampleMessage)})
	must(err)
	unwanted, _, err := d.AddMail(ctx, d.Uma, app.NewMail{Data: []byte("A sample newsletter.")})
	must(err)
	must(d.SetMailAside(ctx, d.Uma, unwanted, "Not a reply"))
}

// workAfterIssue takes March to its last days, with a renewal, an account, a reduction, a claim, an extract and a reconsideration.
func workAfterIssue(t *testing.T, reconsidered testdesk.Case, plans issuedPlans) {
	d := reconsidered.Desk
	ctx := t.Context()
	must := func(err error) { t.Helper(); require.NoError(t, err) }
	march := civil.MonthOf(2026, time.March)
	d.TakeOver(march.First(), "OLD-2,Ann Sample,1970-05-01,F,Nonsmoker,Sample Term 20,2021-03-15,2000000,500000,T4,Elm,Fac,1500000,T2")
	d.AsIfUpgraded(`UPDATE policy_diary SET waiting = true WHERE policy_id = 1`) // only an upgraded desk chooses when billing starts
	must(d.StartBilling(ctx, d.Maria, march))
	d.Reach(time.Date(2026, time.March, 27, 12, 0, 0, 0, time.UTC))
	must(d.RunMaintenance(ctx))
	today := civil.Of(d.Now())

	universal := app.PolicyRevision{ID: plans.universal.View().Policy.ID, Seen: app.Latest}
	_, err := d.TakePolicyStep(ctx, d.Anita, universal, inforce.Step{Account: &inforce.Account{On: today, Cents: 1_200_000}}, "")
	must(err)
	must(plans.coinsured.Enter(inforce.Event{Kind: inforce.Lapse, On: today}))
	must(plans.coinsured.Enter(inforce.Event{
		Kind: inforce.Reversal, Details: inforce.Details{Reverses: 1}, Private: inforce.Private{Note: "The wrong policy"},
	}))
	must(plans.term.Enter(inforce.Event{Kind: inforce.Death, On: today}))
	notice := claim.Step{Kind: claim.NoticeSent, Reinsurer: "elm", On: today}
	withKey := app.Actor{User: d.Anita.User, Request: "a sample request"}
	must(d.RecordClaimStep(ctx, withKey, plans.term.View().Policy.ID, notice, false))

	headings := extract.Headings{Number: "Number", Status: "Status", Date: "Date", Face: "Face"}
	must(d.ChangeExtractMapping(ctx, d.Anita, func(m *extract.Mapping) { m.Headings = headings }))
	file, err := casefile.OpenExtract(ctx, []byte("Number,Status,Date,Face\nP-FAC-2026-0009,in_force,2026-03-20,1500000\n"), headings)
	must(err)
	act, err := d.CurrentAct(ctx)
	must(err)
	read, err := file.Read(ctx, headings, act, "")
	must(err)
	reduced := &extract.Extract{AsOf: today, Rows: read.Rows}
	preview, err := d.PreviewExtract(ctx, d.Anita, reduced)
	must(err)
	require.Len(t, preview.Implied, 1)
	_, err = d.BookExtract(ctx, d.Anita, reduced, extract.Decision{Token: preview.Token(), Accept: preview.Questions()})
	must(err)

	id := reconsidered.View().Policy.ID
	must(d.OpenReconsideration(ctx, d.Anita, id, "insured_asked", "Has lost weight"))
	must(d.RecordReconsideredReply(ctx, d.Anita, id, inforce.CessionKey{Reinsurer: "elm"}, "Std"))
	standard := reconsider.Proposal{Effective: today, Assumed: pricing.Rating{Percent: pricing.StandardPercent}}
	must(d.DecideReconsideration(ctx, d.Uma, id, reconsider.Choice{Proposal: standard}))
}
