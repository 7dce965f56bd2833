package shorthand

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheManualsExamplesAreReadOrAskedAsItSays(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/shorthand.md")
	require.NoError(t, err)
	oneLife, twoLives, found := strings.Cut(string(manual), "## Two lives")
	require.True(t, found)
	checkManual(t, oneLife, Vocabulary{})
	checkManual(t, twoLives, onLives("male", "female"))
}

func checkManual(t *testing.T, manual string, vocabulary Vocabulary) {
	read, asked, found := strings.Cut(manual, "## Questions")
	require.True(t, found)
	// In a table's rows, a reply is the code that is not in lower case throughout, as a field's name is.
	replies := func(text string) []string {
		var all []string
		for _, row := range regexp.MustCompile(`(?m)^\|.*`).FindAllString(text, -1) {
			for _, code := range regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(row, -1) {
				if code[1] != strings.ToLower(code[1]) {
					all = append(all, code[1])
				}
			}
		}
		require.NotEmpty(t, all)
		return all
	}
	for _, text := range replies(read) {
		_, err := Read(text, vocabulary)
		assert.NoError(t, err, text)
	}
	for _, text := range replies(asked) {
		assert.Equal(t, asks, summarise(text, vocabulary), text)
	}
}
