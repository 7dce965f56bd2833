package costchart

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/facdesk/facdesk/internal/money"
)

// fontPixels is the size that the style sheet gives the chart's text.
const fontPixels = 11

// textWidth errs on the wide side of the widest usual font, since the server cannot know which the browser has.
func textWidth(text string) int {
	ems := 0.0
	for _, letter := range text {
		switch {
		case strings.ContainsRune(" .,/'-fijlrtI", letter):
			ems += 0.43
		case strings.ContainsRune("mwMW%@&+×", letter) || letter > unicode.MaxLatin1:
			ems += 1.05
		case unicode.IsUpper(letter):
			ems += 0.8
		default:
			ems += 0.68
		}
	}
	return int(math.Ceil(ems * fontPixels))
}

// shortNames drops a first word that all share, and cuts long names to their first words if those tell the offers apart.
func shortNames(offers []Offer) []string {
	var firsts, lasts, whole []string
	for _, offer := range offers {
		first, _, _ := strings.Cut(offer.Name, " ")
		firsts = append(firsts, cutShort(first))
		lasts = append(lasts, cutShort(offer.Name[strings.LastIndex(offer.Name, " ")+1:]))
		whole = append(whole, cutShort(offer.Name))
	}
	switch {
	case len(offers) > 1 && len(slices.Compact(slices.Clone(firsts))) == 1 && allDiffer(lasts):
		return lasts
	case slices.EqualFunc(offers, whole, func(offer Offer, name string) bool { return offer.Name == name }):
		return whole
	case allDiffer(firsts):
		return firsts
	}
	return whole
}

func allDiffer(names []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(names)))) == len(names)
}

func cutShort(name string) string {
	letters := []rune(name)
	for textWidth(name) > widestLabel {
		letters = letters[:len(letters)-1]
		name = string(letters) + "…"
	}
	return name
}

// wrapped breaks a rating at its plain spaces.
func wrapped(rating string) []string {
	var lines []string
	for word := range strings.SplitSeq(rating, " ") {
		if last := len(lines) - 1; last >= 0 && textWidth(lines[last]+" "+word) <= widestLabel {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// shortDollars writes an amount in the unit that suits the largest on its axis.
func shortDollars(amount, largest float64) string {
	sign := "$"
	if amount < 0 {
		sign = "−$"
	}
	switch amount = math.Abs(amount); {
	case amount == 0:
		return "$0"
	case largest >= 1e6:
		return sign + money.Plain(amount/1e6) + "M"
	case largest >= 1e3:
		return sign + money.Plain(amount/1e3) + "k"
	}
	return sign + money.Plain(amount)
}
