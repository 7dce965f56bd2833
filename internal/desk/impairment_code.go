package desk

import (
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/internal/trail"
)

// CodeImpairment sets the code alone, in any state. Nothing that was offered or decided rests on it.
func (c *Case) CodeImpairment(seen int, code library.Key) error {
	switch {
	case code == c.ImpairmentCode:
		return nil
	case c.TermsRevision > seen || c.Erased():
		return ErrStale
	}
	change := trail.Change{Field: impairmentCodeField, Before: string(c.ImpairmentCode), After: string(code)}
	c.log("case.amended", "Changed the case's main impairment").Private = []trail.Change{change}
	c.ImpairmentCode = code
	c.TermsRevision = c.Revision
	return nil
}

// CaseToCode is what a person needs to code a case's impairment.
type CaseToCode struct {
	ID             int64
	Ref            Ref
	Revision       int
	State          State
	Impairment     string
	ImpairmentCode library.Key
}

// CodingFilter picks a page of cases to code, newest first. It never has an erased case.
type CodingFilter struct {
	// Coded picks the cases that have a code, in place of those that have none.
	Coded bool
	// BeforeID is that of the last case on the page before, or 0.
	BeforeID int64
	// Refs, if any, picks just these, whether or not they have a code.
	Refs []Ref
	Size int
}

func waysToWrite(impairment library.Impairment) []string {
	return append([]string{string(impairment.Code), impairment.Name}, impairment.Words...)
}

// ImpairmentMeant finds the entry whose code, name or word is the whole of a text, in any letter case or punctuation.
// A text that only mentions one is refused, since it may say "no diabetes".
func ImpairmentMeant(list *library.Impairments, fieldName, text string) (library.Key, error) {
	squeezed := func(text string) string { return strings.ReplaceAll(typed.Folded(text), " ", "") }
	wanted := squeezed(text)
	var meant []library.Impairment
	for _, impairment := range list.List {
		if string(impairment.Code) == text {
			return impairment.Code, nil
		}
		if wanted != "" && slices.ContainsFunc(waysToWrite(impairment), func(way string) bool { return squeezed(way) == wanted }) {
			meant = append(meant, impairment)
		}
	}
	if len(meant) == 1 {
		return meant[0].Code, nil
	}
	if len(meant) == 0 {
		meant = ImpairmentsMentioned(list, text)
	}
	if len(meant) == 0 {
		return "", field.Refuse(fieldName, "%.60q is not in the library's list of impairments. Write one of: %s",
			text, strings.Join(namesOfImpairments(list.List), "; "))
	}
	return "", field.Refuse(fieldName, "%.60q is not the name of one impairment in the library's list. Do you mean %s?",
		text, strings.Join(namesOfImpairments(meant), ", or "))
}

func namesOfImpairments(impairments []library.Impairment) (names []string) {
	for _, impairment := range impairments {
		names = append(names, impairment.Name)
	}
	return names
}

var (
	impairmentClauseEnd = regexp.MustCompile(`(?i)[;\n]|\.(?:\s|$)|\bbut\b`)
	// notTheLifesOwn starts words that deny an impairment, or that give it to a relative. They run to the end of the clause.
	notTheLifesOwn = regexp.MustCompile(` (?:no|not|non|never|denies|without|negative for|ruled out|family|fh|fhx|` +
		`father|mother|brother|sister|parents?|siblings?) .*`)
)

// catchAllImpairment is a word of any sentence, so it suggests nothing.
const catchAllImpairment = "other"

// ImpairmentsMentioned lists the entries that a free text names. It only suggests: a person confirms the code.
func ImpairmentsMentioned(list *library.Impairments, text string) (mentioned []library.Impairment) {
	var said strings.Builder
	for _, clause := range impairmentClauseEnd.Split(text, -1) {
		said.WriteString(notTheLifesOwn.ReplaceAllString(" "+typed.Folded(clause)+" ", " ") + ";")
	}
	isSaid := func(way string) bool {
		way = typed.Folded(way)
		if way == "" || way == catchAllImpairment {
			return false
		}
		return strings.Contains(said.String(), " "+way+" ") || strings.Contains(said.String(), " "+way+"s ")
	}
	for _, impairment := range list.List {
		if slices.ContainsFunc(waysToWrite(impairment), isSaid) {
			mentioned = append(mentioned, impairment)
		}
	}
	return mentioned
}
