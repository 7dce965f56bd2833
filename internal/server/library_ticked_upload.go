package server

import (
	"net/url"
	"slices"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/web/libraryform"
	"github.com/facdesk/facdesk/web/templates"
)

// saveTickedTables takes the preview form of v1.0.0, which saves an upload's first file at once and leads on to the next.
func saveTickedTables(r *request, versions *library.AllVersions, preview *templates.TablePreview) error {
	origin := uploadOrigin(r, versions)
	firstFile := slices.DeleteFunc(preview.Found, func(table libraryform.FoundTable) bool { return table.File > 0 })
	page := templates.FormPage{
		Title:  "Save rate tables",
		Back:   backTo(origin),
		Form:   r.form(),
		Action: r.Request().URL.RequestURI(),
		Button: "Save as a draft",
	}
	proposals := libraryform.BindTickedUpload(page.Form, versions, origin, firstFile)
	return r.run(page, func() (outcome, error) {
		next, err := saveProposals(r, versions, proposals, true)
		next.url = "/library"
		if waiting := r.QueryParams()["then"]; len(waiting) > 0 {
			query := url.Values{"then": waiting[1:], "for": {r.QueryParam("for")}}
			next.url = "/library/upload/" + url.PathEscape(waiting[0]) + "?" + query.Encode()
		}
		return next, err
	})
}
