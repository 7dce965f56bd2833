package shorthand

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

const (
	maxTables    = 16
	maxFlatExtra = 100 // per 1,000; more is likelier a slip

	num        = `(\d+(?:\.\d+)?)`
	period     = num + `[ -]?(years?|yrs?|y|months?|mths?|mos?|m)\b`
	amount     = `\$?` + num + ` ?(million|mil|mm|mn|m|k|thousand)?\b`
	limitWord  = `(?:up to|max(?:imum)?|capacity|cap|limit(?:ed)?)`
	flatWord   = `(?:(?:temp(?:orary)?|perm(?:anent)?) )?(?:flat extra|flat|extra|[tp]?fe|f/e)`
	perWord    = `(?:/ ?|per )(?:\$?1000|1?k|m|thousand|thou|mille|mil)`
	postponeIs = `(?:pp|postponed?|postponement|defer(?:red)?)`
	tableWord  = `(?:tables?|tbls?|tab|tb|t)`
)

// A rule reads one phrase at the start of what is left. It declines a match by returning false.
type rule struct {
	pattern *regexp.Regexp
	// firm phrases end a free remark, so that a term written after a requirement is still read.
	firm bool
	read func(p *parser, m []string) bool
}

func phrase(pattern string, firm bool, read func(*parser, []string) bool) rule {
	return rule{regexp.MustCompile(`^(?:` + pattern + `)`), firm, read}
}

var rules []rule

func init() {
	rules = []rule{
		phrase(postponeIs+`(?: for| x)?[ :-]?`+period+`|`+period+` `+postponeIs+`\b`, true, (*parser).postpone),
		phrase(postponeIs+`\b`, false, func(p *parser, _ []string) bool {
			p.ask("Postponed for how long? Write it like PP 6 mos.")
			return true
		}),
		phrase(`(?:declined?|declines|declination|decl|dec|dcl|rna|no offer|no quote|uninsurable|(?:unable to|cannot|can't) offer|risk not acceptable)\b`, false,
			func(p *parser, _ []string) bool { p.setKind(Decline); return true }),
		phrase(`(?:(?:will|may|can) )?(?:recon(?:sider(?:ation)?)?|review|reapply)(?: in| after)? `+period, true,
			func(p *parser, m []string) bool { p.Remarks = append(p.Remarks, m[0]); return true }),
		phrase(`(?:good|valid|open|expires?|exp)(?: for| in)? (\d{1,3}) ?(?:days?|d)\b`, true, (*parser).validDays),
		phrase(`(?:(?:good|valid|open|ext(?:ended|ension)?) (?:until|till|to|thru|through)|expir(?:es|y)(?: on)?|exp):? `+
			`(\d+[/.-]\w+[/.-]\d+|\d+\w* [a-z]+,? \d+|[a-z]+ \d+\w*,? \d+)`, true, func(p *parser, m []string) bool { p.ValidUntil = m[1]; return true }),
		phrase(num+`% (?:of )?(?:the |our )?(?:treaty(?: rates?)?|rates?)\b`, true, (*parser).ratePercent),
		phrase(limitWord+`(?: of| to| face| amount| capacity)?:? ?`+amount+`|`+amount+` (?:max(?:imum)?|capacity|cap|limit)\b`, true, (*parser).capacity),
		phrase(`(?:subject to|subj to|subj|sub to|s/t|pending|pend|conditional (?:up)?on|contingent (?:up)?on|provided|if|needs?|requires?)\b`, false, (*parser).requirement),
		phrase(`(?:tentative(?:ly)?|tent|conditional(?:ly)?|prelim(?:inary)?|provisional|informal)\b`, false,
			func(p *parser, _ []string) bool { p.Conditional = true; return true }),
		phrase(`(?:no|without|excluding|excl) (?:adb|ad&d|wp|wop|waiver(?: of premium)?|accidental death(?: benefit)?|riders?|benefits)(?:(?:/| or | and |, )(?:adb|wp|wop|waiver))*\b`, true,
			func(p *parser, m []string) bool { p.Remarks = append(p.Remarks, m[0]); return true }),
		phrase(`(?:note|due to|d/t|because(?: of)?|based on|owing to)\b`, false, func(p *parser, m []string) bool { p.remark(m[0]); return true }),
		phrase(tableWord+`[ .#:-]*(\d+(?:\.\d+)?|[a-z]{1,2}) ?(?:-|/|to |or )(?: ?`+tableWord+`)?[ -]*(\d+|[a-p])(?:$|[ ,;)])`, true, (*parser).tableRange),
		phrase(tableWord+`[ .#:-]*`+num+`\b|`+num+` ?(?:tables?|tbls?)\b`, true, func(p *parser, m []string) bool { p.tables(value(m[1] + m[2])); return true }),
		phrase(`(?:(?:tables?|tbls?)[ .#:-]*|(?:tab|tb|t)[ .#:-]+)([a-z]{1,3})\b`, true, (*parser).tableLetter),
		phrase(`(?:\+|plus) ?(\d+(?:\.\d+)?)(?:%| ?debits?\b| ?(?:pts|points)\b)?(?: (?:em|extra mortality)\b)?|`+num+` ?(?:debits?|% (?:em|extra mortality))\b`, false, (*parser).debits),
		phrase(`((?:`+flatWord+`|temp(?:orary)?|perm(?:anent)?)(?: of|:)? ?)?(\$)?`+num+`( ?`+perWord+`)?( `+flatWord+`\b)?( `+perWord+`\b)?( temp(?:orary)?\b)?`+
			`(?:,? ?\(?(?:x|\*|for(?: the)?(?: first)?) ?(\d+)(?: ?(?:years?|yrs?|y))?\b|[ ,/(]+(\d+)[ -]?(?:years?|yrs?|y)\b|[ ,(]*(perm(?:anent(?:ly)?)?|(?:for |x )?life(?:time)?)\b)?`, true, (*parser).flatExtra),
		phrase(num+`%(?: mortality\b)?`, false, (*parser).plainPercent),
		phrase(`(?:standard|std|stnd)(?: rates?)?\b`, false, func(p *parser, _ []string) bool { p.standard = true; return true }),
		phrase(`(?:preferred|pref|pfd)(?: ?\+$| plus\b| best\b)?`+`(?: rates?)?\b`, false, (*parser).preferred),
		phrase(`([sp])?(?:non[ -]?(?:smoker|tobacco|tob|nicotine|smk)|ns|nt)( rates?)?\b`, false, smoking("nonsmoker")),
		phrase(`()(?:smoker|tobacco|nicotine|smkr?|sm|tob)( rates?)?\b`, false, smoking("smoker")),
	}
}

