package activity_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
)

func version(key library.Key, item library.Item) *library.Version {
	return &library.Version{Ref: library.Ref{Kind: item.Kind(), Key: key}, Item: item}
}

// byYear is a table of rates per 1,000 by policy year, at any age. The last runs on.
func byYear(perThousand ...float64) *library.Table {
	table := &library.Table{Description: ratetable.Description{Unit: ratetable.PerThousand}}
	for year := 1; year <= 40; year++ {
		table.Rates.ByYear = append(table.Rates.ByYear, ratetable.Rate{Value: pricing.Series(perThousand).At(year), Given: true})
	}
	return table
}

// plainProduct has no interest, tax, expenses, lapses or reserves, so that its profit can be worked out by hand.
func plainProduct(class library.Class, years int) *library.Product {
	return &library.Product{
		Name:         "Plain Term",
		Plan:         library.LevelTerm,
		TermYears:    years,
		Years:        years,
		IssueAges:    library.Band{To: new(80)},
		Economics:    pricing.Economics{Interest: pricing.Series{0}},
		ExtraPremium: library.ExtraPremium{Method: library.ExtraPercentPerTable, PercentPerTable: 25},
		Classes: []library.ProductClass{
			{Sex: library.Male, Class: class, Mortality: "deaths", Premiums: "premiums", CashValues: "cash", Reserves: "none"},
		},
	}
}

func plainTreaty(rates library.Key) *library.Treaty {
	return &library.Treaty{
		AtRisk:       pricing.Proportional,
		DaysToAccept: 30,
		DaysToPlace:  30,
		Rating:       library.RatingTerms{Method: library.RatePercentPerTable, PercentPerTable: 25, CapPerThousand: 1000},
		FlatExtra:    library.Allowances{TemporaryYears: 5, TemporaryFirst: 10},
		Rates:        []library.TreatyRates{{Table: rates}},
	}
}

// plainLibrary sells one year's cover at 5 per 1,000, on a life whose standard mortality is 2. Elm charges that, and
// Alder 4 with a fee of $20. The insurer keeps up to $200,000, and wants a margin of 10%.
func plainLibrary() *library.Library {
	rules := &library.PlacementRules{Rules: placement.WorksheetDefaults()}
	rules.Goals = []placement.Goal{{Margin: new(0.1)}}
	rules.IssueRatings = []float64{100, 150, 200}
	rules.Commission = placement.KeepCommission
	rules.RetentionChoice = placement.Most
	alder := plainTreaty("dear")
	alder.Fee = 20
	return library.On(1, []*library.Version{
		version("term", plainProduct("nonsmoker", 1)),
		version("deaths", byYear(2)),
		version("dear", byYear(4)),
		version("premiums", byYear(5)),
		version("cash", byYear(0)),
		version("none", byYear(0)),
		version("alder", alder),
		version("elm", plainTreaty("deaths")),
		version(library.SoleKey, rules),
		version(library.SoleKey, &library.Retention{Limits: []library.LimitRow{{UpToTables: 99, Amount: new(money.Dollars(200_000))}}}),
	})
}

func tables(count float64) pricing.Rating { return pricing.Rating{Percent: 100 + 25*count} }

// bookedCase gives a case the desk's own commands, and holds what they book as the database would.
type bookedCase struct {
	*desk.Case
	t         *testing.T
	act       desk.Act
	library   *library.Library
	decisions map[int]*desk.RecordedDecision
	rows      []activity.Booked
	// last is what the latest command booked.
	last activity.Change
}

// openCase opens one on a man, on Monday 2 March 2026.
func openCase(t *testing.T, lib *library.Library, age int, terms desk.Terms) *bookedCase {
	uma := access.Person{ID: 2, Name: "Uma"}
	act := desk.Act{By: uma, At: time.Date(2026, time.March, 2, 12, 0, 0, 0, time.UTC), Settings: company.Settings{TimeZone: "UTC"}}
	terms.AppliedOn = act.Today()
	terms.PolicyDate = act.Today()
	life := desk.Life{Name: "Sam Sample", Birth: act.Today().AddMonths(-12 * age), Sex: library.Male}
	c := &bookedCase{t: t, act: act, library: lib, decisions: map[int]*desk.RecordedDecision{}}
	c.Case = desk.NewCase(act, "FAC-2026-0001", life, nil, terms, uma)
	c.book(activity.Before{})
	return c
}

