package extract

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
)

// Desk is what an extract is compared with.
type Desk struct {
	Today     civil.Date
	Catalogue library.Catalogue
	// Policies are in the order of their IDs.
	Policies []Summary
	// Latest is the as-of date of the newest extract booked, or none.
	Latest civil.Date
	// BookedSince has the outcomes of the extracts that are no older than this one.
	BookedSince []Outcome
	Load        func(ids []int64) ([]*inforce.Record, error)
	// CheckRetention gives a *Problem if a lapsed policy cannot take up its retention again.
	CheckRetention func(*inforce.Record) error
}

// recordsPerLoad bounds the memory that whole records take.
const recordsPerLoad = 200

type planner struct {
	Desk
	extract    *Extract
	mapping    *Mapping
	preview    *Preview
	numbers    numberIndex
	newNumbers map[string]*Summary
	rowsOf     map[int64][]*Row
	// withAccounts lists the products that have one.
	withAccounts []library.Key
	bookedSince  map[Outcome]bool
}

// Plan works out what an extract implies, and changes nothing.
func Plan(extract *Extract, mapping *Mapping, desk Desk) (*Preview, error) {
	p := &planner{Desk: desk, extract: extract, mapping: mapping, numbers: indexNumbers(desk.Policies)}
	p.preview = &Preview{AsOf: extract.AsOf, Latest: desk.Latest, Rows: len(extract.Rows)}
	p.rowsOf = make(map[int64][]*Row, min(len(extract.Rows), len(desk.Policies)))
	for _, version := range desk.Catalogue {
		if product, isProduct := version.Item.(*library.Product); isProduct && product.Plan.HasAccount() {
			p.withAccounts = append(p.withAccounts, version.Key)
		}
	}
	p.bookedSince = map[Outcome]bool{}
	for _, outcome := range desk.BookedSince {
		outcome.Row = 0
		p.bookedSince[outcome] = true
	}
	p.match()
	var differing []*Summary
	for i := range desk.Policies {
		if p.screen(&desk.Policies[i]) {
			differing = append(differing, &desk.Policies[i])
		}
	}
	for some := range slices.Chunk(differing, recordsPerLoad) {
		if err := p.compare(some); err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(p.preview.Faulty, func(a, b Problem) int { return cmp.Compare(a.Row, b.Row) })
	slices.SortStableFunc(p.preview.Implied, func(a, b Implied) int { return cmp.Compare(a.Row, b.Row) })
	slices.SortFunc(p.preview.Steps, func(a, b Step) int { return cmp.Compare(a.Policy, b.Policy) })
	return p.preview, nil
}

func (p *planner) refuse(row *Row, policy int64, problem *Problem) {
	p.preview.Faulty = append(p.preview.Faulty, problem.in(row, policy))
}

func (p *planner) takesAccount(policy *Summary) bool {
	return slices.Contains(p.withAccounts, policy.Product)
}

// accountIn is the one that a row reports, if the desk has a use for it.
func (p *planner) accountIn(policy *Summary, row *Row) *inforce.Account {
	if row.AccountCents == nil || !p.takesAccount(policy) || p.mapping.StatusOf(row.Code) != InForce {
		return nil
	}
	return &inforce.Account{On: p.extract.AsOf, Cents: *row.AccountCents}
}

// screen deals with a policy by its summary, or says that its record is needed.
func (p *planner) screen(policy *Summary) (needsRecord bool) {
	rows := p.rowsOf[policy.ID]
	if len(rows) == 0 {
		p.noteAbsent(policy)
		return false
	}
	if p.refuseRepeats(policy, rows) {
		return false
	}
	faults := len(p.preview.Faulty)
	for _, row := range rows {
		status := p.mapping.StatusOf(row.Code)
		if problem := p.checkRow(policy, row, status); problem != nil {
			p.refuse(row, policy.ID, problem)
		}
		needsRecord = needsRecord || status != Ignored && !policy.agreesWith(row, status)
	}
	if len(p.preview.Faulty) > faults {
		return false
	}
	if needsRecord || len(rows) > 1 {
		return true
	}
	account := p.accountIn(policy, rows[0])
	if account == nil || *account == policy.LastAccount {
		return false
	}
	if policy.rebillsOn(*account, p.Today) {
		return true
	}
	p.preview.Steps = append(p.preview.Steps, Step{Policy: policy.ID, Row: rows[0].Place, AccountCents: &account.Cents})
	return false
}

func (p *planner) noteAbsent(policy *Summary) {
	switch {
	case !policy.isExpectedOn(p.extract.AsOf):
	case !policy.Erased:
		p.preview.Missing = append(p.preview.Missing, Absent{Policy: policy.ID, Number: policy.Number})
	case policy.hasTerms():
		p.preview.Unmatched = append(p.preview.Unmatched, Absent{Policy: policy.ID})
	}
}

func (p *planner) compare(policies []*Summary) error {
	ids := make([]int64, len(policies))
	for i, policy := range policies {
		ids[i] = policy.ID
	}
	records, err := p.Load(ids)
	if err != nil {
		return err
	}
	for i, record := range records {
		if err := p.compareOne(policies[i], record); err != nil {
			return fmt.Errorf("comparing policy record %d with the extract: %w", record.Policy.ID, err)
		}
	}
	return nil
}

// compareOne books nothing for a policy if either of its rows has a problem.
func (p *planner) compareOne(policy *Summary, record *inforce.Record) error {
	rows := p.rowsOf[policy.ID]
	if len(rows) > 1 && p.mapping.StatusOf(rows[1].Code) == Converted {
		rows = []*Row{rows[1], rows[0]}
	}
	t := newTrial(p, record)
	var err error
	for _, row := range rows {
		if err = t.follow(row, p.accountIn(policy, row)); err != nil {
			break
		}
	}
	var amounts []Amount
	if err == nil && !t.step.empty() {
		amounts, err = t.amounts()
	}
	if problem, isProblem := errors.AsType[*Problem](err); isProblem {
		p.refuse(t.row, policy.ID, problem)
		return nil
	}
	if err == nil && !t.step.empty() {
		p.preview.add(t, amounts)
	}
	return err
}
