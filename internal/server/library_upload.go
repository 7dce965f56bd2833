package server

import (
	"fmt"
	"net/url"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

const maxFilesAtOnce = 20

// uploadOrigin is the table or treaty on whose page an upload began, or nil.
func uploadOrigin(r *request, versions *library.AllVersions) *library.Version {
	v := versions.Find(number(r.QueryParam("for")))
	if v == nil || v.Kind != library.KindTable && v.Kind != library.KindTreaty {
		return nil
	}
	return v
}

func backTo(origin *library.Version) templates.Link {
	if origin == nil {
		return toLibrary
	}
	return templates.Link{Label: origin.Name, URL: templates.VersionURL(origin.ID)}
}

func uploadTables(r *request, versions *library.AllVersions) error {
	f := r.form()
	g := f.Group("", "Give the file as it came: a Society of Actuaries table (XTbML), an Excel workbook, or CSV. "+
		"You will see what was read, and choose what each table replaces, before anything is saved.")
	files := g.Upload("files", "Files").Help(fmt.Sprintf("Up to %d files, and 32 MiB in all.", maxFilesAtOnce))
	var pasted string
	// Not tidied as text is, because the tabs between cells matter.
	form.Bind(g, "pasted", "Or paste cells from a spreadsheet, with their headings", &pasted, form.Verbatim).As(form.TextArea).Wide()
	files.IsMany = true
	uploads := r.body.files
	if pasted != "" {
		uploads = append(uploads, upload{name: "Pasted table", data: []byte(pasted)})
	}
	f.Problems.Merge(r.body.problems)
	files.Check(len(uploads) > 0, "choose a file, or paste some cells").Check(len(uploads) <= maxFilesAtOnce, "choose fewer files at once")
	r.actor.Request = "" // one form keeps several files, and keeping one twice does no harm
	origin := uploadOrigin(r, versions)
	page := templates.FormPage{
		Title: "Add rate tables", Back: backTo(origin), Width: templates.Narrow,
		Form: f, Action: r.Request().URL.RequestURI(), Button: "Read and preview", Uploads: true,
	}
	if origin != nil {
		page.Title = "New rates for " + origin.Title()
	}
	return r.run(page, func() (outcome, error) {
		var ids []string
		for _, file := range uploads {
			id, err := r.app.HoldUpload(r.ctx, r.actor, access.EditLibrary, file.name, file.data)
			if err != nil {
				return outcome{}, err
			}
			ids = append(ids, id)
		}
		query := url.Values{"then": ids[1:]}
		if origin != nil {
			query.Set("for", fmt.Sprint(versions.LatestDraftOr(origin).ID))
		}
		return outcome{url: "/library/upload/" + url.PathEscape(ids[0]) + "?" + query.Encode()}, nil
	})
}
