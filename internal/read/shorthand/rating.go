package shorthand

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

const (
	maxTables  = 16
	minDebits  = 25
	maxDebits  = 900
	maxPercent = 1000

	tableWord  = `(?:tables?|t)(?: rating| rated)?(?: (?:[#:.-]|--|no))*`
	debitWords = `(?:debits|em|extra mortality|loading|load|extra)`
)

var (
	tableNumber = phrase(tableWord+` `+number, `(?:\+ )?`+number+` tables?`)
	tableLetter = phrase(tableWord + ` ([a-z]{1,2})`)
	debits      = phrase(
		`(?:\+|plus) `+number+`(?: %)?(?: `+debitWords+`)?`,
		number+` (?:debits|em|% `+debitWords+`)`,
		`(?:em|extra mortality|(?:mortality )?loading|loaded|load|debits)(?: of| by| at| :| =)?(?: \+| plus)? `+number+`(?: %)?`,
	)
	plainPercent = phrase(number + ` %(?: mortality| of standard(?: mortality| rates)?)?`)
	shortWord    = phrase(`is|of|at|to|or|in|on|if|as|we|up|ns|sm`)

	rangeOfRatings = phrase(`(?:-|to|or|/|through|and) (?:(?:tables?|t|\+) )?(?:\d+(?:\.\d+)?|[b-p]|decline|standard)`)
	restatement    = phrase(`/ (?:\d+(?:\.\d+)?|[a-p]{1,2})`)
	bareNumber     = phrase(`\d+(?:\.\d+)?`)
	addsOn         = ending(`\+|plus|and|another|additional`)
	restates       = ending(`\(|/|=|i\.e`)
)

func percentOf(tables float64) float64 {
	return pricing.StandardPercent + pricing.PercentPerTable*tables
}

func findRating(start cursor) *term {
	found := findOneRating(start)
	if found == nil || found.percent == 0 {
		return found
	}
	c := found.end
	if c.sees(restatement) && restatesTable(c.next(), found.percent) {
		found.end = c.next().next()
		return found
	}
	if !c.sees(rangeOfRatings) {
		return found
	}
	// A flat extra, or the same rating in another form, may follow: Table 4/200%.
	second := findOneRating(c.next())
	if c.word() != "or" && c.word() != "to" && (findFlatExtra(c.next()) != nil || second != nil && second.percent == found.percent) {
		return found
	}
	if (c.word() == "and" || c.word() == "/") && !c.next().sees(bareNumber) || findRateShare(c.next()) != nil {
		return found
	}
	return doubt(ratingTopic, c, "%q gives two ratings. Which is offered?", start.quote())
}

// restatesTable is true of the D in Table 4/D, and of the 4 in Table D/4.
func restatesTable(c cursor, percent float64) bool {
	tables, isLetter := c.letter(c.word())
	if !isLetter {
		tables = value(c.word())
	}
	return tables > 0 && percentOf(tables) == percent && findFlatExtra(c) == nil
}

func findOneRating(start cursor) *term {
	c := start
	groups := c.capture(tableNumber)
	if groups != nil {
		return tablesTerm(start, c, value(groups[1]+groups[2]))
	}
	groups = c.capture(tableLetter)
	if groups != nil && !c.to(c.at-1).sees(shortWord) {
		tables, known := c.letter(groups[1])
		if !known {
			return doubt(ratingTopic, c, "Which table is %s? It is not one of this treaty's letters; write its number.",
				strings.ToUpper(groups[1]))
		}
		return ratingTerm(start, c, percentOf(tables))
	}
	c = start
	groups = c.capture(debits)
	if groups != nil {
		return debitsTerm(start, c, value(groups[1]+groups[2]+groups[3]))
	}
	groups = c.capture(plainPercent)
	if groups != nil {
		return percentTerm(start, c, value(groups[1]))
	}
	return nil
}

func tablesTerm(start, end cursor, tables float64) *term {
	if tables > maxTables || tables*2 != math.Trunc(tables*2) {
		return doubt(ratingTopic, end, "Is Table %s meant? Tables run to %s, in halves; write any other rating as a percent.",
			money.Plain(tables), money.Plain(maxTables))
	}
	return ratingTerm(start, end, percentOf(tables))
}

