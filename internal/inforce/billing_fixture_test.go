package inforce_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// roundRates is a library whose figures can be followed by hand. The plans with an account have no charges and no interest, and are
// funded to 500 per 1,000 at 50. So from 40 the account grows by 50 a year.
var roundRates = `
format = 1
effective = 2020-01-01
reinsurer = [{ key = "oak", name = "Oak Sample Re" }, { key = "ash", name = "Ash Sample Re" }, { key = "yew", name = "Yew Sample Re" }]
` +
	tableByAge("rates", "reinsurance_rates", "2, 2.4, 3, 3.6, 4.2, 5, 6, 7, 8, 9") +
	tableByAge("premiums", "premiums", "10, 11, 12") +
	tableByAge("deaths", "mortality", strings.Repeat("2, ", 60)+"1000") +
	tableByAge("charges", "cost_of_insurance", strings.Repeat("0, ", 60)+"0") +
	cashValues("10, 30, 60, 100") +
	fixedPremiumPlan("term", `plan = "level_term"`+"\nterm_years = 20", "") +
	fixedPremiumPlan("short-term", `plan = "level_term"`+"\nterm_years = 2", "") +
	fixedPremiumPlan("whole", `plan = "whole_life"`, `, cash_values = "cash-values"`) +
	accountPlan("universal", "universal_life") +
	accountPlan("joint", "last_survivor") + `
[[treaty]]
reinsurer = "oak"
fee = 15
rates = [{ table = "rates" }]
flat_extra = { temporary_first_percent = 10, temporary_renewal_percent = 10, permanent_first_percent = 10, permanent_renewal_percent = 10 }
last_survivor = { first_year = "charged" }

[[treaty]]
reinsurer = "ash"
premium_tax_refunded = true
rates = [{ table = "rates" }]
pay = [{ years = { to = 1 }, percent = 0 }, { years = { from = 2 }, percent = 90 }]
last_survivor = { first_year = "free" }
in_force = { reduction = "reinsurance_first", trivial_amount = 50_000, ends_on_conversion = true, refunds_at_death = true }

[[treaty]]
reinsurer = "yew"
form = "coinsurance"
premium_tax_refunded = true
allowance = [{ years = { to = 1 }, percent = 100 }, { years = { from = 2 }, percent = 20 }]
flat_extra = { temporary_first_percent = 10, temporary_renewal_percent = 10 }
`

func tableByAge(key, content, fromForty string) string {
	return fmt.Sprintf(`
[[table]]
key = %q
name = %[1]q
content = %q
unit = "per_thousand"
age_basis = "nearest_birthday"
rates = { ultimate = { from_age = 40, by_age = [%s] } }
`, key, content, fromForty)
}

func cashValues(byYear string) string {
	return fmt.Sprintf(`
[[table]]
key = "cash-values"
name = "Cash values"
content = "cash_values"
unit = "per_thousand"
rates = { by_year = [%s] }
`, byYear)
}

func fixedPremiumPlan(key, plan, tables string) string {
	return fmt.Sprintf(`
[[product]]
key = %q
name = %[1]q
%s
years = 2
issue_ages = { from = 40, to = 42 }
interest = 0.05
premium_tax = 0.02
valuation = { interest = 0.04 }
extra_premium = { method = "percent_per_table", percent_per_table = 25 }
class = [{ sex = "male", class = "nonsmoker", mortality = "deaths", valuation_table = "deaths", premiums = "premiums"%s }]
`, key, plan, tables)
}

func accountPlan(key, plan string) string {
	return fmt.Sprintf(`
[[product]]
key = %q
name = %[1]q
plan = %q
years = 2
issue_ages = { from = 40, to = 42 }
interest = 0.05
premium_tax = 0.02
universal_life = { charges_per = "year", credited = 0, funded_to_age = 50, final_account = 500 }
class = [{ sex = "male", class = "nonsmoker", mortality = "deaths", charges = "charges" }]
`, key, plan)
}

func entriesOf(text string) ([]library.Entry, error) {
	contents, err := libraryfile.Read(fstest.MapFS{libraryfile.Name: {Data: []byte(text)}}, libraryfile.Name)
	if err != nil {
		return nil, err
	}
	return contents.Entries, nil
}

var readRoundRates = sync.OnceValues(func() ([]library.Entry, error) { return entriesOf(roundRates) })

func iso(text string) civil.Date {
	moment, err := time.Parse(time.DateOnly, text)
	if err != nil {
		panic(err)
	}
	return civil.Of(moment)
}

func tables(count float64, flatExtras ...pricing.FlatExtra) pricing.Rating {
	return pricing.Rating{Percent: 100 + 25*count, FlatExtras: flatExtras, Class: "nonsmoker"}
}

