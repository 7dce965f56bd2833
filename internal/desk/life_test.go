package desk

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOnlyLatinAccentsAreIgnoredInAName(t *testing.T) {
	same := func(a, b string) bool { return Life{Name: a}.SameAs(Life{Name: b}) }
	for _, pair := range [][2]string{
		{"José O'Brien", "OBRIEN, JOSE"},
		{"Nguyễn Văn Sample", "nguyen van sample"},
		{"ｺﾞﾄｳ ｹﾝ", "ゴトウ ケン"},
		{"ゴトウ ケン", "コ\u3099トウ\u3000ケン"},
	} {
		assert.True(t, same(pair[0], pair[1]), pair)
	}
	for _, pair := range [][2]string{
		{"ゴトウ ケン", "コトウ ゲン"},
		{"สมชาย ใจดี", "สมชาย ใจดุ"},
		{"कुमार", "कूमार"},
		{"Бойко", "Боико"},
		{"ハンダ", "パンダ"},
	} {
		assert.False(t, same(pair[0], pair[1]), pair)
	}
}
