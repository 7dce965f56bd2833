package desk

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/library"
)

func TestAnImpairmentIsMeantByItsCodeNameOrWord(t *testing.T) {
	list := new(library.Library).Impairments()
	for text, want := range map[string]library.Key{
		"other-heart": "other-heart", "CORONARY ARTERY DISEASE": "coronary", "Blood_Pressure": "blood-pressure",
		"hba1c": "diabetes", "C.O.P.D.": "lung", "Other": "other",
	} {
		code, err := ImpairmentMeant(list, "code", text)
		assert.NoError(t, err, text)
		assert.Equal(t, want, code, text)
	}
	for text, want := range map[string]string{
		"Type 2 diabetes": "Do you mean Diabetes?",
		"No diabetes":     "Write one of: Build; Diabetes; ",
		"Gout":            `"Gout" is not in the library's list`,
		"?":               "is not in the library's list",
	} {
		_, err := ImpairmentMeant(list, "code", text)
		assert.ErrorContains(t, err, want)
	}
}

func TestSuggestionsTakeWholeWordsThatAreAboutTheLife(t *testing.T) {
	list := new(library.Library).Impairments()
	for text, want := range map[string]string{
		"Type 2 diabetes, A1c 8.1":                  "Diabetes",
		"Two stents in 2019":                        "Coronary artery disease",
		"Crohn's disease":                           "Digestive disease",
		"He: coronary stent. She: build":            "Build; Coronary artery disease",
		"Delivery driver, initial review":           "",
		"Some other finding":                        "",
		"No diabetes or hypertension":               "",
		"Family history of cancer. Obese":           "Build",
		"Asthma, father had a stroke":               "Lung disease and sleep apnea",
		"No stroke, but treated for blood pressure": "High blood pressure",
		"": "",
	} {
		assert.Equal(t, want, strings.Join(namesOfImpairments(ImpairmentsMentioned(list, text)), "; "), text)
	}
}
