package letter

import (
	"regexp"
	"strings"

	"github.com/facdesk/facdesk/internal/read/shorthand"
)

// A clause is what one sentence or labelled line adds to the shorthand.
type clause struct {
	sort clauseSort
	// brief, if there is one, is the words without the reason that they give.
	words, brief string
	life         string
	from         Span
}

type clauseSort int

const (
	plainTerms    clauseSort = iota
	requirement              // a condition of an offer, or else what is needed before one
	smokingStatus            // a class on an offer, and a mere fact on any other reply
	optionStart
	notUnderstood
)

// A reader boils one passage down to clauses.
type reader struct {
	text        string
	vocabulary  shorthand.Vocabulary
	hasTwoLives bool

	isSignedOff bool
	// surnames are those of the people whom its sentences give terms for.
	surnames []string

	clauses []clause
	used    []Span
	// smoking and prospect are sentences that were passed over, but that matter to some readings.
	smoking, prospect string

	list      topic // of the lines that follow a heading
	listLabel string
	listItems int
	// listIsMarked is true where items have bullets, so that a line with none ends the list.
	listIsMarked bool
	life         string // whose labelled lines these are
	sexOfLife    map[string]string
	// livesNamed counts the lives that were named before any term.
	livesNamed int
}

func boil(text string, vocabulary shorthand.Vocabulary) *reader {
	r := &reader{text: text, vocabulary: vocabulary, hasTwoLives: speaksOfTwoLives(text, vocabulary.Sexes)}
	r.sexOfLife = map[string]string{}
	for _, b := range blocksOf(text) {
		if len(r.clauses) > maxClauses {
			break
		}
		if r.listItems > 0 && !b.isItem && (b.afterGap || r.listIsMarked || endsList(b.words(text))) {
			r.list = aboutNothing
		}
		switch {
		case b.label != "" && (!b.isItem || r.list != aboutConditions || !isAboutTheCase(b.label)):
			r.readLabelled(b)
		case b.label != "":
			r.add(clause{sort: requirement, words: b.label + " " + r.plain(b.words(text)), from: b.Span})
		case r.list != aboutNothing:
			r.listIsMarked = b.isItem
			r.readItem(b.Span)
		default:
			r.readProse(b.Span)
		}
	}
	r.closeList()
	return r
}

// More clauses than this cannot fit in a line, so reading stops.
const maxClauses = 60

func endsList(line string) bool {
	return signsOff.MatchString(line) || isHeading(line) && !namesPaper.MatchString(line) && isSignature(line)
}

var namesPaper = anywhere(`signed|amendment|forms?|application|interview|inspection|letter|proof|copy|(?-i:[A-Z]{2,5})|current|completed`)

var signsOff = opening(`(?:many )?thanks|thank you|(?:kind |best |warm )?regards|sincerely|yours|cheers|best|please|let`)

func isAboutTheCase(name string) bool {
	about := findLabel(name).topic
	return about == aboutReason || about == aboutFact || about == aboutLife
}

func (r *reader) add(c clause) {
	r.clauses = append(r.clauses, c)
	r.used = append(r.used, c.from)
}

func (r *reader) doubt(from Span) {
	r.add(clause{sort: notUnderstood, words: from.words(r.text), from: from})
}

func (r *reader) readProse(paragraph Span) {
	for _, sentence := range sentencesOf(r.text, paragraph) {
		if len(r.clauses) <= maxClauses {
			r.readSentence(sentence)
		}
	}
}

