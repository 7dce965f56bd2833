package letter

import (
	"regexp"
	"slices"
	"strings"
)

// A rewording puts a letter's formal words as the shorthand has them. None adds or drops a term.
type rewording struct {
	formal *regexp.Regexp
	plain  string
}

const theOffer = `(?:this|the|our|these) (?:facultative )?(?:offer|terms|quote|quotation|decision|acceptance)`

var rewordings = []rewording{
	{pattern(`^[,;–— -]*(?:and )?(?:p\.?s\.?:? )?(?:(?:however|also|in addition|additionally|unfortunately|regrettably|therefore|` +
		`as such|accordingly|as a result|please (?:note|be aware|be advised)(?: that)?|note that|as (?:usual|always)|` +
		`good news)[,:]? )*`), ""},
	{pattern(`\b(?:[a-z]+(?:[ -][a-z]+ty)?) \((\d+)\) (days|months|years)`), "$1 $2"},
	{pattern(`^(?:before|in order for|for) (?:we|us) (?:can|to|are able to) (?:make an offer|offer(?: terms)?|quote|proceed|consider|` +
		`(?:give|reach|make) a decision|assess)(?: (?:this|the) (?:case|risk))?(?: further)?,?`), ""},
	{pattern(`\b(?:calendar|policy) (days|years)`), "$1"},
	{pattern(`\b(?:USD ?\$?|US ?\$)(\d)`), "$$$1"},
	{pattern(`\b(?:we|i)(?: are| am|'re|'m) (?:very )?(?:pleased|happy|delighted|glad) to (?:advise|confirm|inform you)(?: that)? `), ""},
	{pattern(`\b(?:we|i) (?:regret|are sorry|am sorry) to (?:advise|inform|tell|say)(?: you)?(?: that)? `), ""},
	{pattern(`\b(?:we|i)(?: are| am|'re|'m| would be| will be) (?:very |now )?(?:pleased|happy|delighted|glad|able|prepared|willing) to ` +
		`(?:offer|extend|make|quote|provide)(?: you)?\b`), "offer"},
	{pattern(`\b(?:we|i) can (?:now )?(?:offer|extend|make)(?: you)?\b`), "offer"},
	{pattern(`^offer (?:an?|the following|our) ((?:tentative |conditional |revised )?)(?:facultative )?(?:offer|terms|quote)` +
		`(?: of| at| as follows)?`), "${1}offer"},
	{pattern(`\b(?:on the following (?:terms|basis)|on a facultative basis|facultatively|(?:the )?(?:above|captioned)(?:-\w+)? ` +
		`(?:case|life|applicant|client)|therefore|on this occasion)\b`), ""},
	{pattern(`\b(?:for|on) (?:this|the|your) (?:proposed insured|applicant|client|gentleman|lady|guy|submission|application|` +
		`one)([,.]| [^t]|$)`),
		"$1"},
	{pattern(`\b(?:have|has) no (?:choice|option|alternative) but to\b|\bhave decided to\b`), "must"},
	{pattern(`\b(?:` + theOffer + `|it) (?:is|are|will (?:be|remain)|remains?) (?:held )?(?:valid|good|` +
		`open)(?: for acceptance)?\b`), "valid"},
	{pattern(`\b(?:` + theOffer + `|it) (?:will )?(?:expires?|lapses?)\b`), "expires"},
	{pattern(`\b(days|months) from (?:the date (?:of this (?:letter|e-?mail|offer)|above|hereof)|today(?:'s date)?|this letter)`), "$1"},
	{pattern(`\b` + theOffer + ` (?:is|are) (?:made )?(subject to|conditional|contingent)`), "$1"},
	{pattern(`\b(?:our )?(?:maximum |available )?capacity (?:on|for) this (?:life|case|risk) is\b`), "capacity is"},
	{pattern(`\bthe most we can (?:take|accept|offer)(?: on this (?:life|case))? is\b|\bwe can (?:accept|reinsure) up to\b`), "up to"},
	{pattern(`\bfor (?:the )?(?:full |entire )?(?:` + amount + `|(?:face )?amount) (?:applied for|requested)`), ""},
	{pattern(`\b(?:rather than|instead of|compared (?:to|with)|against|versus) your (?:own )?(?:(?:assessment|rating) of )?` + rating), ""},
	{pattern(`^(?:you (?:have )?(?:rated|assessed)(?: (?:it|this|him|her|the case))?(?: at| as)?|your (?:own )?(?:assessment|rating) ` +
		`(?:was|is)) ` + rating + `[,;]? (?:but|however,?) `), ""},
	{pattern(`^(?:this|it) (?:offer |letter )?(?:replaces|supersedes) our (?:earlier|previous|prior|original) (?:offer|quote|terms)` +
		`(?: of ` + rating + `)?(?: (?:of|dated) ` + date + `)?\.?$`), ""},
	{pattern(`\b(?:improve|reduce|revise|amend) our (?:earlier |previous |original )?(?:offer|rating|terms)(?: (?:of|from) ` + rating +
		`)? to\b`), "offer"},
	{pattern(`\b(per (?:\$?1,?000|thousand|mille)) of (?:the )?(?:coverage|cover|insurance|face amount|sum (?:as|in)sured)`), "$1"},
	{pattern(`\b(?:there (?:is|will be)(?: also)?|we (?:will |would )?(?:also )?(?:need to )?(?:add|apply|charge|require)) ` +
		`(an? (?:\w+ ){0,2}(?:flat extra|exclusion))`), "$1"},
	{pattern(` (?:will |would )?also appl(?:y|ies)\b`), " applies"},
	{pattern(`\b(?:will|would) be (excluded|required|needed)\b`), "is $1"},
	{pattern(`\b(?:we|i)(?:'ll|'d| will| would)? (?:also |still |just )*(?:need|require)\b`), "need"},
	{pattern(`(?: on the life| from us| for you)([,.]|$)`), "$1"},
	{pattern(` and (?:is|are|remains?) (valid|good|open|subject)\b`), ", $1"},
	{pattern(`^(?:can|could|would) you (?:please |kindly )?(?:send|provide|forward|obtain|get)(?: us| me| over)? ([^?]*)\??$`), "need $1"},
	{pattern(`\b(?:(?:we|i)(?:'re|'m| are| am) going to have to|(?:we|i) would (?:like|prefer|wish) to|(?:we|i)(?:'ll| will) have to) ` +
		`(pass|decline|postpone|defer)`), "must $1"},
	{pattern(`\b(?:can't|cannot|unable to) (?:make|reach|give)(?: you)? a (?:final )?decision(?: yet)?` +
		`(?: (?:with|on) the (?:information|evidence) (?:on file|provided|received))?`), "cannot offer yet"},
	{pattern(`\b(?:we|i) (?:would|will) be (?:prepared|willing|happy|pleased|able) to accept\b`), "accept"},
	{pattern(` on ((?:non-?)?smoker (?:rates|terms))`), ", $1"},
	{pattern(`,? which (?:is|will be|remains) (valid|good|open|subject)\b`), ", $1"},
	{pattern(`\b(?:but )?only (?:for|up to) (` + amount + `)`), "up to $1"},
	{pattern(`(up to ` + amount + `) of the ` + amount + ` (?:applied for|requested)`), "$1"},
	{pattern(`^(?:medically,? )?(?:he|she) (?:is|qualifies for) (standard|preferred|table)`), "$1"},
	{pattern(`^(?:i see |we note )?(?:that )?you (?:had|have|rated|assessed) (?:this|it|him|her)(?: case)?(?: at|` +
		` as)? ` + rating + `\.?$`), ""},
	{pattern(`\b(?:we|i) can do (?:a (?:little|bit) )?better(?: than that)?:`), "offer"},
	{pattern(`^offer's `), "offer is "},
	{pattern(`\b(?:we|i)(?: are| am|'re|'m) (?:revising|amending|improving|reducing) our (?:offer|rating|terms) to\b`), "offer"},
	{pattern(`^(?:we|i) come out (?:a (?:bit|little) )?(?:lower|higher|better)?,? ?at\b`), "offer"},
	{pattern(`^our (?:original|previous|earlier|prior|initial) (?:offer|rating|quote) was ` + rating + `\.?$`), ""},
	{pattern(`(loading of \+?\d+%) to ((?:non-?)?smoker|standard|ordinary) rates`), "$1, $2 rates"},
	{pattern(`^no decision yet\.?$`), "cannot offer yet"},
	{pattern(`^(?-i:\p{Lu}\pL+ ){1,3}(?:re|life|reinsurance) (?:is (?:pleased|happy|able|prepared) to|can) offer\b`), "offer"},
	{pattern(`\bexclusion(?: rider)? is (?:required|needed)`), "exclusion"},
	{pattern(`,? (?:mainly|primarily|largely|mostly) (for|due to|because of)\b`), " $1"},
	{pattern(`^(?:i know |we know )?you (?:were hoping|hoped|asked) for ` + rating + `, but `), ""},
	{pattern(` as (the total line exceeds|this exceeds) our jumbo`), ", exceeds our jumbo"},
	{pattern(`^(?:offer|as follows)[:. ]*$`), ""},
}

