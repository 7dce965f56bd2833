package shorthand

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

const asks = "?"

// summarise writes every term of a reply on one line, so that a test fails on a term too many as well as on one too few.
func summarise(text string, vocabulary Vocabulary) string {
	reading, err := Read(text, vocabulary)
	if err != nil {
		return asks
	}
	parts := []string{string(reading.Kind)}
	add := func(present bool, format string, value string) {
		if present {
			parts = append(parts, fmt.Sprintf(format, value))
		}
	}
	if reading.Rating != nil {
		parts = []string{summariseLife(*reading.Rating)}
	}
	add(reading.PostponeMonths != 0, "%s", fmt.Sprint(reading.PostponeMonths))
	add(reading.PostponeUntil != "", "%s", reading.PostponeUntil)
	add(reading.Class != "", "%s", reading.Class)
	if reading.Rating != nil && reading.Rating.Second != nil {
		add(true, "/ %s", summariseLife(*reading.Rating.Second))
		add(reading.SecondClass != "", "%s", reading.SecondClass)
	}
	for _, words := range reading.Classes {
		add(words.Named != "", "named[%s]", words.Named)
	}
	if reading.Capacity != nil {
		add(true, "max %s", fmt.Sprint(int64(*reading.Capacity)))
	}
	add(reading.RatePercent != 0, "rates %s", money.Plain(reading.RatePercent))
	add(reading.ValidDays != 0, "valid %s", fmt.Sprint(reading.ValidDays))
	add(reading.ValidUntil != "", "valid %s", reading.ValidUntil)
	add(reading.Conditional, "%s", "conditional")
	if reading.Conditions != nil {
		parts[len(parts)-1] += "[" + strings.Join(reading.Conditions, "|") + "]"
	}
	add(reading.Exclusions != nil, "excluding[%s]", strings.Join(reading.Exclusions, "|"))
	add(reading.ReconsiderMonths != 0, "reconsider %s", fmt.Sprint(reading.ReconsiderMonths))
	add(reading.ReconsiderOn != "", "reconsider %s", reading.ReconsiderOn)
	return strings.Join(parts, " ")
}

func summariseLife(life pricing.Rating) string {
	if life.Uninsurable {
		return "uninsurable"
	}
	text := money.Plain(life.Percent) + "%"
	for _, extra := range life.FlatExtras {
		text += " +" + money.Plain(extra.PerThousand)
		if extra.Years == 0 {
			text += " perm"
		} else {
			text += fmt.Sprint("x", extra.Years)
		}
	}
	return text
}

type example struct{ text, terms string }

func loadExamples(t testing.TB, name string) []example {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	require.NoError(t, err)
	var examples []example
	for row := range strings.Lines(string(data)) {
		row = strings.TrimSpace(row)
		if row == "" || row[0] == '#' {
			continue
		}
		text, terms, found := strings.Cut(row, " => ")
		require.True(t, found, row)
		examples = append(examples, example{text, terms})
	}
	require.NotEmpty(t, examples)
	return examples
}

func checkExamples(t *testing.T, vocabulary Vocabulary, examples []example) {
	t.Helper()
	for _, e := range examples {
		_, err := Read(e.text, vocabulary)
		if got := summarise(e.text, vocabulary); got != e.terms {
			t.Errorf("%s => %s, want %s (%v)", e.text, got, e.terms, err)
		}
		if err != nil {
			assert.Contains(t, err.Error(), "?", e.text)
			assert.NotContains(t, err.Error(), "%!", e.text)
		}
	}
}

func TestRepliesAsUnderwritersWriteThem(t *testing.T) {
	checkExamples(t, Vocabulary{}, loadExamples(t, "underwriters-replies.txt"))
}

func TestLongerRepliesAsUnderwritersWriteThem(t *testing.T) {
	checkExamples(t, Vocabulary{}, loadExamples(t, "underwriters-replies-2.txt"))
}

func TestAReasonHidesNoTerm(t *testing.T) {
	checkExamples(t, Vocabulary{}, loadExamples(t, "underwriters-replies-3.txt"))
}
