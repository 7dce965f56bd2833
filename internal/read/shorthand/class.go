package shorthand

import (
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/read/typed"
)

// The plain words of a class. Standard is left out of Reading.Class.
const (
	standard      = "standard"
	standardPlus  = "standard plus"
	preferred     = "preferred"
	preferredPlus = "preferred plus"
	nonsmoker     = "nonsmoker"
	smoker        = "smoker"
)

type class struct{ tier, smoking string }

func (c class) String() string {
	if c.tier == standard {
		return c.smoking
	}
	return strings.TrimSpace(c.tier + " " + c.smoking)
}

var (
	standardWords  = phrase(`standard|(?:ordinary|normal) (?:rates|terms)|ors|borderline standard`)
	preferredWords = phrase(`preferred`)
	bestWords      = phrase(`super preferred|preferred best`)
	classSuffix    = phrase(`rates|class|terms|risk|premiums?|basis`)
	nonsmokerWords = phrase(`ns|non (?:smoker|smoking|tobacco|nicotine|sm)(?: user)?`, `no (?:nicotine|tobacco) (?:rates|class)`)
	smokerWords    = phrase(`smoker|tobacco(?: user)?|nicotine|sm|smoking (?:rates|class)`)
	initials       = phrase(`([sp])(?:ns|nt)`)
	tierGoesOn     = phrase(`(?:-|to|or|/) (?:tables?|t|\+|\d+|standard|preferred|decline)`)
	// These make a class's word part of something else: nicotine free, standard requirements.
	notAClass = phrase(`use|usage|free|history|negative|positive|cessation|status|test|testing|screen|questionnaire|declaration|` +
		`statement|` +
		`requirements|criteria|guidelines|exclusion|conditions|evidence|labs|exam|underwriting|abstinence`)
)

func findTier(start cursor) *term {
	c := start
	var said class
	switch {
	case c.take(bestWords):
		said.tier = preferredPlus
	case c.take(preferredWords):
		said.tier = preferred
	case c.take(standardWords):
		said.tier = standard
	case c.seesOrdinaryRates():
		said.tier = standard
		c = c.next()
	case c.take(initials):
		said = class{standard, nonsmoker}
		if start.word()[0] == 'p' {
			said.tier = preferred
		}
	default:
		return nil
	}
	if c.sees(joinsOn) && said.tier != preferredPlus && said.smoking == "" {
		switch plusAfterTier(c, said.tier) {
		case plusIsDoubtful:
			return doubt(tierTopic, c, "Is the class in %q %s, or %[2]s plus? Put a comma after the class.", start.quote(), said.tier)
		case plusIsClass:
			said.tier += " plus"
			c = c.next()
		case plusJoins:
		}
	}
	if c.sees(tierGoesOn) && findFlatExtra(c.next()) == nil {
		return doubt(tierTopic, c, "%q gives two ratings. Which is offered?", start.quote())
	}
	if c.sees(notAClass) {
		return nil
	}
	c.take(classSuffix)
	return &term{topic: tierTopic, end: c, record: func(d *draft) { d.setClass(said, start.at) }}
}

var leadsToRates = ending(`at|accept(?:ed)?`)

// seesOrdinaryRates tells the OR of "accept at OR" from the word that joins two offers.
func (c cursor) seesOrdinaryRates() bool {
	if c.word() != "or" || c.asTyped(c.next().since(c)) != "OR" {
		return false
	}
	return c.at == 0 || c.next().atBreak() && (c.follows(leadsToRates) || c.at == 1 && c.to(0).word() == "life")
}

type plusMeaning int

const (
	plusIsClass plusMeaning = iota
	plusJoins
	plusIsDoubtful
)

var (
	article    = phrase(`an?`)
	startsCost = phrase(`[$£€]|\d+(?:\.\d+)?|tables?|t`, flatWord, `temp|perm`)
)