var (
	forSomeone = pattern(`\b(?:for|on) (?:` + title + properName + `|` +
		`(?-i:\p{Lu}\p{Ll}+(?: \p{Lu}\.)? \p{Lu}[\pL'-]+))(?:'s (?:case|life))?`)
	titleStop  = pattern(`\b(mr|mrs|ms|dr)\.`)
	aReference = pattern(`\(?\b(?:(?:on|for) )?FAC-\d{4}-\d+\)?`)
	looseComma = regexp.MustCompile(` +([,;:])`)
)

func (r *reader) plain(words string) string {
	words = aReference.ReplaceAllString(titleStop.ReplaceAllString(words, "$1"), "")
	if !r.hasTwoLives && !saysBothSexes(words) {
		words = forSomeone.ReplaceAllStringFunc(words, func(found string) string {
			if isHeading(found) && !r.namesClass(found) {
				r.noteSurname(found)
				return ""
			}
			return found
		})
	}
	for _, w := range rewordings {
		words = w.formal.ReplaceAllString(words, w.plain)
	}
	words = looseComma.ReplaceAllString(spaces.ReplaceAllString(words, " "), "$1")
	return unframed(strings.Trim(words, " .,;:!"))
}

func (r *reader) noteSurname(name string) {
	words := aWord.FindAllString(strings.ToLower(name), -1)
	surname := strings.TrimSuffix(words[len(words)-1], "'s")
	if !slices.Contains(r.surnames, surname) {
		r.surnames = append(r.surnames, surname)
	}
}

func (r *reader) namesClass(words string) bool {
	for _, class := range r.vocabulary.Classes {
		if strings.Contains(strings.ToLower(words), " "+strings.ToLower(class.Name)) {
			return true
		}
	}
	return false
}
