package manual

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/yuin/goldmark/ast"
)

// URL gives the address in the desk of a link within the manual, such as "cases.md#replies" or "case.png".
func URL(link string) string {
	if strings.HasPrefix(link, "#") || strings.Contains(link, "://") {
		return link
	}
	file, anchor, hasAnchor := strings.Cut(link, "#")
	address := Path + "/" + strings.TrimSuffix(file, ".md")
	if file == "README.md" {
		address = Path
	}
	if hasAnchor {
		return address + "#" + anchor
	}
	return address
}

// redirectLinks points links and pictures at the desk's addresses, and gives them as they were.
func redirectLinks(document ast.Node, source []byte) []string {
	var written []string
	for _, link := range descendants[*ast.Link](document) {
		target := string(link.Destination)
		written = append(written, target)
		if file, inSource := strings.CutPrefix(target, "../"); inSource {
			nameSourceFile(link, file, source)
		} else {
			link.Destination = []byte(URL(target))
		}
	}
	for _, image := range descendants[*ast.Image](document) {
		target := string(image.Destination)
		written = append(written, target)
		image.Destination = []byte(URL(target))
	}
	return written
}

// nameSourceFile puts words in the place of a link to the source code, which the desk does not serve.
func nameSourceFile(link *ast.Link, file string, source []byte) {
	note := fmt.Sprintf(" (%s in the source code)", file)
	if plainText(link, source) == file {
		note = " (in the source code)"
	}
	parent := link.Parent()
	for link.HasChildren() {
		parent.InsertBefore(parent, link, link.FirstChild())
	}
	parent.ReplaceChild(parent, link, ast.NewString([]byte(note)))
}

// anchorHeadings gives each heading its anchor. A repeated one is numbered from 1.
func anchorHeadings(document ast.Node, source []byte) []Heading {
	var headings []Heading
	earlier := map[string]int{}
	for _, node := range descendants[*ast.Heading](document) {
		words := plainText(node, source)
		slug := strings.Map(anchorRune, words)
		anchor := slug
		if earlier[slug] > 0 {
			anchor = fmt.Sprintf("%s-%d", slug, earlier[slug])
		}
		earlier[slug]++
		node.SetAttributeString("id", []byte(anchor))
		headings = append(headings, Heading{Level: node.Level, Text: words, Anchor: anchor})
	}
	return headings
}

func anchorRune(r rune) rune {
	switch {
	case r == ' ':
		return '-'
	case r == '-' || r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r):
		return unicode.ToLower(r)
	}
	return -1
}

func plainText(node ast.Node, source []byte) string {
	var words strings.Builder
	for _, part := range descendants[*ast.Text](node) {
		words.Write(part.Value(source))
	}
	return words.String()
}

// descendants lists the nodes of one type, in the order of the text.
func descendants[T ast.Node](node ast.Node) []T {
	var found []T
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		if match, ok := child.(T); ok {
			found = append(found, match)
		}
		found = append(found, descendants[T](child)...)
	}
	return found
}
