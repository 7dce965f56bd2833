package server

import (
	"io/fs"
	"net/http"
	"path"
	"sync"

	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/docs"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/web/manual"
	"github.com/facdesk/facdesk/web/templates"
)

var manualPages = sync.OnceValues(func() (manual.Pages, error) { return manual.Read(docs.Files) })

var helpFileTypes = map[string]string{
	".png":     "image/png",
	".conf":    "text/plain; charset=utf-8",
	".service": "text/plain; charset=utf-8",
}

func showHelp(r *request) error {
	pages, err := manualPages()
	if err != nil {
		return err
	}
	page := pages[r.page.Path]
	if page == nil {
		return sendHelpFile(r, r.Param("page"))
	}
	return r.draw(func(p templates.Page) templ.Component { return templates.Help(p, page) })
}

// sendHelpFile sends a picture or a sample file that the manual links to.
func sendHelpFile(r *request, name string) error {
	contentType := helpFileTypes[path.Ext(name)]
	data, err := fs.ReadFile(docs.Files, name)
	if err != nil || contentType == "" {
		return app.ErrNotFound
	}
	return r.Blob(http.StatusOK, contentType, data)
}
