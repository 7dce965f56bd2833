package mailfile

import (
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// element is an open element, with what it inherits.
type element struct {
	name string
	tag  atom.Atom
	look
	quoteDepth   int
	preformatted bool
}

// htmlText lays out HTML as lines. It works from tokens, since a parser's tree can be far larger than the markup that made it.
type htmlText struct {
	layout
	open        []element
	styles      *styleSheet
	needsMarkup bool
}

// htmlBody gives the words that a reader of the HTML would see, with quoted parts marked by ">" as in plain mail.
func htmlBody(markup string) (body, error) {
	if strings.Count(markup, "<") > maxTags {
		return body{}, errIntricateHTML
	}
	page := &htmlText{open: []element{{}}, styles: readStyleSheet(markup)}
	if page.styles.hasOtherBackgrounds {
		page.current().background = "unknown"
	}
	tokens := html.NewTokenizer(strings.NewReader(markup))
	for {
		switch kind := tokens.Next(); kind {
		case html.ErrorToken:
			return body{text: page.out.String(), needsMarkup: page.needsMarkup}, nil
		case html.TextToken:
			page.text(string(tokens.Text()))
		case html.StartTagToken, html.SelfClosingTagToken:
			page.start(tokens.Token(), kind == html.SelfClosingTagToken)
		case html.EndTagToken:
			name, _ := tokens.TagName()
			page.end(string(name))
		}
		if len(page.open) > maxMarkupDepth {
			return body{}, errMarkupTooDeep
		}
		if page.styles.appliedBytes > maxAppliedStyleBytes {
			return body{}, errIntricateHTML
		}
		if page.out.Len() > maxTextBytes {
			return body{}, errTooMuchText
		}
	}
}

func (h *htmlText) current() *element { return &h.open[len(h.open)-1] }

func (h *htmlText) text(text string) {
	within := h.current()
	switch {
	case within.tag == atom.Style, within.tag == atom.Script, within.tag == atom.Title:
	case within.unseen():
		if strings.TrimSpace(text) != "" {
			h.needsMarkup = true
		}
	case within.preformatted:
		for line := range strings.Lines(text) {
			h.words(line, within.quoteDepth)
			if strings.HasSuffix(line, "\n") {
				h.newLine()
			}
		}
	default:
		h.words(text, within.quoteDepth)
	}
}

func (h *htmlText) start(token html.Token, closed bool) {
	h.endImplied(token.DataAtom)
	opened := *h.current()
	opened.name = token.Data
	opened.tag = token.DataAtom
	opened.look = h.styles.lookOf(token, opened.look)
	opened.preformatted = opened.preformatted || opened.tag == atom.Pre || strings.Contains(attribute(token, "style"), "pre-wrap")
	// A blockquote with no such mark is only an indent.
	isQuote := attribute(token, "type") == "cite" || strings.Contains(attribute(token, "class"), "quote")
	if opened.tag == atom.Blockquote && isQuote {
		opened.quoteDepth = min(opened.quoteDepth+1, maxDepth)
	}
	if !opened.removed {
		h.lay(opened.tag)
	}
	// HTML ignores the slash in <s/>, but Word's own elements are XML.
	isVoid := slices.Contains(voidTags, opened.tag) || closed && opened.tag == 0
	if !isVoid {
		h.open = append(h.open, opened)
	}
}

var voidTags = []atom.Atom{
	atom.Br, atom.Hr, atom.Img, atom.Meta, atom.Link, atom.Input, atom.Col, atom.Area, atom.Base, atom.Wbr, atom.Embed, atom.Source,
}

func (h *htmlText) lay(tag atom.Atom) {
	switch {
	case tag == atom.Br:
		h.newLine()
	case tag == atom.Tr:
		h.startRow()
	case tag == atom.Td, tag == atom.Th:
		h.needsMarkup = h.needsMarkup || h.rowHasWords
		h.startCell()
	case tag == atom.Li:
		h.endLine()
		h.bullet = true
	case isBlock(tag):
		h.endLine()
	}
}

func isBlock(tag atom.Atom) bool {
	switch tag {
	case atom.P, atom.Div, atom.Blockquote, atom.Pre, atom.Hr, atom.Table, atom.Ul, atom.Ol, atom.Li, atom.Dl, atom.Dt, atom.Dd,
		atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6, atom.Section, atom.Article, atom.Header, atom.Footer, atom.Address,
		atom.Center, atom.Caption:
		return true
	}
	return false
}

// endImplied closes the elements whose end tags may be left out.
func (h *htmlText) endImplied(next atom.Atom) {
	switch {
	case next == atom.Td, next == atom.Th:
		h.end("td")
		h.end("th")
	case next == atom.Tr:
		h.end("tr")
	case next == atom.Li:
		h.end("li")
	case isBlock(next):
		h.end("p")
	}
}

func (h *htmlText) end(name string) {
	for i := len(h.open) - 1; i > 0; i-- {
		found := h.open[i]
		if found.name == name {
			h.closeFrom(i)
			switch {
			case found.removed:
			case found.tag == atom.Tr, found.tag == atom.Table:
				h.startRow()
			case isBlock(found.tag):
				h.endLine()
			}
			return
		}
		if found.tag == atom.Table || name == "li" && (found.tag == atom.Ul || found.tag == atom.Ol) {
			return
		}
	}
}

func attribute(token html.Token, name string) string {
	for _, found := range token.Attr {
		if found.Key == name {
			return strings.ToLower(found.Val)
		}
	}
	return ""
}

// closeFrom closes an element and those within it. As in a browser, a strike that was left open goes on until its cell ends.
func (h *htmlText) closeFrom(i int) {
	inner := slices.IndexFunc(h.open[i+1:], func(e element) bool { return e.tag == atom.S || e.tag == atom.Strike })
	if inner < 0 || slices.Contains([]atom.Atom{atom.Td, atom.Th, atom.Tr, atom.Table}, h.open[i].tag) {
		h.open = h.open[:i]
		return
	}
	strike := h.open[i-1]
	strike.name = h.open[i+1+inner].name
	strike.tag = h.open[i+1+inner].tag
	strike.struck = true
	h.open = append(h.open[:i], strike)
}