// plainCase is for $1,000,000 at Table 4.
func plainCase(t *testing.T) *bookedCase {
	terms := desk.Terms{Product: "term", Class: "nonsmoker", Face: 1_000_000, OwnRating: new(tables(4)), Agent: "North"}
	return openCase(t, plainLibrary(), 45, terms)
}

func (c *bookedCase) book(before activity.Before) {
	var err error
	c.last, err = activity.Between(before, c.Case, activity.Sources{
		Act:      c.act,
		Library:  c.library,
		Decision: func(number int) (*desk.RecordedDecision, error) { return c.decisions[number], nil },
		Booked:   c.rowsOf,
	})
	require.NoError(c.t, err)
	for _, row := range c.last.Rows {
		c.rows = append(c.rows, activity.Booked{Row: row})
	}
}

func (c *bookedCase) rowsOf(kinds ...activity.Kind) ([]activity.Booked, error) {
	otherKind := func(row activity.Booked) bool { return !slices.Contains(kinds, row.Kind) }
	return slices.DeleteFunc(slices.Clone(c.rows), otherKind), nil
}

func (c *bookedCase) do(command func() error) *bookedCase {
	c.t.Helper()
	before := activity.Of(c.Case)
	require.NoError(c.t, command())
	c.book(before)
	return c
}

func (c *bookedCase) wait(days int) *bookedCase {
	c.act.At = c.act.At.AddDate(0, 0, days)
	return c
}

func (c *bookedCase) shop(keys ...library.Key) *bookedCase {
	var reinsurers []library.Reinsurer
	for _, key := range keys {
		reinsurers = append(reinsurers, library.Reinsurer{Key: key, Name: string(key)})
	}
	return c.do(func() error { return c.Shop(c.act, c.library, reinsurers, time.Time{}) })
}

func (c *bookedCase) reply(reinsurer library.Key, reply desk.Reply) *bookedCase {
	incoming := desk.Incoming{Reinsurer: reinsurer, Reply: reply, Reconfirms: true}
	return c.do(func() error { return c.RecordReply(c.act, c.Revision, c.library, incoming) })
}

func (c *bookedCase) offer(reinsurer library.Key, rating pricing.Rating) *bookedCase {
	return c.reply(reinsurer, desk.Reply{Quote: desk.Quote{Kind: desk.Offer, Rating: rating}})
}

// decide takes some terms whatever limits they break, or with none the recommendation.
func (c *bookedCase) decide(terms *placement.Terms) *bookedCase {
	priced, err := c.Price(c.library, c.act.Today(), desk.Prior{})
	require.NoError(c.t, err)
	require.Empty(c.t, priced.Origin.Unpriced)
	record, err := priced.Review(terms, c.act.Settings)
	require.NoError(c.t, err)
	c.decisions[len(c.Decisions)+1] = &desk.RecordedDecision{Record: record, Pricing: priced}
	choice := desk.Choice{Worksheet: priced.Hash(), Terms: terms, Reason: "A reason", AcceptedLimits: record.BreachCodes}
	return c.do(func() error { return c.Decide(c.act, priced, choice) })
}

func (c *bookedCase) accept() *bookedCase {
	return c.do(func() error { return c.Accept(c.act, c.library, len(c.Decisions), c.act.Today(), nil) })
}

func (c *bookedCase) putInForce(references ...string) *bookedCase {
	details := desk.IssueDetails{Number: "P-1", IssuedOn: c.act.Today(), References: references}
	return c.do(func() error { return c.PutInForce(c.act, c.Revision, len(c.Decisions), details, nil) })
}

func (c *bookedCase) end(outcome desk.State) *bookedCase {
	return c.do(func() error { return c.Close(c.act, outcome, c.act.Today(), "") })
}

func (c *bookedCase) reopen() *bookedCase {
	before := activity.Of(c.Case).Reopened()
	require.NoError(c.t, c.Reopen(c.act, c.Revision, "A reason"))
	c.book(before)
	return c
}

// booked names each row of the latest command by its kind, and its reinsurer or state.
func (c *bookedCase) booked() (names []string) {
	for _, row := range c.last.Rows {
		names = append(names, strings.TrimSpace(string(row.Kind)+" "+string(row.Reinsurer)+string(row.State)))
	}
	return names
}

// row finds one that the latest command booked.
func (c *bookedCase) row(name string) activity.Row {
	c.t.Helper()
	require.Contains(c.t, c.booked(), name)
	return c.last.Rows[slices.Index(c.booked(), name)]
}
