// Package manual turns the Markdown of the manual into the pages that are served at /help.
// The same files are read on GitHub, so headings get the anchors that GitHub gives them.
package manual

import (
	"bytes"
	"fmt"
	"io/fs"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"
)

// Path is the address of the manual's index, and every other page is below it.
const Path = "/help"

// Page is one Markdown file, ready to draw.
type Page struct {
	Title    string
	HTML     string
	Headings []Heading
	// Links are where its links and pictures lead, as the Markdown has them.
	Links []string
}

// Heading is a place in a page that can be linked to.
type Heading struct {
	Level        int
	Text, Anchor string
}

// Sections are the headings directly below the title.
func (p *Page) Sections() []Heading {
	var sections []Heading
	for _, heading := range p.Headings {
		if heading.Level == 2 {
			sections = append(sections, heading)
		}
	}
	return sections
}

// Pages are known by their addresses.
type Pages map[string]*Page

// Read renders every Markdown file at the top of a folder.
func Read(files fs.FS) (Pages, error) {
	names, err := fs.Glob(files, "*.md")
	if err != nil {
		return nil, fmt.Errorf("listing the manual: %w", err)
	}
	pages := Pages{}
	for _, name := range names {
		source, err := fs.ReadFile(files, name)
		if err != nil {
			return nil, fmt.Errorf("reading the manual: %w", err)
		}
		pages[URL(name)], err = Render(source)
		if err != nil {
			return nil, fmt.Errorf("rendering %s: %w", name, err)
		}
	}
	return pages, nil
}

// The manual is our own text, and marks keys with <kbd>, so its HTML is let through. The content policy forbids inline styles.
var markdown = goldmark.New(
	goldmark.WithExtensions(extension.NewTable(extension.WithTableCellAlignMethod(extension.TableCellAlignAttribute))),
	goldmark.WithRendererOptions(html.WithUnsafe()),
)

// accessible lets the keyboard scroll what may be wider than the page, and keeps a table's blank corner from being read as a heading.
var accessible = strings.NewReplacer(
	"<table>", `<div class="scroll" tabindex="0" role="group" aria-label="Table"><table>`,
	"</table>", "</table></div>",
	"<pre>", `<pre tabindex="0" role="group" aria-label="Example">`,
	"<th></th>", "<td></td>",
)

// Render makes one page. Its first heading is its title.
func Render(source []byte) (*Page, error) {
	document := markdown.Parser().Parse(text.NewReader(source))
	page := &Page{Headings: anchorHeadings(document, source)}
	if len(page.Headings) > 0 {
		page.Title = page.Headings[0].Text
	}
	page.Links = redirectLinks(document, source)
	var rendered bytes.Buffer
	if err := markdown.Renderer().Render(&rendered, source, document); err != nil {
		return nil, err
	}
	page.HTML = accessible.Replace(rendered.String())
	return page, nil
}