func debitsTerm(start, end cursor, count float64) *term {
	if start.word() != "+" && start.word() != "plus" || findFlatExtra(start.next()) == nil && findRateShare(start.next()) == nil {
		if count < minDebits && count != 0 || count > maxDebits {
			return doubt(ratingTopic, end, "Is %[1]s debits, tables or a flat extra? Write it like +50, T2 or $%[1]s/M x 3.",
				money.Plain(count))
		}
		return ratingTerm(start, end, pricing.StandardPercent+count)
	}
	if findRateShare(start.next()) != nil {
		return doubt(ratingTopic, end, "Is %q extra mortality, or a share of the treaty's rates? Write +50, or 90%% of rates.",
			start.quote())
	}
	return nil // the plus only joins a flat extra on
}

func percentTerm(start, end cursor, percent float64) *term {
	switch {
	case percent < pricing.StandardPercent:
		return doubt(ratingTopic, end, "Is %[1]s%% extra mortality, or a share of the treaty's rates? Write +%[1]s, or %[1]s%% of rates.",
			money.Plain(percent))
	case percent > maxPercent:
		return doubt(ratingTopic, end, "Is %s%% meant? Ratings here run to %s%%.", money.Plain(percent), money.Plain(maxPercent))
	}
	return ratingTerm(start, end, percent)
}

func ratingTerm(start, end cursor, percent float64) *term {
	return &term{topic: ratingTopic, end: end, percent: percent, record: func(d *draft) {
		added := (start.follows(addsOn) || start.word() == "+" || start.word() == "plus") && !start.follows(restates)
		switch {
		case d.percent != 0 && d.percent != percent:
			d.ask("That gives two ratings, %s%% and %s%%. Which is it? If they add up, give the total.", money.Plain(d.percent),
				money.Plain(percent))
		case d.percent != 0 && (added || d.hasRemarkSince(d.ratingAt) && !start.follows(restates)):
			d.ask("Is %q the same rating again, more debits or a flat extra? Give one rating, with the total.",
				start.asTyped(end.since(start)))
		}
		d.percent = percent
		d.ratingAt = start.at
	}}
}

func (l *line) letter(text string) (tables float64, known bool) {
	if l.letters != nil {
		index := slices.IndexFunc(l.letters, func(letter Letter) bool { return strings.EqualFold(letter.Letter, text) })
		if index < 0 {
			return 0, false
		}
		return l.letters[index].Tables, true
	}
	switch {
	case text == "aa":
		return 1.5, true
	case text == "bb":
		return 2.5, true
	case len(text) == 1 && text >= "a" && text <= "p":
		return float64(text[0]-'a') + 1, true
	}
	return 0, false
}

var (
	joinsOn     = phrase(`\+|plus`)
	sentenceEnd = regexp.MustCompile(`[.;-] ?$`) // a letter after it may be the writer's initial
	lettersList = ending(`(?:hep|hepatitis|vitamins?|factor|types?) [a-z] (?:,|and|/)`)
)

// findLoneLetter reads the D of "D, up to $2M". A and I are also words, and M and F are also sexes.
func findLoneLetter(c cursor) *term {
	tables, known := c.letter(c.word())
	if !known {
		return nil
	}
	end := c.next()
	standsAlone := end.atBreak() && end.word() != ":" || end.sees(joinsOn)
	switch c.word() {
	case "a", "i":
		standsAlone = standsAlone && end.word() != "+" || findSmoking(end) != nil || end.word() == "+" && findFlatExtra(end.next()) != nil
	case "m", "f":
	default:
		standsAlone = standsAlone || end.resumes()
	}
	switch {
	case !standsAlone:
		return nil
	case c.follows(lettersList), end.next().word() == "" && sentenceEnd.MatchString(c.plain.text[:c.words[c.at].plain.from]):
		return doubt(ratingTopic, end, "Is %[1]s a table? If so, write Table %[1]s.", strings.ToUpper(c.word()))
	}
	return ratingTerm(c, end, percentOf(tables))
}
