package shorthand

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func onLives(sexes ...string) Vocabulary { return Vocabulary{Sexes: sexes} }

func TestRepliesOnTwoLives(t *testing.T) {
	checkExamples(t, onLives("male", "female"), loadExamples(t, "two-lives.txt"))
}

func TestOneLifesReplyIsNeverTakenForTwo(t *testing.T) {
	for _, name := range []string{"underwriters-replies.txt", "underwriters-replies-2.txt", "underwriters-replies-3.txt"} {
		for _, e := range loadExamples(t, name) {
			if strings.Contains(e.terms, "%") && !strings.Contains(e.terms, " / ") {
				assert.Equal(t, asks, summarise(e.text, onLives("male", "female")), e.text)
				assert.Equal(t, e.terms, summarise(e.text, onLives("male")), e.text)
			}
		}
	}
}

func TestAQuestionAboutLivesNamesItsDoubt(t *testing.T) {
	for _, test := range []struct{ sexes, text, doubt string }{
		{"male,male", "M T4 / F Std", "Both lives are male"},
		{"female,female", "F T4 / F Std", "calls both lives female"},
		{"male,", "M T4 / F Std", "Give each life's sex"},
		{"male,female", "T4", "one rating, but the case has two lives"},
		{"male,female", "Mrs T4", "only the female life"},
		{"male,female", "M uninsurable / F decline", "both lives uninsurable"},
		{"male", "M T4 / F Std", "there is one life"},
		{"male", "T4 / Std", "there is one life"},
		{"male", "both standard", "there is one life"},
	} {
		_, err := Read(test.text, onLives(strings.Split(test.sexes, ",")...))
		assert.ErrorContains(t, err, test.doubt, test.text)
	}
}

func TestASlashAloneMakesTwoLivesOnlyOnACaseOfTwo(t *testing.T) {
	assert.Equal(t, "200%", summarise("T4 / Std", Vocabulary{}))
	assert.Equal(t, "200% nonsmoker", summarise("Std NT / T4", onLives("male")))
	assert.Equal(t, "200% / 100%", summarise("T4 / Std", onLives("male", "male")))

	reading, err := Read("F Std / M T4", Vocabulary{})
	require.NoError(t, err)
	assert.Equal(t, []string{"female", "male"}, reading.Sexes)
	assert.Equal(t, "Standard / Table 4", reading.Rating.String())
}

func TestTheOrderOfTwoLivesChangesNoTerm(t *testing.T) {
	random := rand.New(rand.NewPCG(14, 1))
	pick := func(c choice) example { return c[random.IntN(len(c))] }
	life := func() (text, terms string) {
		rating, extra, class := pick(offerClauses[0]), pick(offerClauses[1]), pick(offerClauses[2])
		text = rating.text + " " + class.text
		if extra.text != "" {
			text += " + " + extra.text
		}
		return text, strings.Join(strings.Fields(rating.terms+" "+extra.terms+" "+class.terms), " ")
	}
	labels := [][2]string{{"M ", "F "}, {"male: ", "female: "}, {"Mr Ito ", "Mrs Ito "}, {"his ", "her "}}
	for range 300 {
		his, hisTerms := life()
		hers, herTerms := life()
		label := labels[random.IntN(len(labels))]
		parts := []string{label[0] + his, label[1] + hers}
		random.Shuffle(2, func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
		text := strings.Join(parts, []string{" / ", ", ", "; ", "\n"}[random.IntN(4)])
		sharedTerms := ""
		for _, c := range offerClauses[3:] {
			if picked := pick(c); picked.text != "" {
				text += ", " + picked.text
				sharedTerms += " " + picked.terms
			}
		}
		require.Equal(t, hisTerms+" / "+herTerms+sharedTerms, summarise(text, onLives("male", "female")), text)
		require.Equal(t, herTerms+" / "+hisTerms+sharedTerms, summarise(text, onLives("female", "male")), text)
	}
}
