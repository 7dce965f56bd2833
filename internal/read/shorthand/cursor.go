package shorthand

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Patterns are written over a line's words in their usual spelling, with one space between words: T4 is "t 4".
const number = `(\d+(?:\.\d+)?)`

// phrase matches the most whole words that it can, from a cursor on.
func phrase(choices ...string) *regexp.Regexp {
	pattern := regexp.MustCompile(`^(?:` + strings.Join(choices, "|") + `) `)
	pattern.Longest()
	return pattern
}

// ending matches the whole words just before a cursor.
func ending(choices ...string) *regexp.Regexp {
	return regexp.MustCompile(`(?:^| )(?:` + strings.Join(choices, "|") + `) $`)
}

// anywhere matches whole words within a span.
func anywhere(choices ...string) *regexp.Regexp {
	return regexp.MustCompile(`(?:^| )(?:` + strings.Join(choices, "|") + `) `)
}

// A cursor is a place in a line. To look ahead, copy it.
type cursor struct {
	*line
	at int
}

// word is empty at the end of the line.
func (c cursor) word() string {
	if c.at >= len(c.words) {
		return ""
	}
	return c.words[c.at].text
}

func (c cursor) to(at int) cursor { return cursor{c.line, min(at, len(c.words))} }

func (c cursor) next() cursor { return c.to(c.at + 1) }

func (c cursor) since(start cursor) span { return span{start.at, c.at} }

func (c cursor) sees(pattern *regexp.Regexp) bool {
	return pattern.MatchString(c.joined[c.offsets[c.at]:])
}

// follows looks back over a few words, for a pattern made by ending.
func (c cursor) follows(pattern *regexp.Regexp) bool {
	const reach = 6
	return c.holds(span{max(0, c.at-reach), c.at}, pattern)
}

// capture moves past a phrase and gives its groups, or stays and gives nil.
func (c *cursor) capture(pattern *regexp.Regexp) []string {
	groups := pattern.FindStringSubmatch(c.joined[c.offsets[c.at]:])
	if groups != nil {
		c.at += strings.Count(groups[0], " ")
	}
	return groups
}

// take moves past a phrase, if it is there.
func (c *cursor) take(pattern *regexp.Regexp) bool { return c.capture(pattern) != nil }

var breaks = []string{"", ",", ";", ".", "!", ":", ")", dash}

func (c cursor) atBreak() bool { return slices.Contains(breaks, c.word()) }

// clause is the words from here to the next break.
func (c cursor) clause() span {
	end := c
	for !end.atBreak() {
		end.at++
	}
	return end.since(c)
}

func (c cursor) clauseStart() int {
	for c.at > 0 && !c.to(c.at-1).atBreak() {
		c.at--
	}
	return c.at
}

// clauseOrBracketStart takes words in brackets as a clause of their own.
func (c cursor) clauseOrBracketStart() int {
	start := c.clauseStart()
	for at := c.at; at > start; at-- {
		if c.words[at-1].text == "(" {
			return at
		}
	}
	return start
}

// quote gives the words from here to the end of the clause as typed, for a question to name.
func (c cursor) quote() string { return c.asTyped(span{c.at, c.next().clause().to}) }

// touchesLast says whether this word was typed with no space before it.
func (c cursor) touchesLast() bool {
	return c.at > 0 && c.at < len(c.words) && c.words[c.at-1].plain.to == c.words[c.at].plain.from
}

func value(digits string) float64 {
	parsed, _ := strconv.ParseFloat(digits, 64) // the patterns let only digits through, and none is 0
	return parsed
}
