package classname

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

var classes = []string{"nonsmoker", "smoker", "preferred_nonsmoker", "standard_plus_nonsmoker", "elite_nonsmoker"}

func TestAClassIsKnownByTheTradesNamesForIt(t *testing.T) {
	for want, names := range map[string][]string{
		"nonsmoker":               {"Standard Non-Tobacco", "SNT", "N/S", "N"},
		"smoker":                  {"S", "Std Tobacco"},
		"preferred_nonsmoker":     {"PNT", "Pref NS"},
		"standard_plus_nonsmoker": {"Std+ NT"},
		"elite_nonsmoker":         {"Elite Nonsmoker"},
		"":                        {"Standard", "Preferred", "Preferred Smoker", "Super Preferred NT", "Select NT", "Ex-smoker", "X"},
	} {
		for _, name := range names {
			got, _ := Meant(name, classes)
			assert.Equal(t, want, got, name)
		}
	}
}

func TestAnOfferTakesFromTheCaseWhatItsWordsLeaveOut(t *testing.T) {
	for _, test := range []struct {
		words     string
		own, want string
	}{
		{"preferred", "nonsmoker", "preferred_nonsmoker"},
		{"nonsmoker", "preferred_nonsmoker", "preferred_nonsmoker"},
		{"smoker", "preferred_nonsmoker", "smoker"},
		{"preferred", "smoker", ""},
	} {
		got, _ := Offered(test.words, test.own, classes)
		assert.Equal(t, test.want, got, test)
	}
}
