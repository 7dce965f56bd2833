package app_test

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// randomDesk gives commands at random. It keeps its own notes, so that it does not ask the desk's rules whether they hold.
type randomDesk struct {
	*testdesk.Desk
	t      *testing.T
	random *rand.Rand
	cases  []testdesk.Case
	// confirmed is the most face that each reinsurer has quoted on, in the case's present class.
	confirmed map[string]money.Dollars
	// allowed is the total on its life that each case's decision, or the answer to its breach, accepted.
	allowed map[string]money.Dollars
	met     map[string]int
}

func oneOf[T any](r *randomDesk, choices ...T) T { return choices[r.random.IntN(len(choices))] }

func decisionKey(ref desk.Ref, number int) string { return fmt.Sprint(ref, "/", number) }

var shopped = []library.Key{"alder", "elm"}

func (r *randomDesk) open() error {
	application := testdesk.Application(oneOf(r, "Ann", "Ben", "Cat", "Dan"), oneOf[money.Dollars](r, 600_000, 3_000_000))
	application.OwnRating = &pricing.Rating{Percent: oneOf(r, 200.0, 300.0)}
	application.SendTo = shopped
	c := r.Open(application)
	r.cases = append(r.cases, c)
	for _, reinsurer := range shopped {
		r.confirmed[string(c.Ref)+string(reinsurer)] = application.Face
	}
	return nil
}

func (r *randomDesk) reply(c testdesk.Case) error {
	offers := []string{"T5", "T5", "T9", "T9", "T10 good for 20 days", "T5 due to build, subj to EKG"}
	others := []string{"decline", "PP 1 month", "Need APS", "No capacity"}
	words := oneOf(r, slices.Concat(offers, others)...)
	return r.RecordReply(r.t.Context(), r.Uma, c.At(), c.Answer(oneOf(r, shopped...), words))
}

func (r *randomDesk) decide(c testdesk.Case, file *desk.CaseView) error {
	if file.Live == nil {
		return nil
	}
	choice := desk.Choice{Worksheet: file.Live.Hash()}
	if best := file.Live.Result.Recommendation; best == nil || r.random.IntN(4) == 0 {
		choice.Reason = "At random"
		choice.Terms = termsWith("Alder", 300, file.Face/2)
		record, err := file.Live.Review(choice.Terms, company.Settings{})
		if err != nil {
			return err
		}
		choice.AcceptedLimits = record.BreachCodes
	}
	err := r.Decide(r.t.Context(), r.Uma, c.At(), choice)
	if after := c.View(); err == nil && len(after.Decisions) > len(file.Decisions) {
		keptOnLife := file.Prior.Kept + after.Decision().Retained
		r.allowed[decisionKey(c.Ref, len(after.Decisions))] = max(after.Record.Origin.ScheduleLimit, keptOnLife)
	}
	return err
}

func (r *randomDesk) accept(c testdesk.Case, file *desk.CaseView) error {
	err := c.TryAccept()
	if err != nil {
		if file.State == desk.Decided {
			r.met["acceptance refused"]++
		}
		return err
	}
	r.met["accepted"]++
	for _, cession := range file.Decision().Cessions {
		offer := file.Submission(cession.Reinsurer).Latest()
		require.Equal(r.t, desk.Offer, offer.Kind)
		require.NotContains(r.t, offer.Words, "subj")
		require.GreaterOrEqual(r.t, offer.Expires, file.Act.Today())
		require.Equal(r.t, file.ReplyOf(cession.OfferRef).Rating, offer.Rating)
		require.GreaterOrEqual(r.t, r.confirmed[string(c.Ref)+string(cession.Reinsurer)], file.Face, "the offer is outdated")
	}
	return nil
}

func (r *randomDesk) amend(c testdesk.Case, file *desk.CaseView) error {
	if r.random.IntN(3) > 0 {
		return c.Amend(withFace(file.Face + oneOf[money.Dollars](r, -50_000, 400_000)))
	}
	class := oneOf[library.Class](r, "smoker", "nonsmoker")
	err := c.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.Class = class })
	for _, reinsurer := range shopped {
		if err == nil && class != file.Class {
			r.confirmed[string(c.Ref)+string(reinsurer)] = 0
		}
	}
	return err
}

func (r *randomDesk) reconfirm(c testdesk.Case, file *desk.CaseView) error {
	reinsurer := oneOf(r, shopped...)
	err := r.Reconfirm(r.t.Context(), r.Uma, c.At(), reinsurer)
	if key := string(c.Ref) + string(reinsurer); err == nil {
		r.confirmed[key] = max(r.confirmed[key], file.Face)
	}
	return err
}

func (r *randomDesk) answer(c testdesk.Case, file *desk.CaseView) error {
	r.allowed[decisionKey(c.Ref, file.Retaining().Number)] = file.OpenBreach().Kept
	r.met["answered"]++
	return r.AnswerBreach(r.t.Context(), r.Maria, c.At(), file.OpenBreach().Kept, "It may stand")
}

// forward takes the step that the case's state invites, so that sequences get far.
func (r *randomDesk) forward(c testdesk.Case, file *desk.CaseView) error {
	switch {
	case file.State == desk.AwaitingApproval:
		return r.ResolveOverride(r.t.Context(), r.Maria, c.At(), len(file.Decisions), r.random.IntN(4) > 0, "At random")
	case file.State == desk.Decided:
		return r.accept(c, file)
	case file.State.In(desk.Settled...):
		return markInForce(r.t, c, c.At())
	case !file.State.In(desk.Open...):
		return r.open()
	case len(file.WithStatus(file.Act.Today(), desk.FinalOffer)) == 0:
		return r.reply(c)
	}
	return r.decide(c, file)
}