var filler = regexp.MustCompile(`^(?:[ ,;:&()\[\]@!]|[./-](?:[ ;]|$)|w/|(?:and|with|at|we|can|will|offer(?:ed|s|ing)?|final|firm|rated|rating|approved?|is|our|class|thanks|thank you|regards)\b)`)

// skipFiller leaves a plus that stands before a number, which may be debits.
func (p *parser) skipFiller() {
	for {
		word := filler.FindString(p.rest)
		if word == "" {
			return
		}
		p.rest = p.rest[len(word):]
	}
}

func (p *parser) applyRule() bool {
	for _, r := range rules {
		if m := r.pattern.FindStringSubmatch(p.rest); m != nil {
			before := p.rest
			if p.rest = p.rest[len(m[0]):]; r.read(p, m) {
				return true
			}
			p.rest = before
		}
	}
	for _, joiner := range []string{"+", "plus ", "/"} {
		if rest, ok := strings.CutPrefix(p.rest, joiner); ok && strings.TrimSpace(rest) != "" {
			p.rest = rest
			return true
		}
	}
	return false
}

var (
	loneWord   = regexp.MustCompile(`^[^ ,;+()]+|^.`)
	loneNumber = regexp.MustCompile(`^-?` + num + `$`)
	loneAmount = regexp.MustCompile(`^` + amount + `$`)
)

