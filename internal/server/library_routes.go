package server

import "github.com/facdesk/facdesk/internal/desk"

var libraryRoutes = []route{
	{get, "/library", desk.ReadLibrary, onShelf(showLibrary)},
	{get, "/library/coverage", desk.ReadLibrary, onShelf(showCoverage)},
	{get, "/library/export.zip", desk.ReadLibrary, exportLibrary},
	{get, "/library/drafts", desk.ReadLibrary, onShelf(reviewDrafts)},
	{post, "/library/drafts", desk.ApproveLibrary, onShelf(reviewDrafts)},
	{both, "/library/upload", desk.EditLibrary, onShelf(uploadTables)},
	{both, "/library/upload/:upload", desk.EditLibrary, onShelf(previewTables)},
	{both, "/library/new/reinsurer", desk.EditLibrary, onShelf(editReinsurer)},
	{get, "/library/reinsurers/:key", desk.ReadLibrary, onShelf(editReinsurer)},
	{post, "/library/reinsurers/:key", desk.EditLibrary, onShelf(editReinsurer)},
	{both, "/library/new/:kind", desk.EditLibrary, onShelf(newItem)},
	{get, "/library/versions/:id", desk.ReadLibrary, onVersion(showVersion)},
	{get, "/library/versions/:id/rates.csv", desk.ReadLibrary, onVersion(downloadRates)},
	{both, "/library/versions/:id/edit", desk.EditLibrary, onVersion(editVersion)},
	{both, "/library/versions/:id/discard", desk.EditLibrary, onVersion(discardDraft)},
}
