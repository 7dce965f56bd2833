// Package browser drives Chromium as a person would: by the words on labels, buttons and links.
package browser

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/testkit"
)

// Browser is one tab.
type Browser struct {
	t    *testing.T
	ctx  context.Context
	site string
	// audited has axe-core run on every page that loads.
	audited bool
	// Status is that of the last page.
	Status int
}

// hangTimeout only stops a hung test.
const hangTimeout = 8 * time.Minute

// New opens Chromium on a site, or skips the test.
func New(t *testing.T, site string) *Browser {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(findChromium(t)), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		// No page lives long enough to repay V8's optimizing compilers.
		chromedp.Flag("js-flags", "--no-turbofan --no-maglev"))
	if os.Geteuid() == 0 || os.Getenv("FACDESK_CHROMIUM_NO_SANDBOX") != "" {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, giveUp := context.WithTimeout(context.Background(), hangTimeout)
	ctx, stop := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() { closeTab(); stop(); giveUp() })
	if err := chromedp.Do(ctx); err != nil {
		testkit.Missing(t, "a Chromium that starts (in a container, set FACDESK_CHROMIUM_NO_SANDBOX=1): "+err.Error())
	}
	b := &Browser{t: t, ctx: ctx, site: site}
	b.Resize(1280, 800)
	return b
}

func findChromium(t *testing.T) string {
	t.Helper()
	const onMacOS = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
	// The headless shell draws pages with the same engine, and has no windows or tabs to draw around them.
	for _, name := range []string{"chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", onMacOS} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	testkit.Missing(t, "Chromium")
	return ""
}

// Resize sets the window.
func (b *Browser) Resize(width, height int64) { b.do(chromedp.EmulateViewport(width, height)) }

// WithoutScripts switches the pages' own scripts off.
func (b *Browser) WithoutScripts() {
	_, err := chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
	require.NoError(b.t, err)
}

func (b *Browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	require.NoError(b.t, chromedp.Do(b.ctx, steps...))
}

// Eval runs a function in the page on some strings.
func Eval[T any](b *Browser, function string, args ...string) T {
	b.t.Helper()
	encoded, err := json.Marshal(append([]string{}, args...))
	require.NoError(b.t, err)
	result, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](fmt.Sprintf("(%s)(...%s)", function, encoded), chromedp.EvalAwaitPromise))
	require.NoError(b.t, err)
	return result
}

func (b *Browser) load(step chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, time.Minute)
	defer cancel()
	response, err := chromedp.RunResponse(ctx, step)
	require.NoError(b.t, err, "no page loaded")
	b.Status = int(response.Status)
	require.Less(b.t, b.Status, 500, b.Path())
	require.Empty(b.t, b.Overflow(), "%s is wider than the window", b.Path())
	b.audit()
}

// Overflow shows the last thing that sticks out of the window, if the page scrolls sideways.
func (b *Browser) Overflow() string {
	return Eval[string](b, `() => {
		if (document.documentElement.scrollWidth <= innerWidth) return "";
		const candidates = [...document.querySelectorAll("body, body *:not(.scroll *)")];
		const sticksOut = e => e === document.body || e.getBoundingClientRect().right > innerWidth;
		return candidates.findLast(sticksOut).outerHTML.slice(0, 300);
	}`)
}

// FitsAPhone requires that the page does not scroll sideways on one, and takes its screenshots under a name.
func (b *Browser) FitsAPhone(name string) {
	b.t.Helper()
	b.Screenshot(name, 1280, 360)
	b.Resize(360, 740)
	require.Empty(b.t, b.Overflow(), name)
	b.Resize(1280, 800)
}

// Go opens a path on the site.
func (b *Browser) Go(path string) { b.t.Helper(); b.load(chromedp.Navigate(b.site + path)) }

// Path is where the browser is.
func (b *Browser) Path() string { return Eval[string](b, `() => location.pathname + location.search`) }

// Text is what the page says.
func (b *Browser) Text() string {
	return Eval[string](b, `() => document.body.innerText.replace(/\s+/g, " ")`)
}

// Sees requires some words on the page.
func (b *Browser) Sees(words ...string) {
	b.t.Helper()
	text := b.Text()
	for _, phrase := range words {
		require.Contains(b.t, text, phrase)
	}
}