func (p *parser) readLoneWord() {
	word := loneWord.FindString(p.rest)
	switch tables, isLetter := p.letter(word); {
	case isLetter && (word != "a" && word != "i" || !strings.HasPrefix(p.rest[1:], " ") || strings.HasPrefix(p.rest[1:], " +") || strings.HasPrefix(p.rest[1:], " plus")):
		p.rest = p.rest[len(word):]
		p.setPercent(percentOf(tables))
	case loneNumber.MatchString(word):
		p.ask("Is %s a table, a percent, debits or a flat extra? Write it like T4, 200%%, +100 or $4/M x 3.", word)
	case loneAmount.MatchString(word):
		p.ask("Is %[1]s a capacity or a flat extra? Write up to %[1]s, or like $5/M x 3.", word)
	case p.Kind != "":
		p.remark("") // the reason for a decline or postponement
	default:
		unknown, _, _ := strings.Cut(p.rest, ",")
		p.ask("What does %q mean? Leave it out, or put it after \"note\", or after \"subj to\" if it is a requirement.", unknown)
	}
}

func value(digits string) float64 {
	number, _ := strconv.ParseFloat(digits, 64) // the patterns let only digits through
	return number
}

func percentOf(tables float64) float64 {
	return pricing.StandardPercent + pricing.PercentPerTable*tables
}

func (p *parser) letter(word string) (tables float64, ok bool) {
	if p.letters != nil {
		index := slices.IndexFunc(p.letters, func(l Letter) bool { return strings.EqualFold(l.Letter, word) })
		if index < 0 {
			return 0, false
		}
		return p.letters[index].Tables, true
	}
	switch {
	case word == "aa":
		return 1.5, true
	case word == "bb":
		return 2.5, true
	case len(word) == 1 && word >= "a" && word <= "p":
		return float64(word[0]-'a') + 1, true
	}
	return 0, false
}

func (p *parser) tables(tables float64) {
	if tables > maxTables || tables*2 != math.Trunc(tables*2) {
		p.ask("Is Table %s meant? Tables run to %d, in halves; write any other rating as a percent.", money.Plain(tables), maxTables)
	}
	p.setPercent(percentOf(tables))
}

func (p *parser) tableLetter(m []string) bool {
	tables, ok := p.letter(m[1])
	if !ok {
		p.ask("Which table is %s? It is not one of this treaty's letters; write its number.", strings.ToUpper(m[1]))
	}
	p.setPercent(percentOf(tables))
	return true
}

func (p *parser) tableRange(m []string) bool {
	if strings.HasPrefix(p.rest, "x") || strings.HasPrefix(p.rest, "per") {
		return false
	}
	p.ask("That gives two tables, %s and %s. Which is offered?", strings.ToUpper(m[1]), strings.ToUpper(m[2]))
	return true
}

var continuesAsFlat = regexp.MustCompile(`^ ?(?:x ?\d|\*|/|per|for (?:the|first|life|\d)|flat|[tp]?fe\b|temp|life|\d+ ?y|tables?|tbls?)`)

func (p *parser) debits(m []string) bool {
	if continuesAsFlat.MatchString(p.rest) {
		return false
	}
	debits := value(m[1] + m[2])
	if debits < 25 && debits != 0 || debits > 900 {
		p.ask("Is %[1]s debits, tables or a flat extra? Write it like +50, T2 or $%[1]s/M x 3.", money.Plain(debits))
	}
	if p.percent != 0 && strings.HasPrefix(m[0], "+ ") {
		p.ask("Is %[1]s the same rating again, more debits or a flat extra? Give one rating, or write $%[1]s/M x 3.", money.Plain(debits))
	}
	p.setPercent(pricing.StandardPercent + debits)
	return true
}

func (p *parser) plainPercent(m []string) bool {
	percent := value(m[1])
	if percent < pricing.StandardPercent {
		p.ask("Is %[1]s%% extra mortality, or a share of the treaty's rates? Write +%[1]s, or %[1]s%% of rates.", m[1])
	} else if percent > 1000 {
		p.ask("Is %s%% meant? Ratings here run to 1000%%.", m[1])
	}
	p.setPercent(percent)
	return true
}

var startsWord = regexp.MustCompile(`^(?:[a-z%]| (?:m|mm|k|mil|million)\b)`)

