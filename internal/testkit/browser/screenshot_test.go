package browser

import (
	"fmt"
	"image/png"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func tallPage(t *testing.T) *Browser {
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, `<!doctype html><html lang="en"><title>Tall</title>
			<body style="margin: 0"><main style="height: 2000px; overflow: hidden"><h1>Tall</h1></main>`)
	}))
	t.Cleanup(site.Close)
	b := New(t, site.URL)
	b.Go("/")
	return b
}

func TestAScreenshotHasTheWholePageAtEachWidth(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new")
	t.Setenv(screenshotsVariable, folder)
	b := tallPage(t)
	b.Screenshot("tall", 1000, 360)
	for _, width := range []int{1000, 360} {
		file, err := os.Open(filepath.Join(folder, fmt.Sprintf("tall-%d.png", width)))
		require.NoError(t, err)
		image, err := png.DecodeConfig(file)
		require.NoError(t, err)
		require.NoError(t, file.Close())
		assert.Equal(t, []int{width, 2000}, []int{image.Width, image.Height})
	}
	assert.Equal(t, []int{1280, 800}, Eval[[]int](b, `() => [innerWidth, innerHeight]`))
}

func TestTheAuditFindsAFaultOnTheOpenPageAndOnLaterOnes(t *testing.T) {
	b := tallPage(t).Audited()
	for range 2 {
		assert.Empty(t, b.Violations())
		Eval[bool](b, `() => !!document.querySelector("main").appendChild(document.createElement("input"))`)
		assert.NotEmpty(t, b.Violations())
		b.Go("/next")
	}
}
