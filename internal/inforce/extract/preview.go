package extract

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
)

// Preview is what an extract would do.
type Preview struct {
	// Latest is the as-of date of the newest extract booked, or none.
	AsOf, Latest civil.Date
	Rows         int
	Steps        []Step
	// Implied has the steps that have events, for a person to read.
	Implied []Implied
	Amounts []Amount
	// Unknown has the rows of policies that the desk does not have, and Faulty all others with a problem.
	Unknown, Faulty []Problem
	// Missing are in force, and have no row. Unmatched can have none, since their numbers have been erased.
	Missing, Unmatched []Absent
}

// Implied is a step with its policy's number, its net on the statements, and how its row was read.
type Implied struct {
	Step
	Number   string
	NetCents int64
	Notes    []string
}

// Absent is a policy with no row.
type Absent struct {
	Policy int64
	Number string
}

// Amount is what an extract adds to one reinsurer's statement. What is owed to the reinsurer is positive.
type Amount struct {
	Reinsurer    library.Key `json:"reinsurer"`
	PremiumCents int64       `json:"premium_cents"`
	ClaimCents   int64       `json:"claim_cents"`
}

// NetCents is the sum of the two.
func (a Amount) NetCents() int64 { return a.PremiumCents + a.ClaimCents }

func addAmount(amounts []Amount, reinsurer library.Key, added inforce.Amounts) []Amount {
	return sumInto(amounts, Amount{Reinsurer: reinsurer, PremiumCents: added.PremiumCents(), ClaimCents: added.ClaimCents()})
}

// sumInto keeps the amounts in the order of their reinsurers.
func sumInto(amounts []Amount, added Amount) []Amount {
	i, found := slices.BinarySearchFunc(amounts, added, func(a, b Amount) int { return cmp.Compare(a.Reinsurer, b.Reinsurer) })
	if !found {
		return slices.Insert(amounts, i, added)
	}
	amounts[i].PremiumCents += added.PremiumCents
	amounts[i].ClaimCents += added.ClaimCents
	return amounts
}

func (p *Preview) add(t *trial, amounts []Amount) {
	p.Steps = append(p.Steps, t.step)
	implied := Implied{Step: t.step, Number: t.was.Policy.Number, Notes: t.row.reading().Notes}
	for _, change := range t.step.Changes {
		if change.On < p.AsOf.AddMonths(-12) {
			note := change.On.String() + " is more than a year before the extract. Check the year."
			implied.Notes = append(slices.Clip(implied.Notes), note)
		}
	}
	for _, amount := range amounts {
		p.Amounts = sumInto(p.Amounts, amount)
		implied.NetCents += amount.NetCents()
	}
	if len(t.step.Changes) > 0 {
		p.Implied = append(p.Implied, implied)
	}
}

// Counts sums an extract up.
type Counts struct {
	Rows     int `json:"rows"`
	Events   int `json:"events"`
	Accounts int `json:"accounts"`
	Unknown  int `json:"unknown_rows"`
	Faulty   int `json:"faulty_rows"`
	Missing  int `json:"missing_policies"`
}

// Counts sums the preview up.
func (p *Preview) Counts() Counts {
	counts := Counts{Rows: p.Rows, Unknown: len(p.Unknown), Faulty: len(p.Faulty), Missing: len(p.Missing)}
	for _, step := range p.Steps {
		counts.Events += len(step.Changes)
		if step.AccountCents != nil {
			counts.Accounts++
		}
	}
	return counts
}

// LeftOut says in sentences what was not booked.
func (c Counts) LeftOut() []string {
	var sentences []string
	if c.Unknown > 0 {
		sentences = append(sentences, "Left out as unknown to the desk: "+prose.Count(c.Unknown, "row")+".")
	}
	if c.Faulty > 0 {
		sentences = append(sentences, "Left out for a problem: "+prose.Count(c.Faulty, "row")+".")
	}
	if c.Missing > 0 {
		sentences = append(sentences, "Missing from the extract, and kept in force: "+countPolicies(c.Missing)+".")
	}
	return sentences
}