func onTwo(first, second pricing.Rating) pricing.Rating {
	first.Second = &second
	return first
}

func facultative(reinsurer library.Key) inforce.CessionKey {
	return inforce.CessionKey{Reinsurer: reinsurer}
}

func cededTo(reinsurer library.Key, ceded money.Dollars, rating pricing.Rating) inforce.CessionTerms {
	return inforce.CessionTerms{CessionKey: facultative(reinsurer), Treaty: reinsurer, Ceded: ceded, Rating: rating}
}

// billed is a policy with a clock. Each step books what is then due, as a command does, and gives those lines.
type billed struct {
	*inforce.Record
	t     *testing.T
	today civil.Date
	last  *inforce.Reckoning
}

// issued is a policy on a man of 40, and on the joint plan one of 42 too. The customer has Table 1, which no reinsurer is billed on.
func issued(t *testing.T, product library.Key, date string, face money.Dollars, cessions ...inforce.CessionTerms) *billed {
	t.Helper()
	risk := library.Risk{Product: product, Sex: library.Male, Class: "nonsmoker", Age: library.Age{Nearest: 40, Last: 40}, Face: face}
	terms := &inforce.Terms{PolicyDate: iso(date), Risk: risk, IssueRating: tables(1), Retained: face, Cessions: cessions}
	b := &billed{t: t, today: terms.PolicyDate, Record: &inforce.Record{Terms: terms}}
	b.Policy = inforce.Policy{ID: 1, Number: "P-1", IssuedOn: terms.PolicyDate, Face: face}
	b.Lives = []inforce.Life{{ID: 1, Name: "Pat Sample", Birth: terms.Anniversary(-40), Sex: library.Male}}
	if product == "joint" {
		terms.Risk.Second = &library.Insured{Sex: library.Male, Class: "nonsmoker", Age: library.Age{Nearest: 42, Last: 42}}
		terms.IssueRating = onTwo(tables(1), tables(1))
		b.Lives = append(b.Lives, inforce.Life{ID: 2, Name: "Sam Sample", Birth: terms.Anniversary(-42), Sex: library.Male})
	}
	entries, err := readRoundRates()
	require.NoError(t, err)
	b.approve(entries...)
	var treaties []library.Key
	for _, c := range cessions {
		terms.Retained -= c.Ceded
		treaties = append(treaties, c.Treaty)
		b.Policy.Cessions = append(b.Policy.Cessions, inforce.Cession{Reinsurer: c.Reinsurer, Ceded: c.Ceded, From: terms.PolicyDate})
	}
	terms.Versions = b.Catalogue.On(b.today).Pins(product, treaties...)
	return b
}

func (b *billed) approve(entries ...library.Entry) {
	for _, entry := range entries {
		kind := entry.Item.Kind()
		ref := library.Ref{ID: int64(len(b.Catalogue) + 1), Kind: kind, Key: entry.Key, Number: len(b.Catalogue.Of(kind, entry.Key)) + 1}
		b.Catalogue = append(b.Catalogue, &library.Version{
			Ref: ref, Effective: entry.Effective, Status: library.Approved, Item: entry.Item,
		})
	}
	slices.SortStableFunc(b.Catalogue, func(x, y *library.Version) int { return int(x.Effective - y.Effective) })
}

func (b *billed) approveTable(effective, table string) {
	entries, err := entriesOf("format = 1\neffective = " + effective + table)
	require.NoError(b.t, err)
	b.approve(entries...)
}

// approveTreaty makes a new version from the one that the policy was accepted on.
func (b *billed) approveTreaty(key library.Key, effective string, change func(*library.Treaty)) {
	treaty := *b.Library().TreatyByKey(key)
	change(&treaty)
	b.approve(library.Entry{Key: key, Effective: iso(effective), Item: &treaty})
}

// settle also checks that a second look finds nothing more to book.
func (b *billed) settle(cause inforce.Kind) []inforce.Line {
	b.t.Helper()
	var err error
	b.last, err = b.Reconcile(b.today, cause)
	require.NoError(b.t, err)
	for _, line := range b.last.Lines {
		line.Month = b.today.Month()
		b.Lines = append(b.Lines, line)
	}
	b.Follow(b.last.Course)
	again, err := b.Reconcile(b.today, "")
	require.NoError(b.t, err)
	require.Empty(b.t, again.Lines, "reconciling twice")
	return b.last.Lines
}

func (b *billed) reach(date string) []inforce.Line {
	b.t.Helper()
	b.today = iso(date)
	return b.settle("")
}

func (b *billed) try(e inforce.Event) error {
	e.EnteredOn = b.today
	_, err := b.Enter(e)
	return err
}

