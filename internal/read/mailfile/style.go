package mailfile

import (
	"strconv"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// look is what decides whether an element's words are seen. What is removed or struck stays so within; the rest can be undone.
type look struct {
	removed, struck, invisible, tiny bool
	color, background                string
}

func (l look) unseen() bool {
	sameColor := l.color != "" && (l.color == l.background || l.color == white && l.background == "")
	return l.removed || l.struck || l.invisible || l.tiny || l.color == "transparent" || sameColor
}

// styleSheet has the declarations for simple selectors: p, .note, p.note and #note.
type styleSheet struct {
	rules map[string]string
	// hasOtherBackgrounds says that a selector that is not followed sets a background, on which white words may be seen.
	hasOtherBackgrounds bool
	appliedBytes        int
}

const (
	maxStyleRules        = 5000
	maxRuleBytes         = 2048
	maxAppliedStyleBytes = 64 << 20
)

func readStyleSheet(markup string) *styleSheet {
	sheet := &styleSheet{rules: map[string]string{}}
	if !containsAny(markup, []string{"<style", "<STYLE", "<Style"}) {
		return sheet
	}
	tokens := html.NewTokenizer(strings.NewReader(markup))
	for kind := tokens.Next(); kind != html.ErrorToken; kind = tokens.Next() {
		if kind != html.StartTagToken {
			continue
		}
		if name, _ := tokens.TagName(); string(name) == "style" && tokens.Next() == html.TextToken {
			sheet.add(withoutComments(strings.ToLower(string(tokens.Text()))))
		}
	}
	return sheet
}

var htmlCommentMarks = strings.NewReplacer("<!--", "", "-->", "")

func withoutComments(css string) string {
	var out strings.Builder
	for css != "" {
		rules, comment, _ := strings.Cut(css, "/*")
		out.WriteString(rules)
		_, css, _ = strings.Cut(comment, "*/")
	}
	return htmlCommentMarks.Replace(out.String())
}

// add passes over the rules within @media, which are for a phone or a printer.
func (s *styleSheet) add(css string) {
	depth := 0
	for rule := range strings.SplitSeq(css, "}") {
		opened := strings.Count(rule, "{")
		isOutermost := depth == 0 && opened == 1
		depth = max(depth+opened-1, 0)
		selectors, declarations, _ := strings.Cut(rule, "{")
		selectors = selectors[strings.LastIndexByte(selectors, ';')+1:] // after an @import
		if !isOutermost || strings.ContainsAny(strings.TrimSpace(selectors), " >:[") {
			s.hasOtherBackgrounds = s.hasOtherBackgrounds || strings.Contains(declarations, "background")
		}
		for selector := range strings.SplitSeq(selectors, ",") {
			selector = strings.TrimSpace(selector)
			if isOutermost && len(s.rules) < maxStyleRules && len(s.rules[selector])+len(declarations) < maxRuleBytes {
				s.rules[selector] += ";" + declarations
			}
		}
	}
}

func (s *styleSheet) rule(selector string) string {
	if s.appliedBytes > maxAppliedStyleBytes {
		return ""
	}
	s.appliedBytes += len(s.rules[selector])
	return s.rules[selector]
}

// lookOf gives an element's look from its parent's.
func (s *styleSheet) lookOf(token html.Token, l look) look {
	switch token.DataAtom {
	case atom.S, atom.Strike, atom.Del:
		l.struck = true
	case atom.Template, atom.Iframe, atom.Noembed, atom.Noframes:
		l.removed = true
	}
	l.apply(s.rule(token.Data))
	for _, found := range token.Attr {
		value := strings.ToLower(found.Val)
		switch found.Key {
		case "hidden":
			l.removed = true
		case "size":
			l.tiny = false
		case "color":
			l.color = colorOf(value)
		case "bgcolor", "background":
			l.background = colorOf(value)
		case "id":
			l.apply(s.rule("#" + value))
		case "class":
			for class := range strings.FieldsSeq(value) {
				l.apply(s.rule("." + class))
				l.apply(s.rule(token.Data + "." + class))
			}
		}
	}
	l.apply(attribute(token, "style"))
	return l
}

func (l *look) apply(declarations string) {
	flat, clipped := false, false
	for declaration := range strings.SplitSeq(declarations, ";") {
		property, value, _ := strings.Cut(declaration, ":")
		value, _, _ = strings.Cut(value, "!")
		value = strings.TrimSpace(value)
		switch strings.TrimSpace(property) {
		case "display":
			l.removed = l.removed || value == "none"
		case "mso-hide":
			l.removed = l.removed || value == "all"
		case "opacity":
			l.removed = l.removed || isAtMost(value, 0.05)
		case "left", "top", "text-indent", "margin-left":
			l.removed = l.removed || isAtMost(value, -999)
		case "visibility":
			l.invisible = value == "hidden" || value == "collapse"
		case "font-size":
			l.tiny = isAtMost(value, 0) || (strings.HasSuffix(value, "px") || strings.HasSuffix(value, "pt")) && isAtMost(value, 2)
		case "text-decoration", "text-decoration-line":
			l.struck = l.struck || strings.Contains(value, "line-through")
		case "height", "max-height", "width", "max-width":
			flat = flat || isAtMost(value, 0)
		case "overflow":
			clipped = value == "hidden"
		case "color":
			l.color = colorOf(value)
		case "background", "background-color", "background-image":
			if value != "transparent" && value != "none" && value != "inherit" && value != "initial" {
				l.background = colorOf(value)
			}
		}
	}
	l.removed = l.removed || flat && clipped
}

func isAtMost(length string, limit float64) bool {
	number, err := strconv.ParseFloat(strings.TrimRight(length, "abcdefghijklmnopqrstuvwxyz%"), 64)
	return err == nil && number <= limit
}

const white = "#ffffff"

func colorOf(value string) string {
	switch value = strings.ReplaceAll(value, " ", ""); value {
	case "white", "#fff", "rgb(255,255,255)":
		return white
	case "inherit", "initial", "unset":
		return ""
	}
	return value
}
