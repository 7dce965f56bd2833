package library

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestNothingInTheListOfImpairmentsStandsForTwoEntries(t *testing.T) {
	assert.Empty(t, shippedImpairments.Problems())
	first := Impairment{Code: "gout", Name: "Gouty arthritis", Words: []string{"gout", "uric acid"}}
	for want, second := range map[string]Impairment{
		`impairment[1].code: "gout" already stands for row 1`:             {Code: "gout", Name: "Lupus"},
		`impairment[1].name: "gouty  ARTHRITIS" already stands for row 1`: {Code: "lupus", Name: "gouty  ARTHRITIS"},
		`impairment[1].name: "Uric acid" already stands for row 1`:        {Code: "lupus", Name: "Uric acid"},
		`impairment[1].words: "Gout" already stands for row 1`:            {Code: "lupus", Name: "Lupus", Words: []string{"Gout"}},
		"impairment[1].code: must be up to 80 lower-case":                 {Code: "Lupus!", Name: "Lupus"},
		"impairment[1].name: is required":                                 {Code: "lupus"},
		"impairment[1].words: must each be a word":                        {Code: "lupus", Name: "Lupus", Words: []string{" "}},
		"with no comma": {Code: "lupus", Name: "Lupus", Words: []string{"SLE, mild"}},
	} {
		list := Impairments{List: []Impairment{first, second}}
		assert.ErrorContains(t, list.Problems().Err(), want)
	}
	assert.NotEmpty(t, new(Impairments).Problems())
}

func TestDroppingACodeGetsACautionAndRenamingDoesNot(t *testing.T) {
	before := &Impairments{List: []Impairment{{Code: "gout", Name: "Gout"}}}
	renamed := &Impairments{List: []Impairment{{Code: "gout", Name: "Gouty arthritis"}}}
	recoded := &Impairments{List: []Impairment{{Code: "arthritis", Name: "Gout"}}}
	assert.Empty(t, renamed.CautionsAfter(before))
	assert.Contains(t, recoded.CautionsAfter(before)[0], "no longer has “gout” (Gout)")
}