func (b *billed) enter(e inforce.Event) []inforce.Line {
	b.t.Helper()
	require.NoError(b.t, b.try(e))
	return b.settle(e.Kind)
}

// onTime enters an event on its own date, before that day's renewals are raised.
func (b *billed) onTime(e inforce.Event) []inforce.Line {
	b.t.Helper()
	b.today = max(b.today, e.On-1)
	b.settle("")
	b.today = e.On
	return b.enter(e)
}

func happened(kind inforce.Kind, date string) inforce.Event {
	return inforce.Event{Kind: kind, On: iso(date)}
}

func detailed(kind inforce.Kind, date string, details inforce.Details) inforce.Event {
	return inforce.Event{Kind: kind, On: iso(date), Details: details}
}

func reducedTo(face money.Dollars, date string) inforce.Event {
	return detailed(inforce.Reduction, date, inforce.Details{Face: face})
}

func rerated(reinsurer library.Key, rating pricing.Rating, date string) inforce.Event {
	ratings := []inforce.CessionRating{{CessionKey: facultative(reinsurer), Rating: rating}}
	return detailed(inforce.Rerating, date, inforce.Details{Ratings: ratings})
}

func reversalOf(number int) inforce.Event {
	return inforce.Event{Kind: inforce.Reversal, Details: inforce.Details{Reverses: number}, Private: inforce.Private{Note: "A mistake"}}
}

// dollars is a line's parts before rounding, as a treaty's reader would work them out. The last three of them are given back.
type dollars struct{ standard, table, flat, fee, allowance, tax, benefit float64 }

func (d dollars) less(other dollars) dollars {
	return dollars{
		standard: d.standard - other.standard, table: d.table - other.table, flat: d.flat - other.flat,
		allowance: d.allowance - other.allowance, tax: d.tax - other.tax,
	}
}

// refunded is the unearned share, which leaves the fee out.
func (d dollars) refunded(days, yearDays float64) dollars {
	share := -days / yearDays
	return dollars{
		standard: d.standard * share, table: d.table * share, flat: d.flat * share, allowance: d.allowance * share, tax: d.tax * share,
	}
}

func (d dollars) paying(benefit float64) dollars {
	d.benefit = benefit
	return d
}

func (d dollars) amounts() inforce.Amounts {
	cents := func(amount float64) int64 {
		return int64(math.Copysign(math.Floor(math.Abs(amount)*100+0.500001), amount))
	}
	return inforce.Amounts{
		StandardCents: cents(d.standard), TableExtraCents: cents(d.table), FlatExtraCents: cents(d.flat), FeeCents: cents(d.fee),
		AllowanceCents: -cents(d.allowance), PremiumTaxCents: -cents(d.tax), BenefitCents: -cents(d.benefit),
	}
}

// oakYear and ashYear are those treaties' premiums, from the thousands at risk and the table's rate. Ash's first year is free.
func oakYear(thousands, rate, tables, flatExtra float64) dollars {
	standard := thousands * rate
	return dollars{
		standard: standard, table: standard * tables / 4, flat: thousands * flatExtra, allowance: thousands * flatExtra / 10, fee: 15,
	}
}

func ashYear(thousands, rate, tables float64) dollars {
	standard := thousands * rate * 0.9
	return dollars{standard: standard, table: standard * tables / 4, tax: 0.02 * standard * (1 + tables/4)}
}

// booking is what a test expects of a line.
type booking struct {
	Kind      inforce.Kind
	Reinsurer library.Key
	Reversal  bool
	Unpriced  bool
	inforce.Amounts
}

func booked(kind inforce.Kind, reinsurer library.Key, parts dollars) booking {
	return booking{Kind: kind, Reinsurer: reinsurer, Amounts: parts.amounts()}
}

func takenBack(kind inforce.Kind, reinsurer library.Key, parts dollars) booking {
	return booking{Kind: kind, Reinsurer: reinsurer, Reversal: true, Amounts: parts.amounts().Negated()}
}

func unpriced(kind inforce.Kind, reinsurer library.Key) booking {
	return booking{Kind: kind, Reinsurer: reinsurer, Unpriced: true}
}

func (b *billed) expect(lines []inforce.Line, want ...booking) {
	b.t.Helper()
	var got []booking
	for _, l := range lines {
		got = append(got, booking{Kind: l.Kind, Reinsurer: l.Reinsurer, Reversal: l.Reversal, Unpriced: l.Unpriced(), Amounts: l.Amounts})
	}
	assert.Equal(b.t, want, got)
}

// held is the policy exhibit's closing figure: the sum of all that has been booked.
func (b *billed) held() (sum inforce.Movement) {
	for _, line := range b.Lines {
		sum = sum.Plus(line.Movement)
	}
	return sum
}