var (
	announcesList = pattern(`[,;]? ?(?:\b(?:and|but) )?(?:(?:this |the |our )?offer is |this is |these terms are )?\b(?:subject to|`+
		`conditional (?:up)?on|pending|(?:we )?(?:will |would |still )*(?:need|require)(?: to see)?|`+
		`please (?:send|provide|forward|obtain|submit|supply)(?: us)?)`+
		`(?: (?:satisfactory |favou?rable )?(?:receipt|review)(?: and (?:\w+ )?review)? of)?`+
		`(?:(?: the following| these| a (?:few|couple)(?: of)?| some)?(?: (?:additional|outstanding|further|more))?`+
		`(?: (?:requirements?|conditions?|items|things|information|evidence))?(?: (?:before|to|in order to|prior to) [a-z ]{1,30})?:|`+
		`(?: the following)(?: (?:additional|outstanding|further))?(?: (?:requirements?|conditions?|items|information|evidence))?`+
		`(?: (?:before|to|in order to|prior to) [a-z ]{1,30})?\.?)$`,
		`^the following (?:\w+ )?(?:is|are) (?:still )?(?:required|needed|outstanding)[:.]?$`)
	announcesExclusions = pattern(`(?:,? (?:with|and) |^)the following exclusions?(?: (?:will )?appl(?:y|ies))?:$`)
	purpose             = pattern(`^(?:in order )?(?:for us )?to (?:complete|continue|finish|proceed with) (?:our|the|` +
		`my) (?:assessment|review|evaluation),? `)
	greeting = pattern(`^(?:hi|hello|hey|dear|good (?:morning|afternoon))(?: ` + properName + `)?(?:,| [-–—]) `)
)

func (r *reader) readSentence(from Span) {
	words := greeting.ReplaceAllString(from.words(r.text), "")
	words = purpose.ReplaceAllString(words, "")
	if at := announcesList.FindStringIndex(words); at != nil && !namesProspect.MatchString(words) {
		r.openList(aboutConditions, words)
		words = words[:at[0]]
	} else if at := announcesExclusions.FindStringIndex(words); at != nil {
		r.openList(aboutExclusions, words)
		words = words[:at[0]]
	}
	switch {
	case len(r.clauses) > 0 && !r.isSignedOff && isHeading(words) && !isCourtesy(words) && !isSignature(words):
		r.doubt(from)
	case isHarmless(words):
		r.isSignedOff = r.isSignedOff || len(r.clauses) > 0 && closing.MatchString(words)
		r.noteSmoking(from)
	case r.readProspect(words, from):
	default:
		r.addWords(words, from, "")
	}
}

var noHabit = anywhere(`quit|stopped|gave up|former|ex|never|negative|no (?:\w+ )?(?:tobacco|nicotine|smoking)`)

func (r *reader) noteSmoking(from Span) {
	words := from.words(r.text)
	if namesSmoking.MatchString(words) && !noHabit.MatchString(words) {
		r.smoking = words
	}
}

var (
	speaker = pattern(`(?:,| and| [-–—]|;)? \b(?:we|i|our (?:offer|decision|assessment)|` +
		`(?:the|this) (?:case|risk|application) is)\b`)
	sharedSpeaker = pattern(`^((?:we|i)(?: have|'ve)? (?:\w+ )?(?:reviewed|completed|looked|had)\b.*?),? (?:and|but) ` +
		`(are|am|can't|cannot|can|must|will|would|regret|need|have)\b`)
	aJoint      = pattern(`,? so |, but |[,:;] | [-–—] `)
	aFirstName  = regexp.MustCompile(`^\p{Lu}\p{Ll}+$`)
	leadsReason = opening(`based (?:up)?on|given|in (?:view|light) of|due to|because of|owing to|having|on the basis of`,
		`with the (?:favou?rable|normal|improved|new|additional)`,
		`(?:after|following|upon) (?:\w+ ){0,2}(?:review\w*|discuss\w+|consult\w+|consider\w+|through|looking|reading)`)
	namesBasis  = anywhere(`review\w*|information|file|papers|above|findings|discuss\w+|consider\w+|this|that`)
	givesReason = pattern(`,? \(?\b(?:due to|because of|owing to|based (?:up)?on|in (?:view|light) of|on account of|given|reflecting|` +
		`to reflect)\b`)
	onReceipt = anywhere(`receipt|sight|completion|confirmation|an? (?:normal|negative|satisfactory|favou?rable|clean)`, `alone|`+
		`quick|brief|initial`)
)

