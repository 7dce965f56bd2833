package shorthand

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestARemarkSwallowsNoTerm(t *testing.T) {
	checkExamples(t, Vocabulary{}, []example{
		{"T4 due to diabetes, subj to EKG", "200% conditional[EKG]"},
		{"T4 due to cotinine, smoker rates", "200% smoker"},
		{"T4 due to cotinine smoker rates", "200% smoker"},
		{"T4 based on the APS assuming normal labs", "200% conditional[normal labs]"},
		{"T4 note see letter, aviation exclusion", "200% excluding[aviation exclusion]"},
		{"T4 because of build, our share $1M", "200% max 1000000"},
		{"T4 note EKG to follow", "200% conditional[EKG to follow]"},
		{"Due to a recent MI we must postpone 6 months", "postpone 6"},
		{"Decline due to CAD, reconsider on 1 Jun 2028", "decline reconsider 1 jun 2028"},
		{"Decline due to build, but T8 is possible", asks},
		{"T4 due to tobacco use", asks},
	})
}

func TestARefusalOfAPartIsNoDecline(t *testing.T) {
	checkExamples(t, Vocabulary{}, []example{
		{"Decline ADB", asks},
		{"T2, decline ADB", "150% excluding[decline ADB]"},
		{"Std, no offer on waiver", "100% excluding[no offer on waiver]"},
		{"T2, unable to offer WP", "150% excluding[unable to offer WP]"},
		{"Cannot offer standard", asks},
		{"Decline for term", asks},
	})
}

func TestWaitingForEvidenceIsNoDecline(t *testing.T) {
	checkExamples(t, Vocabulary{}, []example{
		{"No offer until APS received", "requirements[APS received]"},
		{"No quote without an echo", "requirements[an echo]"},
		{"Unable to offer, need current labs", "requirements[current labs]"},
		{"No offer until 1 Jun 2027", "postpone 1 jun 2027"},
		{"No offer until he has had surgery", asks},
		{"No offer yet", asks},
	})
}

func TestAClassKeepsItsPlus(t *testing.T) {
	checkExamples(t, Vocabulary{}, []example{
		{"Standard Plus NT", "100% standard plus nonsmoker"},
		{"Std+ smoker", "100% standard plus smoker"},
		{"Pref + NS", "100% preferred plus nonsmoker"},
		{"Standard Plus with $5/M x 3", "100% +5x3 standard plus"},
		{"standard plus $5/M x 3", "100% +5x3"},
		{"Standard Plus $5/M x 3", asks},
		{"Standard Plus Table 2", asks},
	})
}

func TestMedicalWordsAreNoTerms(t *testing.T) {
	checkExamples(t, Vocabulary{}, []example{
		{"Std subject to normal TSH and T4", "100% conditional[normal TSH and T4]"},
		{"T2 subject to free T3", "150% conditional[free T3]"},
		{"Need T4 and TSH", "requirements[T4 and TSH]"},
		{"Std due to T2 diabetes", "100%"},
		{"Std due to stage T1 melanoma", "100%"},
		{"Std due to FEV1 105%", "100%"},
		{"Std, hep B", "100%"},
		{"T4 due to cognitive decline", "200%"},
		{"Std subject to TSH, T4", asks},
		{"Std, T2 diabetes", asks},
	})
}

func TestWordsThatCouldMisleadAreReadOrAsked(t *testing.T) {
	checkExamples(t, Vocabulary{}, loadExamples(t, "misleading-replies.txt"))
}

func TestAQuestionNamesItsDoubt(t *testing.T) {
	for _, c := range []struct{ text, names string }{
		{"T4, Quixotic", `"Quixotic"`},
		{"Table 4 to 6", `"Table 4 to 6" gives two ratings`},
		{"T4 with a normal EKG", `"normal EKG" still needed`},
		{"PP until Sept 2027", "day, month and year"},
		{"T4 expires 2/30/2027", "no such date"},
		{"T4 due to build, tentaive", `"tentaive" misspelled`},
		{"Std + $5/M x 18 months", "whole years"},
		{"Unable to participate", "a decline, or a lack of capacity"},
	} {
		_, err := Read(c.text, Vocabulary{})
		assert.ErrorContains(t, err, c.names, c.text)
	}
}

