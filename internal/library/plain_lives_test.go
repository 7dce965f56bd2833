package library

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestANameGivesOnlyTheLivesThatItPlainlySays(t *testing.T) {
	for name, want := range map[string]lives{
		"Sample mortality, female smoker":          {sex: Female, smoking: "smoker"},
		"2015 VBT Smoker Distinct Male Non-Smoker": {sex: Male, smoking: "nonsmoker"},
		"elm_FNS_2027":                           {sex: Female, smoking: "nonsmoker"},
		"M SM":                                   {sex: Male, smoking: "smoker"},
		"Women, no tobacco":                      {sex: Female, smoking: "nonsmoker"},
		"Elm's U.S. scale F":                     {},
		"Male and female, smoker and nonsmoker":  {},
		"1980 CSO Table B (80% Male), nonsmoker": {smoking: "nonsmoker"},
		"Unisex, from male rates":                {},
	} {
		assert.Equal(t, want, plainLives(name), name)
	}
}
