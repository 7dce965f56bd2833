package server

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"
)

// fileCalls are those whose body is a file, and not JSON.
var fileCalls = []string{extractFilePath, inboxPath, cessionImportsPath, billChecksPath}

// fileBody reads such a call's. What is a word for the file.
func (r *request) fileBody(what string, maxBytes int64) ([]byte, error) {
	kind := r.Request().Header.Get("Content-Type")
	if strings.HasPrefix(kind, "multipart/form-data") || strings.HasPrefix(kind, "application/json") {
		return nil, echo.NewHTTPError(http.StatusUnsupportedMediaType, "Send the "+what+" itself as the body, as application/octet-stream.")
	}
	data, err := io.ReadAll(http.MaxBytesReader(r.Response(), r.Request().Body, maxBytes))
	if _, over := errors.AsType[*http.MaxBytesError](err); over {
		return nil, echo.NewHTTPError(http.StatusRequestEntityTooLarge,
			fmt.Sprintf("The %s is more than %d MiB, which is the limit.", what, maxBytes>>20))
	}
	if err != nil {
		return nil, echo.NewHTTPError(http.StatusBadRequest, "The body did not arrive whole.")
	}
	return data, nil
}