func (r *randomDesk) command() error {
	if len(r.cases) < 2 || r.random.IntN(14) == 0 {
		return r.open()
	}
	ctx := r.t.Context()
	c := oneOf(r, r.cases[max(0, len(r.cases)-5):]...)
	file := c.View()
	switch r.random.IntN(26) {
	case 0, 1:
		return r.reply(c)
	case 2, 3, 4:
		return r.amend(c, file)
	case 5, 6:
		return r.reconfirm(c, file)
	case 7, 8:
		retained := oneOf[money.Dollars](r, 0, 0, 200_000, 700_000)
		policy := inforce.Policy{Number: fmt.Sprint("H", file.Life.ID), Face: 1_000_000, Retained: retained}
		return r.SaveOutsidePolicy(ctx, r.Uma, file.Life.ID, policy)
	case 9:
		return r.MergeLives(ctx, r.Uma, file.Life.ID, oneOf(r, r.cases[max(0, len(r.cases)-3):]...).View().Life.ID)
	case 10:
		return r.CloseCase(ctx, r.Uma, c.At(), oneOf(r, desk.NotTaken, desk.Lapsed), 0, "")
	case 11:
		return r.Reopen(ctx, r.Uma, c.At(), "At random")
	case 12:
		r.Pass(oneOf(r, day, 25*day))
		return r.RunMaintenance(ctx)
	case 13:
		return r.FollowUp(ctx, r.Uma, c.At(), oneOf(r, shopped...), time.Time{})
	case 14:
		return r.accept(c, file)
	case 15:
		if i := slices.IndexFunc(r.cases, func(c testdesk.Case) bool { return c.View().OpenBreach() != nil }); i >= 0 {
			return r.answer(r.cases[i], r.cases[i].View())
		}
	}
	return r.forward(c, file)
}

func (r *randomDesk) check() {
	var filters []desk.Filter
	for _, tray := range desk.Trays {
		if tray.Steps() != nil {
			filters = append(filters, desk.Filter{Tray: tray})
		}
	}
	queued := map[desk.Ref][]desk.Step{}
	today := must(r.CurrentAct(r.t.Context())).Today()
	for _, listing := range must(r.FindCases(r.t.Context(), r.Uma, filters...)) {
		for _, c := range listing.Cases {
			queued[c.Ref] = append(queued[c.Ref], c.StepIn(listing.Tray, today))
		}
	}
	cases, _, err := r.PageOfCases(r.t.Context(), r.Uma, app.CasePage{Limit: 1000})
	require.NoError(r.t, err)
	byLife := map[int64][]*desk.Case{}
	for _, c := range cases {
		if c.State.In(desk.Open...) {
			require.NotEmpty(r.t, queued[c.Ref], "%s is %s, and in no tray", c.Ref, c.State)
			require.NotEmpty(r.t, queued[c.Ref][0].Words())
		}
		if c.Policy.Number != "" && c.State.In(desk.Open...) {
			require.NotNil(r.t, c.Retaining(), "%s has a policy in force, and no place in its life's retention", c.Ref)
		}
		if c.Retained() > 0 {
			byLife[c.Life.ID] = append(byLife[c.Life.ID], c)
		} else {
			require.NotContains(r.t, queued[c.Ref], desk.StepAnswerBreach)
		}
	}
	for life, retaining := range byLife {
		r.checkRetention(life, retaining, queued)
	}
}

func (r *randomDesk) checkRetention(life int64, retaining []*desk.Case, queued map[desk.Ref][]desk.Step) {
	var kept money.Dollars
	for _, holding := range must(r.LifeView(r.t.Context(), r.Uma, life)).OutsidePolicies {
		kept += holding.Retained
	}
	since := func(c *desk.Case) time.Time { return *cmp.Or(c.Retaining().KeptSince, &c.Retaining().DecidedAt) }
	slices.SortFunc(retaining, func(a, b *desk.Case) int { return since(a).Compare(since(b)) })
	for _, c := range retaining {
		kept += c.Retained()
		allowed := r.allowed[decisionKey(c.Ref, c.Retaining().Number)]
		over := kept > allowed
		require.Equal(r.t, over, slices.Contains(queued[c.Ref], desk.StepAnswerBreach), "%s: %s kept, %s allowed", c.Ref, kept, allowed)
		if over {
			r.met["breach"]++
			require.True(r.t, c.State.In(desk.Accepted, desk.InForce) || c.Retaining().Number == c.Correcting, c.State)
		}
	}
}

func TestNoSequenceOfCommandsLeavesAQuietFault(t *testing.T) {
	met := map[string]int{}
	for seed := range uint64(4) {
		r := &randomDesk{
			Desk: testdesk.New(t), t: t, random: rand.New(rand.NewPCG(seed, 12)),
			confirmed: map[string]money.Dollars{}, allowed: map[string]money.Dollars{}, met: met,
		}
		for step := range 160 {
			err := r.command()
			_, refused := errors.AsType[field.Problems](err)
			_, stale := errors.AsType[*app.Stale](err)
			require.True(t, err == nil || refused || stale, "seed %d, step %d: %v", seed, step, err)
			r.check()
		}
		requireSound(t, r.Desk)
	}
	for _, event := range []string{"accepted", "acceptance refused", "breach", "answered"} {
		assert.Positive(t, met[event], "no sequence met: %s", event)
	}
	t.Log(met)
}
