package manual

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAPageHasGitHubsAnchorsAndTheDesksAddresses(t *testing.T) {
	page, err := Render([]byte("# Did it work?\n\n## The flags of `study offers`\n\n## `[[pool]]`\n\n## Limits\n\n### Limits\n\n" +
		"[One](cases.md#classes), [two](README.md), [three](#limits), [the *sample*](../examples/worksheet.json) ![A case](case.png)\n\n" +
		"| | Sum |\n|---|--:|\n| `<table>` | 5 |\n"))
	require.NoError(t, err)
	assert.Equal(t, "Did it work?", page.Title)
	assert.Equal(t, []Heading{
		{2, "The flags of study offers", "the-flags-of-study-offers"},
		{2, "[[pool]]", "pool"},
		{2, "Limits", "limits"},
	}, page.Sections())
	for _, part := range []string{
		`<h1 id="did-it-work">`,
		`<h3 id="limits-1">`,
		`<a href="/help/cases#classes">One</a>, <a href="/help">two</a>, <a href="#limits">three</a>`,
		`, the <em>sample</em> (examples/worksheet.json in the source code) <img src="/help/case.png" alt="A case">`,
		`<div class="scroll" tabindex="0" role="group" aria-label="Table"><table>`,
		"<td></td>\n<th align=\"right\">Sum</th>",
		`<code>&lt;table&gt;</code>`,
	} {
		assert.Contains(t, page.HTML, part)
	}
}

var project = os.DirFS("../..")

func readManual(t *testing.T) Pages {
	pages, err := Read(os.DirFS("../../docs"))
	require.NoError(t, err)
	return pages
}

func (pages Pages) has(address string) bool {
	address, anchor, hasAnchor := strings.Cut(address, "#")
	page := pages[address]
	if page == nil {
		return false
	}
	return !hasAnchor || slices.ContainsFunc(page.Headings, func(h Heading) bool { return h.Anchor == anchor })
}

// resolves says whether a path from the top of the project leads somewhere. It may end in an anchor.
func (pages Pages) resolves(target string) bool {
	if link, inManual := strings.CutPrefix(target, "docs/"); inManual && strings.Contains(link, ".md") {
		return pages.has(URL(link))
	}
	_, err := fs.Stat(project, target)
	return err == nil
}

func TestEveryLinkInTheManualAndTheREADMEResolves(t *testing.T) {
	pages := readManual(t)
	assert.False(t, pages.resolves("docs/glossary.md#no-such-word"), "the check can fail")
	names, err := fs.Glob(project, "docs/*.md")
	require.NoError(t, err)
	for _, name := range append(names, "README.md") {
		source, err := fs.ReadFile(project, name)
		require.NoError(t, err)
		page, err := Render(source)
		require.NoError(t, err)
		for _, link := range page.Links {
			if strings.HasPrefix(link, "#") {
				link = path.Base(name) + link
			}
			if !strings.HasPrefix(link, "https://") {
				assert.True(t, pages.resolves(path.Join(path.Dir(name), link)), "%s links to %s", name, link)
			}
		}
		if path.Base(name) != "README.md" {
			assert.Contains(t, pages[Path].Links, path.Base(name), "the contents list every page")
		}
	}
}

func TestEveryLinkFromTheCodeIntoTheManualResolves(t *testing.T) {
	pages := readManual(t)
	// Each way of pointing into the manual, with what goes before the part that it captures.
	mentions := map[*regexp.Regexp]string{
		regexp.MustCompile(`"(/help(?:/[\w-]+)?(?:#[\w-]+)?)"`): "",
		regexp.MustCompile(`@term\(.*?, "([^"]*)"\)`):           "/help/glossary#",
		regexp.MustCompile(`\bdocs/([a-z-]+)\.md\b`):            "/help/",
	}
	found := map[string]int{}
	err := fs.WalkDir(project, ".", func(name string, _ fs.DirEntry, err error) error {
		isSource := slices.Contains([]string{".go", ".templ", ".sql", ".toml", ".yaml", ".yml"}, path.Ext(name))
		if err != nil || !isSource || strings.HasSuffix(name, "_templ.go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		source, err := fs.ReadFile(project, name)
		for pattern, prefix := range mentions {
			for _, match := range pattern.FindAllSubmatch(source, -1) {
				found[prefix]++
				assert.True(t, pages.has(prefix+string(match[1])), "%s has %s", name, match[0])
			}
		}
		return err
	})
	require.NoError(t, err)
	assert.Len(t, found, len(mentions), "each pattern finds something")
}
