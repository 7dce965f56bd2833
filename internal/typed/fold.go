package typed

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var spelledOut = strings.NewReplacer("ß", "ss", "ø", "o", "ł", "l", "đ", "d", "æ", "ae", "œ", "oe", "ı", "i", "'", "", "’", "")

// Folded drops case, accents and punctuation, so that a search for jose obrien finds José O'Brien.
func Folded(text string) string {
	folded := strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r):
			return r
		}
		return ' '
	}, norm.NFKD.String(spelledOut.Replace(strings.ToLower(Line(text)))))
	return strings.Join(strings.Fields(folded), " ")
}
