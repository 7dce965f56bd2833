package billcheck

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// Check is one bill being checked.
type Check struct {
	options    Options
	today      civil.Date
	reinsurers []library.Reinsurer
	// lines are the bill's, with what is owed to the reinsurer positive.
	lines    []Line
	byPolicy map[int64][]*Line
	findings []Finding
	notes    []string
	// unsearched says that the period has too many policies.
	unsearched bool

	// billed has the years that the bill has a line for. inDoubt has the cessions that a line which was not compared may be for.
	billed  map[cessionYear]bool
	inDoubt map[policyReinsurer]bool
	// dueIn counts the years that were compared, by the month of their anniversary.
	dueIn map[civil.Month]int
	// named has the reinsurers that the bill has a line for.
	named map[library.Key]bool
}

type cessionYear struct {
	policyID int64
	inforce.CessionKey
	year int
}

// policyReinsurer stands for all of a policy's reinsurers if it has none.
type policyReinsurer struct {
	policyID  int64
	reinsurer library.Key
}

// New starts a check.
func New(bill Bill, options Options, today civil.Date, reinsurers []library.Reinsurer) *Check {
	c := &Check{options: options, today: today, reinsurers: reinsurers, lines: slices.Clone(bill.Lines), notes: slices.Clone(bill.Notes)}
	c.byPolicy = map[int64][]*Line{}
	c.billed = map[cessionYear]bool{}
	c.inDoubt = map[policyReinsurer]bool{}
	c.dueIn = map[civil.Month]int{}
	c.named = map[library.Key]bool{}
	for _, line := range c.lines {
		c.named[line.Reinsurer] = true
	}
	c.settleSign()
	return c
}

func (c *Check) note(format string, args ...any) {
	c.notes = append(c.notes, fmt.Sprintf(format, args...))
}

func amount(cents int64) string { return render.Cents(cents).String() }

func (c *Check) nameOf(key library.Key) string {
	if reinsurer := library.FindReinsurer(c.reinsurers, key); reinsurer != nil {
		return reinsurer.Name
	}
	return ""
}

func (c *Check) settleSign() {
	negativeLead := 0
	for _, line := range c.lines {
		negativeLead -= cmp.Compare(line.NetCents, 0)
	}
	switch {
	case c.options.Sign == "" && negativeLead > 0:
		c.options.Sign = Negative
		c.note("Most of the file's amounts are negative, so a negative amount is read as owed to the reinsurer, and every sign is " +
			"turned. If the file is mostly refunds, choose the sign yourself.")
	case c.options.Sign == Negative:
		c.note("A negative amount is read as owed to the reinsurer, as you chose, so every sign is turned.")
	default:
		c.options.Sign = Positive
		return
	}
	for i := range c.lines {
		c.lines[i].NetCents = -c.lines[i].NetCents
	}
}

// Numbers lists the bill's policy numbers.
func (c *Check) Numbers() []string {
	numbers := make([]string, len(c.lines))
	for i, line := range c.lines {
		numbers[i] = line.PolicyNumber
	}
	return slices.Compact(slices.Sorted(slices.Values(numbers)))
}

// numberIndex finds policies by one spelling of their numbers.
type numberIndex struct {
	spell func(string) string
	ids   map[string][]int64
	// how is empty for a match that goes without saying.
	how     string
	matched int
}

func indexOf(policies []inforce.Numbered, spell func(string) string, how string) *numberIndex {
	index := &numberIndex{spell: spell, ids: map[string][]int64{}, how: how}
	for _, policy := range policies {
		if key := spell(policy.Number); !slices.Contains(index.ids[key], policy.PolicyID) {
			index.ids[key] = append(index.ids[key], policy.PolicyID)
		}
	}
	return index
}

// Match finds each line's policy, among those with a like number and those that once had it. It gives the policies to Compare.
func (c *Check) Match(alike, givenUp []inforce.Numbered) []int64 {
	indexes := []*numberIndex{
		indexOf(alike, strings.Clone, ""),
		indexOf(alike, strings.ToLower, ""),
		indexOf(givenUp, strings.ToLower, "by a number that the policy had before a conversion or a correction"),
		indexOf(alike, func(number string) string { return strings.TrimLeft(strings.ToLower(number), "0") },
			"by leaving out leading zeros, which spreadsheets drop"),
	}
	for i := range c.lines {
		var ids []int64
		for _, index := range indexes {
			ids = index.ids[index.spell(c.lines[i].PolicyNumber)]
			if len(ids) == 1 {
				index.matched++
			}
			if len(ids) > 0 {
				break
			}
		}
		c.assign(&c.lines[i], ids)
	}
	for _, index := range indexes {
		if index.how != "" && index.matched > 0 {
			c.note("The desk matched %s %s.", prose.Count(index.matched, "line"), index.how)
		}
	}
	return slices.Sorted(maps.Keys(c.byPolicy))
}

func (c *Check) assign(line *Line, ids []int64) {
	switch {
	case line.Problem != "":
		c.setAside(line, ids, NotChecked, Cause{Unreadable, line.Problem}).BilledCents = nil
	case line.Reinsurer == "":
		c.setAside(line, ids, Unknown, Cause{UnknownReinsurer, "The library has no one reinsurer of this name."})
	case len(ids) == 0:
		c.setAside(line, ids, Unknown, Cause{UnknownPolicy, "The desk has no policy with this number."})
	case len(ids) > 1:
		c.setAside(line, ids, Unknown, Cause{UnknownPolicy, fmt.Sprintf("The number could be that of %d policies.", len(ids))})
	default:
		c.byPolicy[ids[0]] = append(c.byPolicy[ids[0]], line)
	}
}

// setAside lists a line that is not compared. The policies that it may be for are then not said to have gone unbilled.
func (c *Check) setAside(line *Line, policyIDs []int64, verdict Verdict, cause Cause) *Finding {
	f := Finding{
		Verdict: verdict, Places: []string{line.Place}, PolicyNumber: line.PolicyNumber, Due: line.Due, Year: line.Year,
		Reinsurer: line.Reinsurer, ReinsurerName: cmp.Or(c.nameOf(line.Reinsurer), line.ReinsurerName),
		BilledCents: &line.NetCents, Causes: []Cause{cause},
	}
	for _, id := range policyIDs {
		c.inDoubt[policyReinsurer{id, line.Reinsurer}] = true
	}
	if len(policyIDs) == 1 {
		f.PolicyID = policyIDs[0]
	}
	c.findings = append(c.findings, f)
	return &c.findings[len(c.findings)-1]
}
