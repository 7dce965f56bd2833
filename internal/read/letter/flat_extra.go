package letter

import "strings"

const flatName = `(?:(?:temp(?:orary)?|perm(?:anent)?) )?(?:flat[ -]extra|flat|fe|extra)(?: premium)?`

var (
	aFlatExtra = pattern(
		`(?:\b`+flatName+`(?: of| is|:)? )?(?:[$£€] ?|\b)(\d\d?(?:\.\d+)?)(?: dollars)?(?: `+flatName+`)? ?`+
			`(?:(?:/|per) ?(?:[$£]?1,?000|thousand|thou|mille?|mil|m|k)\b|‰)`,
		`\b`+flatName+`(?: of| is|:)? [$£](\d\d?(?:\.\d+)?)\b`, `\b(?:flat extra|flat|fe)(?: of|:)? (\d\d?(?:\.\d+)?)\b`,
		`(?:[$£]|\b)(\d\d?(?:\.\d+)?) (?:(?:temp(?:orary)?|perm(?:anent)?) )?(?:flat|fe)\b`)
	flatYears = pattern(`(?:\bx ?|\b(?:for|first|over|duration|payable|lasting|through year|years 1(?:-| to | through ))\b[a-z :]{0,24}?)`+
		`(\d\d?)(?:[ -]?(?:years?|yrs?|y)\b|$|[,;.)]| [^md])`, `^[ ,(/]*(?:`+flatName+`[ ,(]*)?(\d\d?)[ -]?(?:years?|yrs?)\b`)
	yearsBefore = pattern(`\b(\d\d?)[ -](?:year|yr) (?:temporary )?$`)
	flatForLife = anywhere(`perm(?:anent(?:ly)?)?|for life|lifetime|all years|(?:life|duration|term) of the (?:policy|contract)|throughout`)
	flatWords   = anywhere(flatName, `per mille`)
	liftsExtra  = pattern(`\b(?:remov\w+|drop\w*|waiv\w+|without|instead of|rather than|need for|your)\b`)
)

// takeFlatExtras looks for each one's length between it and the next. One with no length is left for the shorthand's reader to ask about.
func (s *sentence) takeFlatExtras() {
	all := s.find(aFlatExtra)
	for i, m := range all {
		tail := Span{m.To, len(s.rest)}
		if i+1 < len(all) {
			tail.To = all[i+1].From
		}
		before := s.before(m.Span)
		words := "$" + m.group.of(s.words) + "/M"
		years := flatYears.FindStringSubmatchIndex(tail.of(s.rest))
		if years != nil && offerLasts.MatchString(tail.of(s.rest)[:years[1]]) {
			years = nil
		}
		lead := yearsBefore.FindStringSubmatch(before)
		if years != nil {
			length := Span{tail.From + max(years[2], years[4]), tail.From + max(years[3], years[5])}
			words += " x " + length.of(s.words)
			s.mark(length, taken)
		} else if lead != nil {
			words += " x " + lead[1]
		}
		own := before[strings.LastIndex(before, taken)+1:] + m.of(s.rest)
		if flatForLife.MatchString(own) || years == nil && lead == nil && flatForLife.MatchString(tail.of(s.rest)) {
			words += " perm"
		}
		switch role := s.roleOf(m.Span); {
		case role == offered, role == likely, role == guessed:
			s.takeIfOffered(m.Span, term{sort: flatExtra, words: words})
		case role == earlier, liftsExtra.MatchString(before):
			s.mark(m.Span, passedOver)
		default:
			s.take(m.Span, term{sort: unexplainedInOffer, words: s.words})
		}
	}
	if all != nil {
		for _, m := range s.find(flatWords) {
			s.mark(m.Span, taken)
		}
	}
}

var offerLasts = anywhere(`valid|good for|open for|expires?|reconsider\w*`)
