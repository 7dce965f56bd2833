package inforce_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

const (
	randomHistories = 60
	// historyDays takes whole life past its last cash value, so some lines cannot be priced.
	historyDays = 1700
)

func anyOf[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func randomRating(r *rand.Rand, lives int) pricing.Rating {
	rating := tables(float64(r.IntN(9)))
	if r.IntN(2) == 0 {
		rating.FlatExtras = []pricing.FlatExtra{{PerThousand: 2.75, Years: r.IntN(4)}}
	}
	if lives == 2 {
		return onTwo(rating, randomRating(r, 1))
	}
	return rating
}

// randomPolicy is the same for the same seed. One in four was billed elsewhere at first.
func randomPolicy(t *testing.T, seed uint64) *billed {
	r := rand.New(rand.NewPCG(seed, 1))
	product := anyOf[library.Key](r, "term", "term", "short-term", "whole", "universal", "joint")
	reinsurers := []library.Key{"oak", "ash", "yew"}
	lives := 1
	switch product {
	case "joint":
		lives = 2
		reinsurers = reinsurers[:2]
	case "universal":
		reinsurers = reinsurers[:2]
	}
	r.Shuffle(len(reinsurers), func(i, j int) { reinsurers[i], reinsurers[j] = reinsurers[j], reinsurers[i] })
	var cessions []inforce.CessionTerms
	for _, reinsurer := range reinsurers[:1+r.IntN(len(reinsurers))] {
		cessions = append(cessions, cededTo(reinsurer, money.Dollars(60_000+r.IntN(900_000)), randomRating(r, lives)))
	}
	b := issued(t, product, anyOf(r, "2024-02-29", "2024-12-31", "2023-03-01"), 3_000_001, cessions...)
	if r.IntN(4) == 0 {
		b.BillFrom(b.today + 1)
		b.today++
	}
	b.settle("")
	return b
}

func randomEvent(r *rand.Rand, b *billed, on civil.Date) inforce.Event {
	e := inforce.Event{On: on}
	e.Kind = anyOf(r, inforce.Reduction, inforce.Reduction, inforce.Rerating, inforce.Rerating, inforce.Lapse, inforce.Lapse,
		inforce.Conversion, inforce.Death, inforce.Surrender)
	if len(b.Lives) == 2 && r.IntN(3) == 0 {
		e.Kind = inforce.Death
	}
	if !b.Policy.InForce() {
		e.Kind = anyOf(r, inforce.Reinstatement, inforce.ClaimCosts)
	}
	switch e.Kind {
	case inforce.Reduction:
		e.Face = b.Policy.Face - money.Dollars(1+r.IntN(int(b.Policy.Face)/2))
	case inforce.Rerating:
		e.Ratings = []inforce.CessionRating{{CessionKey: anyOf(r, b.Terms.Cessions...).CessionKey, Rating: randomRating(r, len(b.Lives))}}
	case inforce.Reinstatement:
		e.Approvals = []library.Key{"oak", "ash", "yew"}
	case inforce.Death:
		e.Life = r.IntN(len(b.Lives))
	case inforce.ClaimCosts:
		e.InterestCents = 1 + r.Int64N(1_000_000)
	}
	return e
}

// liveThrough gives a policy random events and accounts, each entered on its own date. Many fall on or beside an anniversary.
func liveThrough(r *rand.Rand, b *billed) (accounts []inforce.Account) {
	end := b.Terms.PolicyDate + historyDays
	for {
		beside := b.Terms.Anniversary(b.Terms.YearOn(b.today+1)) + civil.Date(r.IntN(3)-1)
		b.today = anyOf(r, beside, b.today+civil.Date(1+r.IntN(300)), b.today+civil.Date(1+r.IntN(300)))
		if b.today > end {
			break
		}
		b.settle("")
		accounts = append(accounts, inforce.Account{On: b.today, Cents: r.Int64N(300_000_00)})
		b.Report(accounts[len(accounts)-1])
		if e := randomEvent(r, b, b.today); b.try(e) == nil {
			b.settle(e.Kind)
		}
	}
	b.today = end
	b.settle("")
	return accounts
}

type cessionTotal struct {
	Amounts  inforce.Amounts
	Movement inforce.Movement
}

func totalsOf(lines []inforce.Line) map[inforce.CessionKey]cessionTotal {
	totals := map[inforce.CessionKey]cessionTotal{}
	for _, line := range lines {
		total := totals[line.CessionKey]
		totals[line.CessionKey] = cessionTotal{total.Amounts.Plus(line.Amounts), total.Movement.Plus(line.Movement)}
	}
	return totals
}

// requireExhibitRolls checks a month's close: each opening, with the month's movements, is what the course has in force.
func requireExhibitRolls(b *billed, closed map[inforce.CessionKey]inforce.Movement, seed uint64) {
	month := slices.DeleteFunc(slices.Clone(b.Lines), func(l inforce.Line) bool { return l.Month != b.today.Month() })
	movements := totalsOf(month)
	for _, cession := range b.last.Course.Cessions {
		var inForce inforce.Movement
		if cession.Until == 0 {
			inForce = inforce.Movement{Count: 1, AtRisk: cession.AtRisk(), Ceded: cession.Ceded}
		}
		key := cession.CessionKey
		require.Equal(b.t, inForce, closed[key].Plus(movements[key].Movement), "seed %d, %s", seed, b.today)
		closed[key] = inForce
	}
}

func TestTheTotalDoesNotDependOnWhenEventsAreEnteredAndEachExhibitRolls(t *testing.T) {
	kinds := map[inforce.Kind]bool{}
	outOfOrder := 0
	for seed := range uint64(randomHistories) {
		r := rand.New(rand.NewPCG(seed, 2))
		prompt := randomPolicy(t, seed)
		accounts := liveThrough(r, prompt)
		for _, line := range prompt.Lines {
			kinds[line.Kind] = true
		}

		late := randomPolicy(t, seed)
		waiting := slices.Clone(prompt.Events)
		r.Shuffle(len(accounts), func(i, j int) { accounts[i], accounts[j] = accounts[j], accounts[i] })
		closed := map[inforce.CessionKey]inforce.Movement{}
		for late.today < prompt.today {
			requireExhibitRolls(late, closed, seed)
			late.today = min(prompt.today, late.today.AddMonths(1+r.IntN(5)))
			waiting = slices.DeleteFunc(waiting, func(e inforce.Event) bool { return r.IntN(3) == 0 && late.try(e) == nil })
			accounts = slices.DeleteFunc(accounts, func(account inforce.Account) bool {
				arrives := late.today == prompt.today || account.On <= late.today && r.IntN(3) == 0
				if arrives {
					late.Report(account)
				}
				return arrives
			})
			late.settle("")
		}
		waiting = slices.DeleteFunc(waiting, func(e inforce.Event) bool { return late.try(e) == nil })
		if len(waiting) > 0 { // such as a lapse and its reinstatement, before a later ending that is on record
			reverseAll(late)
			for _, e := range prompt.Events {
				late.enter(e)
			}
		} else if !slices.IsSortedFunc(late.Events, func(x, y inforce.Event) int { return int(x.On - y.On) }) {
			outOfOrder++
		}
		late.settle("")
		require.Equal(t, totalsOf(prompt.Lines), totalsOf(late.Lines), "seed %d", seed)
		require.True(t, prompt.Policy.SameAs(&late.Policy), "seed %d", seed)
		require.Equal(t, prompt.last.Unpriced, late.last.Unpriced, "seed %d", seed)
	}
	assert.Len(t, kinds, len(inforce.LineKinds)-1, "every kind of line but a correction")
	assert.Greater(t, outOfOrder, randomHistories/10)
}

func reverseAll(b *billed) {
	for _, e := range slices.Backward(b.Events.Standing()) {
		b.enter(reversalOf(e.Number))
	}
}

func TestAnEventAndItsReversalNetToZero(t *testing.T) {
	pairs := 0
	for seed := range uint64(randomHistories / 2) {
		r := rand.New(rand.NewPCG(seed, 3))
		b := randomPolicy(t, seed)
		liveThrough(r, b)
		before := totalsOf(b.Lines)
		for range 6 {
			if b.try(randomEvent(r, b, b.today-civil.Date(r.IntN(historyDays)))) != nil {
				continue
			}
			pairs++
			b.settle("")
			b.enter(reversalOf(len(b.Events)))
			require.Equal(t, before, totalsOf(b.Lines), "seed %d", seed)
		}

		reverseAll(b)
		quiet := randomPolicy(t, seed)
		quiet.Accounts = b.Accounts
		quiet.today = b.today
		quiet.settle("")
		require.Equal(t, totalsOf(quiet.Lines), totalsOf(b.Lines), "seed %d", seed)
		require.True(t, quiet.Policy.SameAs(&b.Policy), "seed %d", seed)
	}
	assert.Greater(t, pairs, randomHistories/3)
}
