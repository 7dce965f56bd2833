package letter

import (
	"regexp"
	"strings"
)

// A frame is the words that a writer puts around a term. These lists have no word that denies, hedges, or looks back.
var (
	offerFrame = listOf(`
		we i we're i'm we'll i'll we'd i'd we've i've it it's this that that's these the a an our my is are am be will would can do
		have has been to at of on for with as and so now here here's still also then therefore able pleased happy glad willing
		prepared delighted agreeable accepting comfortable fine good ok okay offer offering offers quote quoting terms decision
		assessment assess assessed rate rated rating accept accepted acceptable approve approved advise confirm confirms inform
		apply applied make extend go going come comes out in land landed get final formal facultative case risk life one letter
		revised revise improve improved reduce basis application applicant must regret afraid sorry unfortunately regrettably
		decided concluded conclusion position view recommend opinion overall result cover coverage like want`)
	closingFrame = listOf(`
		on for in this that the one case life risk applicant client application us me here from is are what where we i can do offer
		our best will would apply applies be offered available instance occasion him her at time present am afraid i'm unfortunately
		sorry thanks please`)
	expiryFrame = listOf(`
		this the our these it offer terms quote quotation we'll i'll is are will be remain remains stay we i you have please must
		valid good open hold held stand stands accept accepted acceptance expire expires honor honour available for to until through
		by within respond reply in on a period of from date letter email today today's and as usual can next`)
	capacityFrame = listOf(`
		this the our we i is are will be can only capacity maximum max limit limited up to most share a of on for life case risk
		offer take accept participate available have amount total reinsurance capped at however but line face cover`)

	startsTerm = pattern(`^(?:(?:table|tbl|t) ?\d|table [a-p]\b|\+ ?\d|\d+ ?%|\$[\d.]+ ?(?:/|per\b|flat\b)|` +
		`(?:standard|std|preferred|super preferred|ordinary rates|non-?(?:smoker|tobacco)|(?:temporary |permanent )?flat extra|` +
		`loading of|` +
		`decline|postpone|defer|uninsurable|no capacity|subject to|needs?|requires?|tentative)\b)`)
	endsTerm    = pattern(`(?:\d|%|\b(?:table [a-p]|standard|preferred|smoker|tobacco|ns|nt|rates|years|months|decline|exclusion))$`)
	isHedged    = anywhere(`like (?:an? )?(?:table|standard|preferred|t\d*|\d+)|appl(?:y|ied) for|application (?:is )?for|out of`)
	saysExpiry  = anywhere(`valid|good|open|hold|held|stands?|accept\w*|expires?|honou?r`)
	saysLimit   = anywhere(`capacity|max\w*|limit\w*|up to|most|share|capped`)
	runsFromDay = pattern(`\b(?:from|on) ` + date + `|\bfrom accept|\bof accept|\bfrom the date of accept`)
	aTime       = anywhere(date, period)
	lastJoint   = regexp.MustCompile(`,? (?:and|but) |, `)
)

func (list wordList) hasAll(text string) bool {
	for _, word := range aWord.FindAllString(text, -1) {
		if !list[strings.ToLower(word)] {
			return false
		}
	}
	return true
}

// unframed leaves the terms of a sentence, where all that stands before or after them is a frame.
func unframed(words string) string {
	if term := asLimit(words); term != "" {
		return term
	}
	const mostJoints = 8
	for _, at := range lastJoint.FindAllStringIndex(words, mostJoints) {
		if term := asLimit(words[at[1]:]); term != "" {
			return withoutFrame(words[:at[0]]) + ", " + term
		}
	}
	return withoutFrame(words)
}

// asLimit is empty unless the words give an expiry or a capacity, and nothing else.
func asLimit(words string) string {
	when := aTime.FindString(words)
	if when != "" && saysExpiry.MatchString(words) && expiryFrame.hasAll(strings.Replace(words, when, "", 1)) {
		switch {
		case runsFromDay.MatchString(words) && !strings.Contains(strings.ToLower(words), "expire"), acceptsLater.MatchString(words):
			return ""
		case namesDate.MatchString(when):
			return "valid until " + when
		}
		return "valid for " + when
	}
	sum := anAmount.FindString(words)
	if sum != "" && saysLimit.MatchString(words) && capacityFrame.hasAll(strings.Replace(words, sum, "", 1)) {
		return "up to " + sum
	}
	return ""
}

var acceptsLater = pattern(`\b(?:we|i) (?:\w+ )?accept|\b(?:accept|good|valid|open|available) in\b`)

func withoutFrame(words string) string {
	for _, at := range aWord.FindAllStringIndex(words, -1) {
		start := len(strings.TrimRight(words[:at[0]], "+$"))
		if startsTerm.MatchString(words[start:]) {
			if !isHedged.MatchString(words[:at[1]]) && !strings.ContainsAny(words[:start], "(+") {
				words = words[start:]
			}
			break
		}
		if !offerFrame[strings.ToLower(words[at[0]:at[1]])] {
			break
		}
	}
	all := aWord.FindAllStringIndex(words, -1)
	for i := len(all) - 1; i > 0 && closingFrame[strings.ToLower(words[all[i][0]:all[i][1]])]; i-- {
		kept := strings.TrimRight(words[:all[i][0]], " ,")
		if endsTerm.MatchString(kept) && !keepsMeaning.MatchString(words[all[i][0]:]) {
			return kept
		}
	}
	return words
}

// keepsMeaning is true of "for life" after a flat extra, "at best" after a table, and "for her" on two lives.
var keepsMeaning = anywhere(`for (?:the )?life|at best|him|her`)