// addWords keeps a sentence for the shorthand's reader, without any opening that is only thanks or a reason.
func (r *reader) addWords(words string, from Span, life string) {
	const mostOpenings, longestFirstName = 4, 12
	words = sharedSpeaker.ReplaceAllString(words, "$1, we $2")
	cut := 0
	for _, at := range speaker.FindAllStringIndex(words, mostOpenings) {
		head := words[:at[0]]
		isOpening := isCourtesy(head) && !looksAhead.MatchString(head) || leadsReason.MatchString(head) && isBasis(head)
		namesLife := r.hasTwoLives && (saysMale.MatchString(head) || saysFemale.MatchString(head))
		if isOpening && !namesLife && !onReceipt.MatchString(head) && !namesSmoking.MatchString(head) {
			cut = at[0]
		}
	}
	for _, at := range aJoint.FindAllStringIndex(words, mostOpenings) {
		head := words[:at[0]]
		namesLife := r.hasTwoLives && !isCourtesy(head)
		isOpening := isHistory(head) || isCourtesy(head) && !looksAhead.MatchString(head) ||
			leadsReason.MatchString(head) && isBasis(head) ||
			at[0] <= longestFirstName && aFirstName.MatchString(head) && isHeading(head) && !r.namesClass(" "+head) && !r.hasTerm(head)
		if isOpening && !namesLife && !onReceipt.MatchString(head) && !namesSmoking.MatchString(head) {
			cut = max(cut, at[1])
		}
	}
	said := clause{words: r.plain(words[cut:]), from: from, life: life}
	if at := givesReason.FindStringIndex(said.words); at != nil {
		reason := said.words[at[1]:]
		namesLife := r.hasTwoLives && (saysMale.MatchString(reason) || saysFemale.MatchString(reason))
		if isReason(reason) && isOnlyWhy(reason) && !namesLife {
			said.brief = said.words[:at[0]]
		}
	}
	switch {
	case said.words == "":
	case strings.HasSuffix(said.words, "?"):
		r.doubt(from)
	case life == "" && !namesTerm.MatchString(said.words) && !r.mayStandAlone(said.words):
		r.doubt(from)
	default:
		r.add(said)
	}
}

// hasTerm is true of a word that the shorthand's reader takes for a term, or for part of one.
func (r *reader) hasTerm(word string) bool {
	reading, err := shorthand.Read("T4; "+word, shorthand.Vocabulary{})
	return err == nil && len(reading.Notes) == 0 || hedges.MatchString(word)
}

var hedges = anywhere(`likely|probably|possibly|maybe|perhaps|roughly|previously|originally|earlier|before|formerly|initially|or|` +
	`alternatively|hopefully|ideally|unofficially|verbally|normally|usually|typically|estimate|ballpark|you|yours|husband|wife`)

func isBasis(words string) bool {
	return isInert(words) && (namesMedical.MatchString(words) || namesBasis.MatchString(words) || aHazard.MatchString(words))
}

func isOnlyWhy(reason string) bool {
	return !strings.ContainsAny(reason, ";:") && !namesSmoking.MatchString(reason) && !aHazard.MatchString(reason) &&
		!turns.MatchString(reason) && !onReceipt.MatchString(reason)
}

// mayStandAlone is true of words with no known wording of a term, if the shorthand's reader finds one, or finds them empty.
// Beside a decline it would take any words at all for the reason.
func (r *reader) mayStandAlone(words string) bool {
	anyLives := r.vocabulary
	anyLives.Sexes = nil
	if _, err := shorthand.Read(words, anyLives); err == nil {
		return true
	}
	reading, err := shorthand.Read("T4; "+words, anyLives)
	return err == nil && (reading.Notes == nil || strings.HasPrefix(strings.ToLower(words), "no ")) || offersChoice.MatchString(words)
}
