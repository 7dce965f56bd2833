package desk

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/library"
)

func TestOnlyLatinAccentsAreIgnoredInAName(t *testing.T) {
	same := func(a, b string) bool { return Life{Name: a}.SameAs(Life{Name: b}) }
	for _, pair := range [][2]string{
		{"José O'Brien", "OBRIEN, JOSE"}, {"Nguyễn Văn Sample", "nguyen van sample"}, {"ｺﾞﾄｳ ｹﾝ", "ゴトウ ケン"}, {"ゴトウ ケン", "コ\u3099トウ\u3000ケン"},
	} {
		assert.True(t, same(pair[0], pair[1]), pair)
	}
	for _, pair := range [][2]string{
		{"ゴトウ ケン", "コトウ ゲン"}, {"สมชาย ใจดี", "สมชาย ใจดุ"}, {"कुमार", "कूमार"}, {"Бойко", "Боико"}, {"ハンダ", "パンダ"},
	} {
		assert.False(t, same(pair[0], pair[1]), pair)
	}
}

func TestAClassIsKnownByTheTradesNamesForIt(t *testing.T) {
	classes := []library.Class{"nonsmoker", "smoker", "preferred_nonsmoker", "standard_plus_nonsmoker", "elite_nonsmoker"}
	for name, want := range map[string]library.Class{
		"Standard Non-Tobacco": "nonsmoker", "SNT": "nonsmoker", "S": "smoker", "N/S": "nonsmoker", "Std Tobacco": "smoker", "N": "nonsmoker",
		"PNT": "preferred_nonsmoker", "Pref NS": "preferred_nonsmoker", "Std+ NT": "standard_plus_nonsmoker", "Elite Nonsmoker": "elite_nonsmoker",
		"Standard": "", "Preferred": "", "Preferred Smoker": "", "Super Preferred NT": "", "Select NT": "", "Ex-smoker": "", "X": "",
	} {
		got, _ := ClassMeant(name, classes)
		assert.Equal(t, want, got, name)
	}
}
