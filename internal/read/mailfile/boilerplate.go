package mailfile

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// withoutBoilerplate drops signatures and disclaimers. It drops only what it recognises, line by line or sentence by sentence,
// and never all that follows some point: a postscript or a condition may come after either.
func withoutBoilerplate(lines []string) string {
	var out strings.Builder
	for paragraph := range strings.SplitSeq(strings.Join(withoutSignature(lines), "\n"), "\n\n") {
		out.WriteString(withoutDisclaimer(paragraph))
		out.WriteString("\n\n")
	}
	return tidy(out.String())
}

var signOffs = []string{
	"regards", "best regards", "kind regards", "kindest regards", "warm regards", "warmest regards", "with regards", "with kind regards",
	"best", "best wishes", "all the best", "thanks", "thank you", "many thanks", "thanks again", "thanks and regards", "thanks & regards",
	"thx", "rgds", "cheers", "sincerely", "yours sincerely", "sincerely yours", "yours truly", "very truly yours", "yours faithfully",
	"respectfully", "cordially", "cordialement", "bien cordialement", "mit freundlichen grüßen", "freundliche grüße", "saludos",
	"atentamente", "cordiali saluti", "met vriendelijke groet",
}

func isSignOff(line string) bool {
	return line == "--" || len(line) < 32 && slices.Contains(signOffs, strings.ToLower(strings.Trim(line, " \t,.!")))
}

var (
	// binding words mark a line that may add to what was said, wherever it stands.
	binding = regexp.MustCompile(`(?i)\b(p\.? ?p?s\b|n\.?b\b|subject to|condition|provid(ed|ing)|pending|requir|need|unless|until|valid|` +
		`expir|exclu|offer|quot|correct|only|max|up to|table|rat(ed|ing)|declin|postpon|defer|standard\b|preferred|extra|smok|tobacco|` +
		`capacity|await|receipt)|[$%£€]`)
	device = regexp.MustCompile(`(?i)^(sent (from|via) (my )?(iphone|ipad|android|blackberry|outlook|mail|yahoo mail|samsung|` +
		`galaxy|mobile|phone)( for \w+| device| smartphone)?|get outlook for \w+( ?<\S+>)?)\.?$`)
	contact = regexp.MustCompile(`(?i)[\w.+'-]+@[\w.-]+|(https?://|www\.)\S+|\[cid:[^\]]*\]|` +
		`(\+\d{1,3}[ .-]?)?\(?\d{3}\)?[ .-]\d{3}[ .-]\d{4}|` +
		`\+\d[\d ().-]{7,}|\b\d{3}-\d{4}\b|\b(ext\.?|x) ?\d+|` +
		`\b(tel|telephone|phone|fax|mobile|cell|direct|office|e-?mail|mailto|web)\b|(^|[ |])[tpfmeodcw][:. ]`)
	role = regexp.MustCompile(`(?i)\b(underwrit(er|ing)|director|manager|officer|president|[as]?vp|consultant|analyst|specialist|` +
		`assistant|actuary|chief|head of|team|department|re|reinsurance|assurance|insurance|company|inc|ltd|llc|corp|falu|flmi|` +
		`street|avenue|ave|road|boulevard|blvd|drive|plaza|suite|floor)\b|, [A-Z]{2},? \d{5}`)
)

// signatureLines is how far below a sign-off a signature is looked for.
const signatureLines = 14

func withoutSignature(lines []string) []string {
	kept := make([]string, 0, len(lines))
	left := 0
	wantsName := false
	said := false
	for _, line := range lines {
		words := strings.TrimSpace(line)
		switch {
		case words == "":
		case said && isSignOff(words):
			left = signatureLines
			wantsName = true
			continue
		case len(words) > 7 && strings.Trim(words, "_-=*") == "", isDeviceLine(words):
			line = ""
		case left > 0:
			left--
			isSignature := isSignatureLine(words, wantsName)
			wantsName = false
			if isSignature {
				line = ""
			}
			// What a postscript or a heading brings in is no signature, however it looks.
			if !isSignature && (strings.HasSuffix(words, ":") || len(words) < longestSignatureBytes && binding.MatchString(words)) {
				left = 0
			}
		default:
			said = said || !strings.HasSuffix(words, ",")
		}
		kept = append(kept, line)
	}
	return kept
}

