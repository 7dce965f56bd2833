package shorthand

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A choice is the clauses that could fill one place in a reply, each with the terms that it adds, in summarise's order.
type choice []example

var (
	offerClauses = []choice{
		{{"T4", "200%"}, {"Table B", "150%"}, {"+75", "175%"}, {"250%", "250%"}, {"we can offer Table 6", "250%"}, {"Std", "100%"},
			{"T3", "175%"}},
		{{}, {"$5/M x 3", "+5x3"}, {"flat extra of $2.50 perm", "+2.5 perm"}, {"3 per mille for 4 years", "+3x4"}},
		{{}, {"NT", "nonsmoker"}, {"smoker rates", "smoker"}, {"non-tobacco", "nonsmoker"}, {"smoker", "smoker"}},
		{{}, {"up to $2M", "max 2000000"}, {"$750k max", "max 750000"}, {"our share $1.5M", "max 1500000"}},
		{{}, {"90% of rates", "rates 90"}},
		{{}, {"good for 60 days", "valid 60"}, {"expires 1 Mar 2027", "valid 1 mar 2027"}},
		{{}, {"subject to EKG", "conditional[EKG]"}, {"tentative", "conditional"}, {"pending MVR", "conditional[MVR]"}, {"need APS",
			"conditional[APS]"}},
		{{}, {"no ADB", "excluding[no ADB]"}, {"aviation exclusion", "excluding[aviation exclusion]"}, {"WP declined",
			"excluding[WP declined]"}},
		{{}, {"recon 2 yrs", "reconsider 24"}, {"will reconsider in 1 year with a current echo", "reconsider 12"}},
	}
	refusalClauses = []choice{
		{{"decline", "decline"}, {"unable to offer", "decline"}, {"PP 6 mos", "postpone 6"}, {"postpone until 1 Jun 2027",
			"postpone 1 jun 2027"}},
		{{}, {"recon 2 yrs", "reconsider 24"}},
	}
	reasons = []string{
		"due to build", "due to type 2 diabetes", "d/t CAD", "based on the APS", "based on EF 45% and A1c 8.1", "note see letter",
		"because of a low free T4", "due to hepatitis C", "note MI in Dec 2020", "due to stage T2 melanoma", "based on income of $90,000",
		"owing to cognitive decline", "due to cotinine", "note Quixotic syndrome",
	}
)

func randomReply(random *rand.Rand) (clauses []string, terms string) {
	choices := offerClauses
	if random.IntN(5) == 0 {
		choices = refusalClauses
	}
	for _, c := range choices {
		if picked := c[random.IntN(len(c))]; picked.text != "" {
			clauses = append(clauses, picked.text)
			terms += " " + picked.terms
		}
	}
	random.Shuffle(len(clauses), func(i, j int) { clauses[i], clauses[j] = clauses[j], clauses[i] })
	return clauses, strings.TrimSpace(terms)
}

func TestReorderingClausesChangesNoTerm(t *testing.T) {
	random := rand.New(rand.NewPCG(12, 1))
	for range 600 {
		clauses, terms := randomReply(random)
		text := strings.Join(clauses, []string{", ", "; ", ". ", " - ", "\n"}[random.IntN(5)])
		require.Equal(t, terms, summarise(text, Vocabulary{}), text)
	}
}

func TestAddingAReasonChangesNoTerm(t *testing.T) {
	random := rand.New(rand.NewPCG(12, 2))
	for range 600 {
		clauses, terms := randomReply(random)
		reason := reasons[random.IntN(len(reasons))]
		at := random.IntN(len(clauses))
		if random.IntN(2) == 0 {
			clauses = slices.Insert(clauses, at, reason)
		} else {
			clauses[at] += " " + reason
		}
		text := strings.Join(clauses, ", ")
		require.Equal(t, terms, summarise(text, Vocabulary{}), text)
		reading, _ := Read(text, Vocabulary{})
		require.Contains(t, strings.Join(reading.Notes, "; "), reason, text)
	}
}

var beforeAviation = regexp.MustCompile(`\[[^]]*aviation`)

// With no punctuation a reason's end may be in doubt, so a question is allowed. Another reading is not.
func TestAReasonWithNoCommaAfterItSwallowsNoTerm(t *testing.T) {
	random := rand.New(rand.NewPCG(12, 3))
	const trials = 600
	questions := 0
	for range trials {
		clauses, terms := randomReply(random)
		at := random.IntN(len(clauses))
		clauses[at] = reasons[random.IntN(len(reasons))] + " " + clauses[at]
		text := strings.Join(clauses, ", ")
		got := summarise(text, Vocabulary{})
		if got == asks {
			questions++
			continue
		}
		// Nothing marks where the excluded risk starts, so it may take in the reason's last words.
		require.Equal(t, terms, beforeAviation.ReplaceAllString(got, "[aviation"), text)
	}
	assert.Less(t, questions, trials/4)
}
