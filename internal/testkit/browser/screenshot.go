package browser

import (
	"os"
	"path/filepath"
	"strconv"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"
)

const screenshotsVariable = "FACDESK_SCREENSHOTS"

// Screenshot saves the whole page as NAME-WIDTH.png, at each width in pixels, if FACDESK_SCREENSHOTS names a folder.
// It leaves the window as it was.
func (b *Browser) Screenshot(name string, widths ...int64) {
	b.t.Helper()
	folder := os.Getenv(screenshotsVariable)
	if folder == "" {
		return
	}
	require.NotEmpty(b.t, widths, "a screenshot needs a width")
	require.NoError(b.t, os.MkdirAll(folder, 0o750))
	window := Eval[struct{ Width, Height int64 }](b, `() => ({ Width: innerWidth, Height: innerHeight })`)
	for _, width := range widths {
		b.Resize(width, window.Height)
		const lossless = 100
		image, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(lossless))
		require.NoError(b.t, err)
		file := filepath.Join(folder, name+"-"+strconv.FormatInt(width, 10)+".png")
		require.NoError(b.t, os.WriteFile(file, image, 0o600))
	}
	b.Resize(window.Width, window.Height)
}