func isDeviceLine(line string) bool {
	return (strings.HasPrefix(line, "Sent ") || strings.HasPrefix(line, "Get ")) && device.MatchString(line)
}

const longestSignatureBytes = 160

var nameParticles = []string{"of", "and", "the", "de", "van", "von", "der", "du", "la", "for", "at"}

func isSignatureLine(line string, wantsName bool) bool {
	if len(line) > longestSignatureBytes || binding.MatchString(line) {
		return false
	}
	rest := contact.ReplaceAllString(line, " ")
	words := strings.FieldsFunc(rest, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '\'' })
	if len(words) == 0 {
		return true
	}
	for _, word := range words {
		if unicode.IsLower([]rune(word)[0]) && !slices.Contains(nameParticles, word) {
			return false
		}
	}
	if strings.Contains(line, ":") && rest == line {
		return false
	}
	return wantsName && isName(rest) || role.MatchString(rest)
}

// isName allows capitals only as initials, or as qualifications after a comma, since "No ADB" is nobody.
func isName(line string) bool {
	name, _, _ := strings.Cut(line, ",")
	words := strings.Fields(name)
	isAbbreviation := func(word string) bool {
		return len(word) > 2 && word == strings.ToUpper(word) && !strings.Contains(word, ".")
	}
	return len(words) > 0 && len(words) <= 5 && words[0] != "No" && !hasDigit(line) && !slices.ContainsFunc(words, isAbbreviation)
}

var (
	// disclaimerSigns are quick to look for, and one is in any paragraph that disclaimer matches.
	disclaimerSigns = []string{"confidential", "privileged", "intended", "in error", "virus", "disclaimer", "environment", "outside"}
	disclaimer      = regexp.MustCompile(`(?i)(confidentiality (notice|note|statement)|disclaimer)\s*(:|\n|$)|` +
		`(this|the)\s+(e-?mail|message|communication|transmission|fax|information\s+(contained\s+)?in\s+this)\b[^.]{0,160}` +
		`(confidential|privileged|intended\s+(only|solely|for)|viruses)|` +
		`if\s+you\s+(are\s+not\s+the\s+intended|(have\s+)?received\s+this)|` +
		`(please\s+)?consider\s+the\s+environment|(caution|warning|external)[^.]{0,40}(originated|came|sent)\s+from\s+outside`)
	legal = regexp.MustCompile(`(?i)confidential|privileged|intended|in\s+error|virus|disclaimer|environment|outside|prohibited|unlawful|` +
		`unauthori[sz]ed|delete|destroy|notify|disclos|distribut|liability|click|views|opinions`)
	// term marks a sentence that says something of the matter in hand, even within a disclaimer.
	term = regexp.MustCompile(`(?i)\b(p\.? ?s\b|offer|quot|subject\s+to|condition|provided\s+that|valid|expir|exclusion|table|` +
		`rat(ed|ing)|declin|postpon)|[$%£€]`)
	sentenceEnd = regexp.MustCompile(`[.!?]\s+|\n[A-Z]`)
)

const longestDisclaimerBytes = 4000

func withoutDisclaimer(paragraph string) string {
	if len(paragraph) > longestDisclaimerBytes || !containsAny(strings.ToLower(paragraph), disclaimerSigns) {
		return paragraph
	}
	found := disclaimer.FindStringIndex(paragraph)
	if found == nil {
		return paragraph
	}
	var kept strings.Builder
	for start := 0; start < len(paragraph); {
		end := len(paragraph)
		if mark := sentenceEnd.FindStringIndex(paragraph[start:]); mark != nil {
			end = start + mark[1]
			if paragraph[start+mark[0]] == '\n' {
				end--
			}
		}
		sentence := paragraph[start:end]
		if end <= found[0] || !legal.MatchString(sentence) || term.MatchString(sentence) {
			kept.WriteString(sentence)
		}
		start = end
	}
	return kept.String()
}
