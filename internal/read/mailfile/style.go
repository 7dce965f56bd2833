package mailfile

import (
	"regexp"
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
type styleSheet map[string]string

const maxRuleBytes = 2048

var (
	styleComment = regexp.MustCompile(`(?s)/\*.*?\*/|<!--|-->`)
	// atRule is for a phone, a printer or a font, and so does not say what a reader at a desk sees.
	atRule = regexp.MustCompile(`@[^{};]*(;|\{([^{}]|\{[^{}]*\})*\})`)
)

func readStyleSheet(markup string) styleSheet {
	sheet := styleSheet{}
	if !containsAny(markup, []string{"<style", "<STYLE", "<Style"}) {
		return sheet
	}
	tokens := html.NewTokenizer(strings.NewReader(markup))
	for kind := tokens.Next(); kind != html.ErrorToken; kind = tokens.Next() {
		if kind != html.StartTagToken {
			continue
		}
		if name, _ := tokens.TagName(); string(name) == "style" && tokens.Next() == html.TextToken {
			sheet.add(strings.ToLower(string(tokens.Text())))
		}
	}
	return sheet
}

func (s styleSheet) add(css string) {
	css = atRule.ReplaceAllString(styleComment.ReplaceAllString(css, ""), "")
	for rule := range strings.SplitSeq(css, "}") {
		selectors, declarations, _ := strings.Cut(rule, "{")
		for selector := range strings.SplitSeq(selectors, ",") {
			selector = strings.TrimSpace(selector)
			if len(s) < maxStyleRules && len(s[selector])+len(declarations) < maxRuleBytes {
				s[selector] += ";" + declarations
			}
		}
	}
}

const maxStyleRules = 5000

// lookOf gives an element's look from its parent's.
func (s styleSheet) lookOf(token html.Token, l look) look {
	switch token.DataAtom {
	case atom.S, atom.Strike, atom.Del:
		l.struck = true
	case atom.Template, atom.Iframe, atom.Noembed, atom.Noframes:
		l.removed = true
	}
	l.apply(s[token.Data])
	for _, found := range token.Attr {
		value := strings.ToLower(found.Val)
		switch found.Key {
		case "hidden":
			l.removed = true
		case "color":
			l.color = colorOf(value)
		case "bgcolor", "background":
			l.background = colorOf(value)
		case "id":
			l.apply(s["#"+value])
		case "class":
			for class := range strings.FieldsSeq(value) {
				l.apply(s["."+class])
				l.apply(s[token.Data+"."+class])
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
