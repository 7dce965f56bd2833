package typed

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var spelledOut = strings.NewReplacer("ß", "ss", "ø", "o", "ł", "l", "đ", "d", "æ", "ae", "œ", "oe", "ı", "i", "'", "", "’", "")

// Folded is for searching. It drops case, accents and punctuation, so that a search for jose obrien finds José O'Brien.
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

// NameWords gives a name's words in order, for telling people apart. Only accents on Latin letters are dropped: in
// other scripts a mark makes another letter, as in ゴトウ and コトウ.
func NameWords(name string) []string {
	onLatin := false
	folded := strings.Map(func(r rune) rune {
		switch {
		case unicode.IsMark(r) && onLatin:
			return -1
		case unicode.IsMark(r):
			return r
		}
		onLatin = unicode.Is(unicode.Latin, r)
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return ' '
	}, norm.NFKD.String(spelledOut.Replace(strings.ToLower(Line(name)))))
	return slices.Sorted(slices.Values(strings.Fields(folded)))
}
