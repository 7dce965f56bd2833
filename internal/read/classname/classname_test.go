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

func TestTheTradesWordsTakeTheSmokingButNeverTheTierFromTheCase(t *testing.T) {
	catalogue := Catalogue[string]{
		{Class: "top", Names: []string{"super preferred"}, Last: "nonsmoker"},
		{Class: "preferred", Last: "nonsmoker"},
		{Class: "nonsmoker", Last: "nonsmoker"},
		{Class: "preferred_smoker", Last: "smoker"},
		{Class: "smoker", Last: "smoker"},
	}
	for _, test := range []struct {
		words, like string
		want        []string
	}{
		{"preferred", "nonsmoker", []string{"preferred"}},
		{"preferred", "smoker", []string{"preferred_smoker"}},
		{"preferred nonsmoker", "smoker", []string{"preferred"}},
		{"preferred plus", "preferred", []string{"top"}},
		{"nonsmoker", "preferred", []string{"nonsmoker"}},
		{"standard", "preferred_smoker", []string{"smoker"}},
		{"preferred plus", "smoker", nil},
	} {
		assert.Equal(t, test.want, catalogue.Matching(test.words, test.like), test)
	}
}
