package extract

import (
	"cmp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/money"
)

// numberIndex finds policies by their numbers, in any letter case.
type numberIndex struct {
	current map[string][]*Summary
	former  map[string]*Summary
	// padded has those that start with zeros, without them.
	padded map[string]*Summary
}

func withoutZeros(number string) string { return strings.TrimLeft(strings.ToLower(number), "0") }

func indexNumbers(policies []Summary) numberIndex {
	index := numberIndex{current: make(map[string][]*Summary, len(policies)), former: map[string]*Summary{}, padded: map[string]*Summary{}}
	for i := range policies {
		policy := &policies[i]
		if policy.Erased || policy.Number == "" {
			continue
		}
		folded := strings.ToLower(policy.Number)
		index.current[folded] = append(index.current[folded], policy)
		if policy.FormerNumber != "" {
			index.former[strings.ToLower(policy.FormerNumber)] = policy
		}
		if strings.HasPrefix(folded, "0") {
			index.padded[withoutZeros(folded)] = policy
		}
	}
	return index
}

// find gives nil for a number that the desk does not have. An earlier release let one policy be on file twice, and the one with
// terms is then the one that counts.
func (x numberIndex) find(number string) (*Summary, *Problem) {
	folded := strings.ToLower(number)
	found := x.current[folded]
	if len(found) > 1 && slices.ContainsFunc(found, (*Summary).hasTerms) {
		found = slices.DeleteFunc(slices.Clone(found), func(s *Summary) bool { return !s.hasTerms() })
	}
	switch len(found) {
	case 0:
		return x.former[folded], nil
	case 1:
		return found[0], nil
	}
	if i := slices.IndexFunc(found, func(s *Summary) bool { return s.Number == number }); i >= 0 {
		return found[i], nil
	}
	return nil, Because(DoubtfulNumber, "The desk has this number twice: %s and %s.", found[0].Number, found[1].Number)
}

// nearMiss is the policy whose number differs only in its leading zeros, which spreadsheets drop.
func (x numberIndex) nearMiss(number string) *Summary {
	if found := x.current[withoutZeros(number)]; len(found) > 0 {
		return found[0]
	}
	return x.padded[withoutZeros(number)]
}

// match gives each policy its rows. It may have two: that of the number which it was converted from, and that of its number now.
func (p *planner) match() {
	var unmatched []*Row
	newNumbers := map[string]*Summary{}
	for i := range p.extract.Rows {
		row := &p.extract.Rows[i]
		policy, problem := p.numbers.find(row.Number)
		converts := row.NewNumber != "" && p.mapping.StatusOf(row.Code) == Converted
		if policy == nil && converts { // a policy with no terms keeps no former number
			if successor, _ := p.numbers.find(row.NewNumber); successor != nil && !successor.hasTerms() {
				policy = successor
			}
		}
		switch {
		case row.Number == "":
			p.refuse(row, 0, Because(Unreadable, "%s", cmp.Or(row.reading().Fault, "It has no policy number.")))
		case problem != nil:
			p.refuse(row, 0, problem)
		case policy == nil:
			unmatched = append(unmatched, row)
		default:
			p.rowsOf[policy.ID] = append(p.rowsOf[policy.ID], row)
			if folded := strings.ToLower(row.NewNumber); converts && newNumbers[folded] == nil {
				newNumbers[folded] = policy
			}
		}
	}
	p.newNumbers = newNumbers
	for _, row := range unmatched {
		p.matchLate(row)
	}
}

// matchLate takes a row whose number the desk does not have, though a conversion in the same extract may give it.
func (p *planner) matchLate(row *Row) {
	if policy := p.newNumbers[strings.ToLower(row.Number)]; policy != nil {
		p.rowsOf[policy.ID] = append(p.rowsOf[policy.ID], row)
		return
	}
	if near := p.numbers.nearMiss(row.Number); near != nil && len(p.rowsOf[near.ID]) == 0 {
		p.refuse(row, 0, Because(DoubtfulNumber, "The desk has %s, which differs only in its leading zeros. "+
			"Export the numbers as text, or correct the desk's.", near.Number))
		return
	}
	unknown := Problem{Cause: UnknownPolicy, Text: "The desk has no policy with this number."}
	p.preview.Unknown = append(p.preview.Unknown, unknown.in(row, 0))
}

// refuseRepeats lists every row of a policy that has more than it may, since nothing says which is right.
func (p *planner) refuseRepeats(policy *Summary, rows []*Row) bool {
	if len(rows) == 1 || len(rows) == 2 && !strings.EqualFold(rows[0].Number, rows[1].Number) {
		return false
	}
	for i, row := range rows {
		other := rows[(i+1)%len(rows)]
		p.refuse(row, policy.ID, Because(ListedTwice, "Row %d is for the same policy.", other.Place))
	}
	return true
}

// checkRow finds the faults that need no record.
func (p *planner) checkRow(policy *Summary, row *Row, status Status) *Problem {
	isFormer := strings.EqualFold(row.Number, policy.FormerNumber) && !strings.EqualFold(row.Number, policy.Number)
	switch {
	case status == Ignored:
	case row.reading().Fault != "":
		return Because(Unreadable, "%s", row.reading().Fault)
	case row.Code == "":
		return Because(UnknownStatus, "It has no status.")
	case status == "":
		return Because(UnknownStatus, "The status %.60q has no meaning in the mapping.", row.Code)
	case isFormer && status != Converted && policy.ConvertedOn <= p.extract.AsOf:
		return Because(DiffersOnRecord, "This number was converted to %s on %s, but the extract has it as %s.",
			policy.Number, policy.ConvertedOn, status.Words())
	case status == InForce && row.Face == 0:
		return Because(Unreadable, "It is in force, but has no face.")
	case status == InForce && p.takesAccount(policy) && row.reading().AccountFault != "":
		return Because(Unreadable, "%s", row.reading().AccountFault)
	case p.accountLeapsPastFace(policy, row):
		return Because(Unreadable, "The account, %s, is more than the face, %s. If that is right, enter it once on the policy's page.",
			money.Exact(float64(*row.AccountCents)/100), row.Face)
	case status == Converted && row.NewNumber != "":
		return p.checkNewNumber(policy, row.NewNumber)
	}
	return nil
}

// accountLeapsPastFace catches cents that were taken for dollars. An old policy's account may grow past its face, but not so fast.
func (p *planner) accountLeapsPastFace(policy *Summary, row *Row) bool {
	account := p.accountIn(policy, row)
	return account != nil && account.Cents > int64(row.Face)*100 && account.Cents > 2*policy.LastAccount.Cents
}

func (p *planner) checkNewNumber(policy *Summary, number string) *Problem {
	holder, doubt := p.numbers.find(number)
	switch {
	case len([]rune(number)) > inforce.MaxNumber:
		return Because(Unreadable, "The new number has more than %d characters.", inforce.MaxNumber)
	case doubt != nil || holder != nil && holder != policy:
		return Because(NumberTaken, "The desk has another policy with the number %s.", number)
	case p.newNumbers[strings.ToLower(number)] != policy:
		return Because(NumberTaken, "Another row is converted to %s too. Enter these conversions on the policies' pages.", number)
	}
	return nil
}
