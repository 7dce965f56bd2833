package server

import (
	"path"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/render"
)

// deliver makes a file, puts the download in the trail, and sends it. The case may be empty.
func (r *request) deliver(ref desk.Ref, what, name string, make func() ([]byte, error)) error {
	data, err := make()
	if err != nil {
		return err
	}
	if err := r.app.NoteDownload(r.ctx, r.actor, what, ref); err != nil {
		return err
	}
	types := map[string]string{".csv": "text/csv; charset=utf-8", ".json": "application/json", ".pdf": "application/pdf", ".xlsx": render.XLSXType}
	return r.download(name, types[path.Ext(name)], data)
}

// deliverTables sends tables in the format that the address asks for, and says whether it asked for one.
func (r *request) deliverTables(what, name string, tables func() ([]*render.Table, error)) (asked bool, err error) {
	format := r.QueryParam("format")
	write := map[string]func(...*render.Table) ([]byte, error){"csv": render.CSV, "xlsx": render.XLSX}[format]
	if write == nil {
		return false, nil
	}
	return true, r.deliver("", what, name+"."+format, func() ([]byte, error) {
		list, err := tables()
		if err != nil {
			return nil, err
		}
		return write(list...)
	})
}
