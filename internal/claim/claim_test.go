package claim

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// dead has a policy of 1 March 2025 that is split between two treaties, of which only Elm's has a clause on consulting.
func dead(t *testing.T, clauses library.InForceClauses, events ...inforce.Event) *Claim {
	treaty := func(id int64, key library.Key, clauses library.InForceClauses) *library.Version {
		ref := library.Ref{ID: id, Kind: library.KindTreaty, Key: key}
		return &library.Version{Ref: ref, Status: library.Approved, Item: &library.Treaty{InForce: clauses}}
	}
	cession := func(key library.Key, ceded money.Dollars) inforce.CessionTerms {
		rating := pricing.Rating{Percent: 200}
		return inforce.CessionTerms{CessionKey: inforce.CessionKey{Reinsurer: key}, Treaty: key, Ceded: ceded, Rating: rating}
	}
	r := &inforce.Record{
		Lives:     []inforce.Life{{Name: "Kit Example", Birth: civil.On(1980, time.May, 1)}},
		Catalogue: library.Catalogue{treaty(1, "elm", clauses), treaty(2, "birch", library.InForceClauses{})},
		Terms: &inforce.Terms{
			PolicyDate: civil.On(2025, time.March, 1), Risk: library.Risk{Face: 2_000_000}, Versions: []int64{1, 2}, Retained: 500_000,
			Cessions: []inforce.CessionTerms{cession("elm", 1_000_000), cession("birch", 500_000)},
		},
	}
	for i, e := range events {
		e.Number = i + 1
		r.Events = append(r.Events, e)
	}
	c, err := Of(r, nil, civil.On(2031, time.January, 1))
	require.NoError(t, err)
	return c
}

func TestWhomToConsult(t *testing.T) {
	event := func(kind inforce.Kind, year int, month time.Month, day int) inforce.Event {
		return inforce.Event{Kind: kind, On: civil.On(year, month, day)}
	}
	duties := func(c *Claim) []Duty { return []Duty{c.Share("elm").Contest.Duty, c.Share("birch").Contest.Duty} }
	consult := library.InForceClauses{Consult: true, ConsultAbove: 999_999}
	lastDay := event(inforce.Death, 2027, time.February, 28)
	dayAfter := event(inforce.Death, 2027, time.March, 1)

	c := dead(t, consult, lastDay)
	assert.Equal(t, []Duty{MustConsult, TreatySilent}, duties(c))
	assert.Equal(t, []string{
		"Do not pay yet: the death is contestable, and you must first consult elm.",
		"The treaty with elm requires you to consult it before you pay. " +
			"Its contestable period runs from the issue on 1 Mar 2025 to 28 Feb 2027.",
		"The treaty with birch says nothing of consulting it before you pay. " +
			"Its contestable period runs from the issue on 1 Mar 2025 to 28 Feb 2027.",
	}, c.Cautions())
	assert.Contains(t, c.Notice(c.Share("elm"), "Sample Life"), "Our treaty has us consult you")
	assert.NotContains(t, c.Notice(c.Share("birch"), "Sample Life"), "elm")
	assert.NotContains(t, c.Notice(c.Share("birch"), "Sample Life"), "$1,000,000")

	costs := event(inforce.ClaimCosts, 2027, time.March, 10)
	costs.InterestCents = 100
	paid := dead(t, consult, lastDay, costs)
	assert.Contains(t, paid.Cautions()[0], "a payment was made on 10 Mar 2027 with no consultation on record")
	paid.Share("elm").ConsultedOn = costs.On + 1
	assert.Contains(t, paid.Cautions()[0], "That was after the payment on 10 Mar 2027")
	paid.Share("elm").ConsultedOn = costs.On
	assert.NotContains(t, paid.Cautions()[0], "after the payment")

	assert.Empty(t, dead(t, consult, dayAfter).Cautions())
	assert.Equal(t, BelowThreshold, duties(dead(t, library.InForceClauses{Consult: true, ConsultAbove: 1_000_000}, lastDay))[0])
	longer := library.InForceClauses{Consult: true, ContestableMonths: 36}
	assert.Equal(t, []Duty{MustConsult, NotContestable}, duties(dead(t, longer, dayAfter)))

	lapse := event(inforce.Lapse, 2028, time.January, 1)
	c = dead(t, consult, lapse, event(inforce.Reinstatement, 2028, time.June, 1), event(inforce.Death, 2030, time.May, 31))
	assert.Equal(t, []Duty{MustConsult, TreatySilent}, duties(c))
	assert.Contains(t, c.Cautions()[1], "from the reinstatement on 1 Jun 2028 to 31 May 2030")
}

func TestOpenClaimsAreAgedFromTheDeath(t *testing.T) {
	var open []Open
	for i, days := range []int{91, 90, 61, 60, 31, 30} {
		open = append(open, Open{Share: &Share{Owed: Owed{BenefitCents: 100 << i}}, Days: days})
	}
	open = append(open, Open{Share: &Share{ReceivedCents: 700, WrittenOffCents: 300}})
	var total []string
	for _, cell := range ByAge(open).Total {
		total = append(total, cell.String())
	}
	assert.Equal(t, []string{"All", "7", "$32.00", "$24.00", "$6.00", "$1.00", "$63.00", "$7.00"}, total)
}