func (p *parser) flatExtra(m []string) bool {
	words, years := m[1]+m[5]+m[7]+m[10], m[8]+m[9]
	if words+m[2]+m[4]+m[6]+years == "" || startsWord.MatchString(p.rest) {
		return false
	}
	extra := pricing.FlatExtra{PerThousand: value(m[3]), Years: int(min(value(years), 1000))}
	forLife := m[10] != "" || strings.Contains(words, "perm") || strings.Contains(words, "pfe")
	temporary := strings.Contains(words, "temp") || strings.Contains(words, "tfe")
	switch {
	case extra.PerThousand == 0 || extra.PerThousand > maxFlatExtra:
		p.ask("Is %s a flat extra per 1,000? If it is a capacity, write \"up to\" before it.", money.Exact(extra.PerThousand))
	case forLife && (years != "" || temporary):
		p.ask("Is the %s flat extra temporary or permanent? It reads as both.", money.Exact(extra.PerThousand))
	case !forLife && (extra.Years < 1 || extra.Years > 100):
		p.ask("For how many years does the %s flat extra run? Add x 3 for three years, or perm.", money.Exact(extra.PerThousand))
	}
	p.extras = append(p.extras, extra)
	return true
}

func (p *parser) capacity(m []string) bool {
	if strings.HasPrefix(p.rest, "/") || strings.HasPrefix(p.rest, "%") {
		return false
	}
	dollars := value(m[1] + m[3])
	if unit := m[2] + m[4]; unit == "k" || unit == "thousand" {
		dollars *= 1e3
	} else if unit != "" {
		dollars *= 1e6
	}
	if dollars < 1000 || dollars > float64(money.Max) {
		p.ask("Is the capacity really %s? Write it like up to $5M.", money.Whole(dollars))
		return true
	}
	capacity := money.Dollars(math.Round(dollars))
	if p.Capacity != nil && *p.Capacity != capacity {
		p.ask("That gives two capacities, %s and %s. Which is it?", *p.Capacity, capacity)
	}
	p.Capacity = &capacity
	return true
}

func (p *parser) postpone(m []string) bool {
	months := value(m[1] + m[3])
	if strings.HasPrefix(m[2]+m[4], "y") {
		months *= 12
	}
	if months < 1 || months > 120 || months != math.Trunc(months) {
		p.ask("Postponed for how many months? It can be from 1 to 120.")
		return true
	}
	p.setKind(Postpone)
	p.PostponeMonths = int(months)
	return true
}

func (p *parser) validDays(m []string) bool {
	if p.ValidDays = int(value(m[1])); p.ValidDays == 0 {
		p.ask("For how many days is the offer open?")
	}
	return true
}

func (p *parser) ratePercent(m []string) bool {
	percent := value(m[1])
	if percent < 10 || percent > 500 || (p.RatePercent != 0 && p.RatePercent != percent) {
		p.ask("Is it %s%% of the treaty's rates? Give one figure, from 10%% to 500%%.", m[1])
	}
	p.RatePercent = percent
	return true
}

func (p *parser) preferred(m []string) bool {
	class := "preferred"
	if strings.Contains(m[0], "plus") || strings.Contains(m[0], "best") {
		class = "preferred plus"
	}
	p.classes = append(p.classes, class)
	return true
}

func smoking(class string) func(*parser, []string) bool {
	return func(p *parser, m []string) bool {
		p.classes = append(p.classes, class)
		if m[1] == "p" {
			p.classes = append(p.classes, "preferred")
		}
		p.standard = p.standard || m[1] == "s" || m[2] != ""
		return true
	}
}

func (p *parser) requirement(m []string) bool {
	p.Conditional = true
	p.remark(m[0])
	return true
}

// remark keeps free words, up to a semicolon or the next firm phrase.
func (p *parser) remark(lead string) {
	end := 0
	for end < len(p.rest) && p.rest[end] != ';' {
		atWord := end > 0 && strings.ContainsRune(" ,+(", rune(p.rest[end-1]))
		if atWord && startsFirmPhrase(p.rest[end:]) {
			break
		}
		end++
	}
	p.Remarks = append(p.Remarks, strings.TrimRight(lead+p.rest[:end], " ,+("))
	p.rest = p.rest[end:]
}

var doubtfulInRemark = regexp.MustCompile(`^(?:\d+(?:\.\d+)?(?:[ ,/(]+\d+[ -]?y.*)?|t[ -]+[a-z]+|t[34] .*)$`)

func startsFirmPhrase(text string) bool {
	return slices.ContainsFunc(rules, func(r rule) bool {
		found := r.pattern.FindString(text)
		return r.firm && found != "" && !doubtfulInRemark.MatchString(found)
	})
}