func countPolicies(n int) string {
	if n == 1 {
		return "1 policy"
	}
	return money.Grouped(float64(n), 0) + " policies"
}

// IsNew says whether booking would leave any record. An extract that implies nothing still does, if it is the newest.
func (p *Preview) IsNew() bool { return len(p.Steps) > 0 || p.AsOf > p.Latest }

// Token changes whenever anything that the preview shows does.
func (p *Preview) Token() string {
	sum := sha256.New()
	write := func(text string) { sum.Write([]byte(text)) }
	write(fmt.Sprintln(p.AsOf, p.Latest, p.Rows, p.Amounts))
	for _, step := range p.Steps {
		write(fmt.Sprintln(step.Policy, step.Row, step.Changes, step.Seen))
		if step.AccountCents != nil {
			write(fmt.Sprintln(*step.AccountCents))
		}
	}
	for _, problem := range slices.Concat(p.Unknown, p.Faulty) {
		write(fmt.Sprintln(problem.Row, problem.Policy, problem.Cause))
	}
	for _, absent := range p.Missing {
		write(fmt.Sprintln(absent.Policy))
	}
	return fmt.Sprintf("%x", sum.Sum(nil)[:16])
}

// Question is something that a person must agree to before an extract is booked.
type Question string

// The questions.
const (
	LeaveOutUnknown Question = "unknown_rows"
	LeaveOutFaulty  Question = "faulty_rows"
	KeepMissing     Question = "missing_policies"
	BookOlder       Question = "older"
)

// Questions lists them all.
var Questions = []Question{BookOlder, LeaveOutFaulty, LeaveOutUnknown, KeepMissing}

// Questions lists those that the preview raises.
func (p *Preview) Questions() []Question {
	var questions []Question
	if p.AsOf < p.Latest {
		questions = append(questions, BookOlder)
	}
	if len(p.Faulty) > 0 {
		questions = append(questions, LeaveOutFaulty)
	}
	if len(p.Unknown) > 0 {
		questions = append(questions, LeaveOutUnknown)
	}
	if len(p.Missing) > 0 {
		questions = append(questions, KeepMissing)
	}
	return questions
}

// Asks words what the answer yes agrees to.
func (p *Preview) Asks(question Question) string {
	switch question {
	case BookOlder:
		return fmt.Sprintf("Book it, though it is older than the extract of %s", p.Latest)
	case LeaveOutFaulty:
		return "Leave out " + prose.Count(len(p.Faulty), "row") + " with a problem"
	case LeaveOutUnknown:
		return "Leave out " + prose.Count(len(p.Unknown), "row") + " that the desk has no policy for"
	}
	return "Keep in force " + countPolicies(len(p.Missing)) + " that the extract does not list"
}

// Decision is a person's, on a preview.
type Decision struct {
	// Token is that of the preview which was seen. With none, whatever the extract now implies is booked.
	Token  string
	Accept []Question
}

// ErrChanged refuses a decision on a preview that no longer holds.
var ErrChanged = field.Refuse("", "Nothing was booked, because the desk or the extract has changed since the preview. Check it again.")

// Check refuses a decision that leaves a question open. Faulty rows may only be left out by someone who has seen them listed.
func (p *Preview) Check(decision Decision) error {
	if decision.Token != "" && decision.Token != p.Token() {
		return ErrChanged
	}
	var ps field.Problems
	for i, accepted := range decision.Accept {
		field.OneOf(&ps, field.At("accept", i), accepted, Questions...)
	}
	for _, question := range p.Questions() {
		if !slices.Contains(decision.Accept, question) {
			ps.Add("accept", "lacks %s, so nothing was booked. It means: %s", question, p.Asks(question))
		} else if question == LeaveOutFaulty && decision.Token == "" {
			ps.Add("token", "is required to leave out faulty rows: take it from the preview that lists them")
		}
	}
	return ps.Err()
}
