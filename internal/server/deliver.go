package server

import (
	"fmt"
	"path"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/render"
)

var contentTypes = map[string]string{
	".csv":  "text/csv; charset=utf-8",
	".json": "application/json",
	".pdf":  "application/pdf",
	".xlsx": render.XLSXType,
}

// deliver makes a file, puts the download in the trail, and sends it. The case may be empty.
func (r *request) deliver(ref desk.Ref, what, name string, build func() ([]byte, error)) error {
	data, err := build()
	if err != nil {
		return fmt.Errorf("making %s: %w", what, err)
	}
	if err := r.app.NoteDownload(r.ctx, r.actor, what, ref); err != nil {
		return fmt.Errorf("noting the download of %s: %w", what, err)
	}
	return r.download(name, contentTypes[path.Ext(name)], data)
}

var tableWriters = map[string]func(...*render.Table) ([]byte, error){"csv": render.CSV, "xlsx": render.XLSX}

// asksForTables says whether the address names a format for a page's tables.
func (r *request) asksForTables() bool { return tableWriters[r.QueryParam("format")] != nil }

// sendTables sends tables in that format.
func (r *request) sendTables(what, name string, tables func() ([]*render.Table, error)) error {
	format := r.QueryParam("format")
	return r.deliver("", what, name+"."+format, func() ([]byte, error) {
		list, err := tables()
		if err != nil {
			return nil, err
		}
		return tableWriters[format](list...)
	})
}
