package desk

import (
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// NumberKind is a sort of number that the desk knows a case or a policy by.
type NumberKind string

// The kinds.
const (
	CaseReference      NumberKind = "case_reference"
	ApplicationNumber  NumberKind = "application_number"
	PolicyNumber       NumberKind = "policy_number"
	FormerPolicyNumber NumberKind = "former_policy_number"
	ReinsurerReference NumberKind = "reinsurer_reference"
)

// NumberMatch is a case or a policy that has exactly the number searched for.
type NumberMatch struct {
	Kind NumberKind
	// PolicyID is 0 where the number is the case's own. Case is empty for a policy that has none.
	PolicyID int64
	Case     Ref
	// PolicyNumber is today's. Reinsurer names the one whose reference it is.
	PolicyNumber, Reinsurer string
	Names                   []string
}

// Found is the first few of each thing that a search finds.
type Found struct {
	Exact    []NumberMatch
	Cases    []Summary
	Policies []inforce.PolicySummary
	Lives    []LifeSummary
	// Each of these says that its list may have more.
	MoreExact, MoreCases, MorePolicies, MoreLives bool
}

// Sole is the first exact match if all are about one case or one policy, and otherwise nil.
func (f *Found) Sole() *NumberMatch {
	if len(f.Exact) == 0 || f.MoreExact {
		return nil
	}
	first := &f.Exact[0]
	differs := func(m NumberMatch) bool { return m.Case != first.Case || m.Case == "" && m.PolicyID != first.PolicyID }
	if slices.ContainsFunc(f.Exact, differs) {
		return nil
	}
	return first
}

// IsEmpty says that nothing was found.
func (f *Found) IsEmpty() bool { return len(f.Exact)+len(f.Cases)+len(f.Policies)+len(f.Lives) == 0 }

var typedRef = regexp.MustCompile(`^(?:fac ?)?(\d{4}) (\d{4,})$`)

// RefIn reads text that is a case's reference, whatever its letter case and punctuation. Other text gives none.
func RefIn(text string) Ref {
	parts := typedRef.FindStringSubmatch(typed.Folded(text))
	if parts == nil {
		return ""
	}
	return Ref("FAC-" + parts[1] + "-" + parts[2])
}

var lettersOrDigits = regexp.MustCompile(`\pL+|\d+`)

// OtherSpellings gives a number with each usual mark, or none, between its letters and digits. Each can be sought in an index.
func OtherSpellings(number string) []string {
	const mostParts = 4
	parts := lettersOrDigits.FindAllString(number, mostParts+1)
	if len(parts) < 2 || len(parts) > mostParts || !strings.ContainsAny(number, "0123456789") {
		return nil
	}
	var spellings []string
	for _, mark := range []string{"-", "", " ", "/"} {
		if spelling := strings.Join(parts, mark); spelling != number {
			spellings = append(spellings, spelling)
		}
	}
	return spellings
}
