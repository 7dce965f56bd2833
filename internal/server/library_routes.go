package server

import "github.com/facdesk/facdesk/internal/access"

var libraryRoutes = []route{
	{get, "/library", access.ReadLibrary, onShelf(showLibrary)},
	{get, "/library/coverage", access.ReadLibrary, onShelf(showCoverage)},
	{get, "/library/export.zip", access.ReadLibrary, exportLibrary},
	{get, "/library/drafts", access.ReadLibrary, onShelf(reviewDrafts)},
	{post, "/library/drafts", access.ApproveLibrary, onShelf(reviewDrafts)},
	{both, "/library/upload", access.EditLibrary, onShelf(uploadTables)},
	{both, "/library/upload/:upload", access.EditLibrary, onShelf(previewTables)},
	{both, "/library/new/reinsurer", access.EditLibrary, onShelf(editReinsurer)},
	{get, "/library/reinsurers/:key", access.ReadLibrary, onShelf(editReinsurer)},
	{post, "/library/reinsurers/:key", access.EditLibrary, onShelf(editReinsurer)},
	{both, "/library/new/:kind", access.EditLibrary, onShelf(newItem)},
	{get, "/library/versions/:id", access.ReadLibrary, onVersion(showVersion)},
	{get, "/library/versions/:id/rates.csv", access.ReadLibrary, onVersion(downloadRates)},
	{both, "/library/versions/:id/edit", access.EditLibrary, onVersion(editVersion)},
	{both, "/library/versions/:id/discard", access.EditLibrary, onVersion(discardDraft)},
}
