package billcheck

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
)

// Verdict is the sort of a finding.
type Verdict string

// The verdicts.
const (
	Differs     Verdict = "differs"
	NeverBilled Verdict = "never_billed"
	Unknown     Verdict = "unknown"
	NotChecked  Verdict = "not_checked"
)

// Code is the sort of a cause.
type Code string

// The causes of a difference.
const (
	BilledTwice      Code = "billed_twice"
	MissedEnding     Code = "missed_ending"
	MissedReduction  Code = "missed_reduction"
	MissedRerating   Code = "missed_rerating"
	MissedConversion Code = "missed_conversion"
	IssueRating      Code = "issue_rating"
	WrongRating      Code = "wrong_rating"
	FlatExtraRanOn   Code = "flat_extra_ran_on"
	PartLeftOut      Code = "part_left_out"
	CessionLeftOut   Code = "cession_left_out"
	WrongClass       Code = "wrong_class"
	WrongSex         Code = "wrong_sex"
	WrongAge         Code = "wrong_age"
	WrongYear        Code = "wrong_year"
	WrongRatePercent Code = "wrong_rate_percent"
	WrongAtRisk      Code = "wrong_at_risk"
	NoCauseFound     Code = "no_cause_found"
	NotLookedFor     Code = "not_looked_for"
)

// The causes of the other verdicts.
const (
	NeverSetUp       Code = "never_set_up"
	UnknownPolicy    Code = "unknown_policy"
	UnknownReinsurer Code = "unknown_reinsurer"
	UnknownCession   Code = "unknown_cession"
	Unreadable       Code = "unreadable"
	PartYear         Code = "part_year"
	Refund           Code = "refund"
	Unpriced         Code = "unpriced"
	NothingDue       Code = "nothing_due"
	MayBeBilled      Code = "may_be_billed"
)

// Cause is one reason for a finding, with a sentence that says it.
type Cause struct {
	Code Code
	Text string
}

// Finding is about one cession's policy year, or one line.
type Finding struct {
	Verdict Verdict
	// Places are the file's rows. A cession that was never billed has none.
	Places []string
	// PolicyID is 0, and Reinsurer is empty, where the desk does not know them.
	PolicyID      int64
	PolicyNumber  string
	Reinsurer     library.Key
	ReinsurerName string
	Due           civil.Date
	Year          int
	// ExpectedCents and BilledCents are nil where there is no figure. What is owed to the reinsurer is positive.
	ExpectedCents, BilledCents *int64
	// Causes has the likeliest first. Any other gives the same amount.
	Causes []Cause
	// Evidence says where the line's own parts differ from the desk's.
	Evidence []string

	// billed is the year that a difference was found in.
	billed *billedYear
}

// OverpaidCents is what was billed beyond what was expected. It is negative for an underpayment.
func (f *Finding) OverpaidCents() int64 { return orZero(f.BilledCents) - orZero(f.ExpectedCents) }

func orZero(cents *int64) int64 {
	if cents == nil {
		return 0
	}
	return *cents
}

func abs(cents int64) int64 { return max(cents, -cents) }

// Total is one reinsurer's. Lines counts the file's, each of which agrees, differs, is unknown or is not checked.
type Total struct {
	Reinsurer                                 library.Key
	Name                                      string
	Lines, Agree, Differ, Unknown, NotChecked int
	// These are all positive, but for UnknownCents, which is the net billed.
	OverpaidCents, UnderpaidCents, NeverBilledCents, UnknownCents int64
}

// Result is what a check found.
type Result struct {
	// Options are those that were used. There is no period if none could be worked out.
	Options
	// Totals are by name. One with no key has the lines whose reinsurer is not known.
	Totals []Total
	// Findings are by verdict, and then the largest first.
	Findings []Finding
	// Notes say how the file was read, and what was not looked at.
	Notes []string
	// Unsearched says that cessions which were never billed were not looked for.
	Unsearched bool
}

// Of lists the findings with one verdict.
func (r *Result) Of(verdict Verdict) []Finding {
	return slices.DeleteFunc(slices.Clone(r.Findings), func(f Finding) bool { return f.Verdict != verdict })
}

// Sum adds up the reinsurers.
func (r *Result) Sum() Total {
	sum := Total{Name: "All"}
	for _, t := range r.Totals {
		sum.Lines += t.Lines
		sum.Agree += t.Agree
		sum.Differ += t.Differ
		sum.Unknown += t.Unknown
		sum.NotChecked += t.NotChecked
		sum.OverpaidCents += t.OverpaidCents
		sum.UnderpaidCents += t.UnderpaidCents
		sum.NeverBilledCents += t.NeverBilledCents
		sum.UnknownCents += t.UnknownCents
	}
	return sum
}

var verdicts = []Verdict{Differs, NeverBilled, Unknown, NotChecked}

func (c *Check) sortFindings() {
	slices.SortStableFunc(c.findings, func(a, b Finding) int {
		return cmp.Or(
			cmp.Compare(slices.Index(verdicts, a.Verdict), slices.Index(verdicts, b.Verdict)),
			cmp.Compare(abs(b.OverpaidCents()), abs(a.OverpaidCents())),
			cmp.Compare(a.PolicyNumber, b.PolicyNumber),
		)
	})
}

// Result ends the check.
func (c *Check) Result() *Result {
	c.sortFindings()
	totals := map[library.Key]*Total{}
	for _, line := range c.lines {
		if totals[line.Reinsurer] == nil {
			totals[line.Reinsurer] = &Total{Reinsurer: line.Reinsurer, Name: cmp.Or(c.nameOf(line.Reinsurer), "Reinsurer not known")}
		}
		totals[line.Reinsurer].Lines++
	}
	for i := range c.findings {
		totals[c.findings[i].Reinsurer].add(&c.findings[i])
	}
	result := &Result{Options: c.options, Findings: c.findings, Notes: c.notes, Unsearched: c.unsearched || c.options.From == 0}
	for _, t := range totals {
		t.Agree = t.Lines - t.Differ - t.Unknown - t.NotChecked
		result.Totals = append(result.Totals, *t)
	}
	slices.SortFunc(result.Totals, func(a, b Total) int { return cmp.Compare(a.Name, b.Name) })
	return result
}

func (t *Total) add(f *Finding) {
	switch overpaid := f.OverpaidCents(); f.Verdict {
	case Differs:
		t.Differ += len(f.Places)
		t.OverpaidCents += max(0, overpaid)
		t.UnderpaidCents += max(0, -overpaid)
	case NeverBilled:
		t.NeverBilledCents -= overpaid
	case Unknown:
		t.Unknown += len(f.Places)
		t.UnknownCents += overpaid
	case NotChecked:
		t.NotChecked += len(f.Places)
	}
}