// Awaits waits for words that a script will put on the page.
func (b *Browser) Awaits(words string) {
	b.t.Helper()
	Eval[bool](b, `async (words) => {
		for (let i = 0; i < 600 && !document.body.innerText.includes(words); i++) {
			await new Promise(resolve => setTimeout(resolve, 50));
		}
		return true;
	}`, words)
	b.Sees(words)
}

// nameOf gives an element's name as a screen reader would, near enough.
const nameOf = `const nameOf = e => (e.getAttribute("aria-label") ?? (e.labels?.[0] ?? e).textContent).replace(/\s+/g, " ").trim();`

// find marks the first element of a sort that has a name, or else whose name starts so.
func (b *Browser) find(selector, name string) chromedp.CSS {
	b.t.Helper()
	// A live reading that arrives between aiming and clicking moves the target.
	for Eval[bool](b, `() => !!document.querySelector("[aria-busy]")`) {
		time.Sleep(20 * time.Millisecond)
	}
	found := Eval[bool](b, `(selector, name) => {`+nameOf+`
		document.querySelector("[data-found]")?.removeAttribute("data-found");
		const all = [...document.querySelectorAll(selector)].filter(e => e.checkVisibility());
		const found = all.find(e => nameOf(e) === name || e.name === name) ?? all.find(e => nameOf(e).startsWith(name));
		found?.setAttribute("data-found", "");
		return !!found;
	}`, selector, name)
	require.True(b.t, found, "%s has no %q. It says: %s", b.Path(), name, b.Text())
	return "[data-found]"
}

// Press follows a link or presses a button, and waits for the next page.
func (b *Browser) Press(name string) { b.t.Helper(); b.load(chromedp.Click(b.find("a, button", name))) }

// Click ticks a box or opens a section, on the same page.
func (b *Browser) Click(names ...string) {
	b.t.Helper()
	for _, name := range names {
		b.do(chromedp.Click(b.find("[type=checkbox], [type=radio], summary, button", name)))
	}
}

// Fill types into fields or picks from lists, given as pairs of label and value.
func (b *Browser) Fill(pairs ...string) {
	b.t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		label, value := pairs[i], pairs[i+1]
		field := b.find("input, select, textarea", label)
		outcome := Eval[string](b, `(value) => {
			const field = document.querySelector("[data-found]");
			if (!field.options) {
				field.value = "";
				return "type";
			}
			const option = [...field.options].find(o => o.text === value) ?? [...field.options].find(o => o.text.startsWith(value));
			if (!option) return "missing";
			field.value = option.value;
			return "picked";
		}`, value)
		switch outcome {
		case "type":
			b.do(chromedp.SendKeys(field, value))
		case "missing":
			b.t.Fatalf("%s has no choice %q", label, value)
		}
	}
}

// Value is what a field holds.
func (b *Browser) Value(label string) string {
	b.t.Helper()
	b.find("input, select, textarea", label)
	return Eval[string](b, `() => document.querySelector("[data-found]").value`)
}

// Attach chooses files.
func (b *Browser) Attach(label string, paths ...string) {
	b.t.Helper()
	b.do(chromedp.SetUploadFiles(b.find("input", label), paths))
}

// Type presses keys wherever the focus is.
func (b *Browser) Type(keys string) { b.t.Helper(); b.do(chromedp.KeyEvent(keys)) }

// TypeToLoad presses keys that lead to another page.
func (b *Browser) TypeToLoad(keys string) { b.t.Helper(); b.load(chromedp.KeyEvent(keys)) }

// TabTo presses Tab until the focus is on something whose name starts so.
func (b *Browser) TabTo(name string) {
	b.t.Helper()
	for range 120 {
		b.Type("\t")
		if b.focusIsOn(name) {
			return
		}
	}
	b.t.Fatalf("Tab never reaches %q on %s", name, b.Path())
}

func (b *Browser) focusIsOn(name string) bool {
	b.t.Helper()
	return Eval[bool](b, `(name) => {`+nameOf+`
		const focused = document.activeElement;
		return focused.matches("a, button, input, select, textarea") && nameOf(focused).startsWith(name);
	}`, name)
}