func TestWordsAreKeptAsTyped(t *testing.T) {
	got, err := Read("T4 due to Ménière's, one DUI; subj to an APS from Dr. O’Sample; No ADB; recon two yrs", Vocabulary{})
	require.NoError(t, err)
	assert.Equal(t, []string{"an APS from Dr. O’Sample"}, got.Conditions)
	assert.Equal(t, []string{"No ADB"}, got.Exclusions)
	assert.Equal(t, []string{"due to Ménière's, one DUI", "recon two yrs"}, got.Notes)
	assert.Equal(t, []string{"due to ménière's, 1 dui", "subj to an aps from dr o'sample", "no adb", "recon 2 yrs"}, got.Remarks)
}

func TestTheLibrarysOwnClassNames(t *testing.T) {
	classes := []string{"Select Elite NT", "Select NT", "Select", "pref_ns", "nonsmoker", "Standard Plus Non-Tobacco", "Class 1", "T2", ""}
	vocabulary := Vocabulary{Classes: []ClassName{{Name: "Gold", Class: "top", Smoking: "nonsmoker"}}}
	for _, class := range classes {
		vocabulary.Classes = append(vocabulary.Classes, ClassName{Name: class, Class: class})
	}
	checkExamples(t, vocabulary, []example{
		{"Gold", "100% nonsmoker named[top]"},
		{"Gold non-tobacco", "100% nonsmoker named[top]"},
		{"Gold smoker", asks},
		{"Select Elite NT", "100% nonsmoker named[Select Elite NT]"},
		{"T2 select elite nonsmoker", "150% nonsmoker named[Select Elite NT]"},
		{"Select NT + $5/M x 3", "100% +5x3 nonsmoker named[Select NT]"},
		{"T4 due to build, Select", "200% named[Select]"},
		{"Class 1, up to $2M", "100% named[Class 1] max 2000000"},
		{"pref_ns", "100% preferred nonsmoker named[pref_ns]"},
		{"standard plus non-tobacco", "100% standard plus nonsmoker named[Standard Plus Non-Tobacco]"},
		{"T4 nonsmoker", "200% nonsmoker named[nonsmoker]"},
		{"Preferred nonsmoker", "100% preferred nonsmoker"},
		{"T4 NT", "200% nonsmoker"},
		{"T2", "150%"},
		{"Select Elite NT, smoker", asks},
		{"Select, smoker", asks},
		{"Select NT or Select Elite NT", asks},
		{"Select NT, preferred", asks},
		{"Unable to offer Select NT", asks},
	})
	assert.Equal(t, asks, summarise("Select Elite NT", Vocabulary{}))
}

func TestOnlyARatingIsReadAsOne(t *testing.T) {
	for _, text := range []string{"No capacity", "Need APS", "IC", "PP 6 mos", "Standard Plus", "T4, no ADB", "decline, recon 2 yrs"} {
		_, err := ReadRating(text)
		assert.ErrorContains(t, err, "Only a rating belongs here", text)
	}
}

func BenchmarkRead(b *testing.B) {
	for _, e := range []struct{ name, text string }{
		{"rating", "T4"},
		{"reply", "T4 NT due to diabetes + $5/M x 3, max $2M, subj to EKG and APS, no ADB, good for 60 days"},
		{"longest", "T4 note " + strings.Repeat("b we ", 98)},
	} {
		b.Run(e.name, func(b *testing.B) {
			for b.Loop() {
				_, _ = Read(e.text, Vocabulary{})
			}
		})
	}
}
