// Package typed reads amounts, dates and text as people type them.
package typed

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/facdesk/facdesk/internal/money"
)

// Line tidies one line of text: its spaces, its invisible marks and how its accents are encoded.
func Line(text string) string {
	text = strings.NewReplacer("\u200b", "", "\ufeff", "", "\u00ad", "").Replace(text)
	return norm.NFC.String(strings.Join(strings.Fields(text), " "))
}

// Lines tidies text that keeps its line breaks.
func Lines(text string) string {
	return norm.NFC.String(strings.TrimSpace(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)))
}

// plain gives the lower-case ASCII form of full-width digits, odd spaces and dashes.
func plain(text string) string {
	return strings.NewReplacer("−", "-", "–", "-").Replace(strings.ToLower(norm.NFKC.String(Line(text))))
}

var (
	amountPattern = regexp.MustCompile(`^(?:usd|us\$|\$)? ?([\d,. ]*\d)\.? ?` +
		`(k|thousand|m|mm|mil|mn|million|b|bn|billion)?\.? ?(?:usd|dollars|\$)?$`)
	numberPattern = regexp.MustCompile(`^-?(\d*\.?\d+|\d+\.|[1-9]\d{0,2}([, ]\d{3})+(\.\d+)?)(e-?\d+)?$`)
	pointMayGroup = regexp.MustCompile(`^\d{0,3}\.\d{3}$`)
	decimalComma  = regexp.MustCompile(`^-?(\d+,\d{1,2}|\d+,\d{4,}|0,\d+)$`)
)

// Number reads 1,250.5, and 2,5 where the comma cannot be separating thousands.
func Number(text string) (float64, error) {
	digits := strings.TrimSpace(strings.Replace(plain(text), "$", "", 1))
	if decimalComma.MatchString(digits) {
		digits = strings.Replace(digits, ",", ".", 1)
	}
	value, err := strconv.ParseFloat(strings.NewReplacer(",", "", " ", "").Replace(digits), 64)
	if err != nil || !numberPattern.MatchString(digits) {
		return 0, fmt.Errorf("%.40q is not a number", Line(text))
	}
	return value, nil
}

// Percent reads 12.5 or 12.5% as 12.5.
func Percent(text string) (float64, error) { return Number(strings.TrimSuffix(plain(text), "%")) }

// Whole reads a whole number.
func Whole(text string) (int, error) {
	value, err := Number(text)
	if err != nil || value != math.Trunc(value) || math.Abs(value) > 1e9 {
		return 0, fmt.Errorf("%.40q is not a whole number", Line(text))
	}
	return int(value), nil
}

// Dollars reads 2,000,000, $2M and 750k.
func Dollars(text string) (money.Dollars, error) {
	value, err := Amount(text)
	if err != nil {
		return 0, err
	}
	if math.Abs(value-math.Round(value)) > 1e-4 {
		return 0, errors.New("must be whole dollars")
	}
	return money.Dollars(math.Round(value)), nil
}

// Amount is Dollars without rounding the cents.
func Amount(text string) (float64, error) {
	unreadable := fmt.Errorf("%.40q is not an amount: write it like 2,000,000, $2M or 750k", Line(text))
	match := amountPattern.FindStringSubmatch(plain(text))
	if match == nil {
		return 0, unreadable
	}
	value, err := Number(match[1])
	switch {
	case err != nil:
		return 0, unreadable
	case match[2] == "k" || match[2] == "thousand":
		value *= 1e3
	case strings.HasPrefix(match[2], "b"):
		value *= 1e9
	case match[2] != "":
		value *= 1e6
	case strings.Contains(match[1], ",") && decimalComma.MatchString(match[1]):
		return 0, fmt.Errorf("%.40q has a comma out of place", Line(text))
	case pointMayGroup.MatchString(match[1]):
		return 0, fmt.Errorf("%.40q could be read two ways: separate thousands with commas", Line(text))
	}
	if value > float64(money.Max) {
		return 0, fmt.Errorf("is above the limit of %s", money.Max)
	}
	return value, nil
}