// plusAfterTier tells Standard Plus NT from standard plus $5/M x 3.
func plusAfterTier(plus cursor, tier string) plusMeaning {
	after := plus.next()
	hasArticle := after.take(article)
	if !after.sees(startsCost) && (findExclusion(after) == nil || after.word() == "with") {
		return plusIsClass
	}
	if plus.word() == "+" {
		if plus.touchesLast() && !plus.next().touchesLast() {
			return plusIsDoubtful
		}
		return plusJoins
	}
	capitalised := plus.asTyped(span{plus.at, plus.at + 1}) == "Plus"
	if !hasArticle && (capitalised || tier == preferred || after.word() == "table" || after.word() == "t") {
		if tier == preferred && (after.word() == "table" || after.word() == "t") {
			return plusIsClass
		}
		return plusIsDoubtful
	}
	return plusJoins
}

func findSmoking(start cursor) *term {
	c := start
	var said class
	switch {
	case c.take(nonsmokerWords):
		said.smoking = nonsmoker
	case c.take(smokerWords):
		said.smoking = smoker
	default:
		return nil
	}
	if c.sees(notAClass) {
		return nil
	}
	c.take(classSuffix)
	saysRates := c.holds(c.since(start), ratesOrClass)
	return &term{topic: smokingTopic, end: c, firm: saysRates, record: func(d *draft) {
		d.setClass(said, start.at)
		d.impliesStandard = d.impliesStandard || saysRates
	}}
}

var ratesOrClass = anywhere(`rates|class|terms|premiums?`)

// A className is one of the library's, with what its words say in the trade's.
type className struct {
	name  string
	key   string // of the class that it names
	words string // in their usual spelling, each with a space after it
	class class
	// isOwn is true of a name with words that the trade does not have, such as Select Elite NT.
	isOwn bool
}

func classNames(names []ClassName) []className {
	var known []className
	for _, given := range names {
		name := given.Name
		c := cursor{line: newLine(name, Vocabulary{})}
		// A class called A or T2 is never taken for the rating that it looks like.
		if found := findTerm(c); len(name) < 2 || c.word() == "" || c.sees(bareNumber) || found != nil && found.topic == ratingTopic {
			continue
		}
		var said draft
		isOwn := false
		for c.word() != "" {
			found := findTerm(c)
			if found != nil && (found.topic == tierTopic || found.topic == smokingTopic) {
				found.record(&said)
				c = found.end
				continue
			}
			isOwn = true
			c = c.next()
		}
		if isOwn && said.class.smoking == "" {
			said.class.smoking = given.Smoking
		}
		known = append(known, className{name: name, key: given.Class, words: c.joined, class: said.class, isOwn: isOwn})
	}
	slices.SortStableFunc(known, func(a, b className) int { return len(b.words) - len(a.words) })
	return known
}

func findNamedClass(start cursor) *term {
	rest := start.joined[start.offsets[start.at]:]
	for _, known := range start.classes {
		if !known.isOwn || !strings.HasPrefix(rest, known.words) {
			continue
		}
		end := start.to(start.at + strings.Count(known.words, " "))
		end.take(classSuffix)
		return &term{topic: tierTopic, end: end, record: func(d *draft) {
			if d.named != nil && d.named.key != known.key {
				d.ask("That names more than one class: %s and %s. Which is it?", d.named.name, known.name)
			}
			d.named = &known
			d.setClass(known.class, start.at)
		}}
	}
	return nil
}

// tradeClassNamed finds a name made of the trade's words alone, such as pref_ns, where the reply spells it out and means all of it.
func (l *line) tradeClassNamed(said class) string {
	reply := " " + typed.Folded(l.typed) + " "
	for _, known := range l.classes {
		sameClass := known.class.String() == said.String() && said != class{} && (known.class.tier == "" || known.class.tier == said.tier)
		if !known.isOwn && sameClass && strings.Contains(reply, " "+typed.Folded(known.name)+" ") {
			return known.key
		}
	}
	return ""
}

func (d *draft) setClass(said class, at int) {
	const twoClasses = "That names more than one class: %s and %s. Which is it?"
	if said.tier != "" {
		if d.class.tier != "" && d.class.tier != said.tier {
			d.ask(twoClasses, d.class.tier, said.tier)
		}
		d.class.tier = said.tier
		d.tiersAt = append(d.tiersAt, at)
	}
	if said.smoking != "" {
		if d.class.smoking != "" && d.class.smoking != said.smoking {
			d.ask(twoClasses, d.class.smoking, said.smoking)
		}
		d.class.smoking = said.smoking
	}
}
