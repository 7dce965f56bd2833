package browser

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/testkit"
)

const axeVersion = "4.14.1"

// axeSource comes from npm once, and is kept outside the repository.
var axeSource = sync.OnceValues(func() ([]byte, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return nil, err
	}
	folder := filepath.Join(cache, "facdesk", "axe-core-"+axeVersion)
	script := filepath.Join(folder, "node_modules", "axe-core", "axe.min.js")
	if _, err := os.Stat(script); err != nil {
		install := exec.Command("npm", "install", "--ignore-scripts", "--no-audit", "--prefix", folder, "axe-core@"+axeVersion)
		if out, err := install.CombinedOutput(); err != nil {
			return nil, fmt.Errorf("running npm install: %w: %s", err, out)
		}
	}
	return os.ReadFile(script)
})

// Audited runs axe-core on every page from now on, or skips the test.
func (b *Browser) Audited() *Browser {
	source, err := axeSource()
	if err != nil {
		testkit.Missing(b.t, "npm, to fetch axe-core: "+err.Error())
	}
	// Chromium is sent this once, and can reuse its compiled code from page to page.
	loader := "function loadAxe() {" + string(source) + "\n}"
	_, err = chromedp.Call(b.ctx, page.AddScriptToEvaluateOnNewDocument,
		page.AddScriptToEvaluateOnNewDocumentParams{Source: loader, RunImmediately: new(true)})
	require.NoError(b.t, err)
	b.audited = true
	return b
}

// Violations lists what axe-core finds against WCAG 2.2 AA and its own best practices, with every section open.
func (b *Browser) Violations() []string {
	b.t.Helper()
	return Eval[[]string](b, `async () => {
		if (window.axe === undefined) loadAxe();
		const closed = [...document.querySelectorAll("details:not([open])")];
		closed.forEach(d => d.open = true);
		// Contrast is slow to work out, and a long table's rows are all alike.
		const { violations } = await axe.run({ exclude: [".tall tbody tr:nth-child(n+4)"] },
			{ runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"], resultTypes: ["violations"] });
		closed.forEach(d => d.open = false);
		return violations.map(v => v.id + ": " + v.nodes[0].html.slice(0, 200) + " " + v.nodes[0].failureSummary);
	}`)
}

func (b *Browser) audit() {
	b.t.Helper()
	if b.audited {
		assert.Empty(b.t, b.Violations(), b.Path())
	}
}
