package server

import (
	"github.com/facdesk/facdesk/internal/access"
)

var extractRoutes = []route{
	{get, "/extracts", access.ReadPolicies, listExtracts},
	{get, "/extracts/:id", access.ReadPolicies, onLibrary(showExtract)},
	{get, "/extracts/mapping", access.ReadPolicies, editExtractMapping},
	{post, "/extracts/mapping", access.AdministerPolicies, editExtractMapping},
	{both, "/extracts/new", access.AdministerPolicies, uploadExtract},
	{both, "/extracts/uploads/:upload", access.AdministerPolicies, onExtractUpload(previewExtract)},
	{both, "/extracts/uploads/:upload/columns", access.AdministerPolicies, onExtractUpload(mapExtractColumns)},
	{both, "/extracts/uploads/:upload/codes", access.AdministerPolicies, onExtractUpload(mapExtractCodes)},
	{get, "/extracts/uploads/:upload/preview.csv", access.AdministerPolicies, onExtractUpload(downloadExtractPreview)},
}

// extractFilePath is a call whose body is a file, and not JSON.
const extractFilePath = "/extracts/file"

var extractFileParameters = []string{"as_of", "date_order", "preview", "token", "accept"}
