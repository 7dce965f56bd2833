package server

import (
	"bytes"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/render"
)

// These are for business that another system has billed, or still does.
const (
	cessionImportsPath = "/cession-imports"
	billChecksPath     = "/bill-checks"
)

var billedElsewhereRoutes = []route{
	{both, cessionImportsPath, access.AdministerPolicies, uploadCessions},
	{get, cessionImportsPath + "/template/:name", access.AdministerPolicies, templateOf(casefile.Cessions)},
	{both, cessionImportsPath + "/:upload", access.AdministerPolicies, previewCessions},
	{both, billChecksPath, access.ReadStatements, uploadBill},
	{get, billChecksPath + "/template/:name", access.ReadStatements, templateOf(casefile.Bill)},
	{get, billChecksPath + "/:upload", access.ReadStatements, showBillCheck},
}

// templateOf sends the template of a layout that is imported by itself, as CSV or as a workbook.
func templateOf(layout *casefile.Layout) func(*request) error {
	return func(r *request) error {
		switch name := r.Param("name"); name {
		case layout.FileName():
			return r.download(name, "text/csv", layout.CSV())
		case strings.TrimSuffix(layout.FileName(), ".csv") + ".xlsx":
			var data bytes.Buffer
			if err := casefile.WriteWorkbookOf(&data, layout); err != nil {
				return err
			}
			return r.download(name, render.XLSXType, data.Bytes())
		}
		return app.ErrNotFound
	}
}
