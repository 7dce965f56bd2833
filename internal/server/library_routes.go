package server

import "github.com/facdesk/facdesk/internal/access"

var libraryRoutes = []route{
	{get, "/library", access.ReadLibrary, onLibrary(showLibrary)},
	{get, "/library/coverage", access.ReadLibrary, onLibrary(showCoverage)},
	{get, "/library/export.zip", access.ReadLibrary, exportLibrary},
	{both, libraryImportPath, access.EditLibrary, uploadLibrary},
	{both, libraryImportPath + "/:upload", access.EditLibrary, previewLibraryImport},
	{get, "/library/drafts", access.ReadLibrary, onLibrary(reviewDrafts)},
	{post, "/library/drafts", access.ApproveLibrary, onLibrary(reviewDrafts)},
	{both, "/library/upload", access.EditLibrary, onLibrary(uploadTables)},
	{both, "/library/upload/:upload", access.EditLibrary, onLibrary(previewTables)},
	{both, "/library/new/reinsurer", access.EditLibrary, onLibrary(editReinsurer)},
	{get, "/library/reinsurers/:key", access.ReadLibrary, onLibrary(editReinsurer)},
	{post, "/library/reinsurers/:key", access.EditLibrary, onLibrary(editReinsurer)},
	{both, "/library/new/:kind", access.EditLibrary, onLibrary(newItem)},
	{get, "/library/versions/:id", access.ReadLibrary, onVersion(showVersion)},
	{get, "/library/versions/:id/rates.csv", access.ReadLibrary, onVersion(downloadRates)},
	{both, "/library/versions/:id/edit", access.EditLibrary, onVersion(editVersion)},
	{both, "/library/versions/:id/discard", access.EditLibrary, onVersion(discardDraft)},
}
