package server

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/typed"
)

const (
	maxFormBytes = 1 << 20
	// maxParts is as many fields as a form with no files may have.
	maxParts = 10_000
	maxFiles = 200
	// drainedBytes of a file over its limit are read and dropped, so that the form can come back as it was typed.
	drainedBytes = 32 << 20
)

// body is a posted form. Echo's own readers take a body over the limit for an empty one.
type body struct {
	values   url.Values
	files    []upload
	problems field.Problems
	// fileIn has the last of the files that each control took.
	fileIn map[string][]byte
}

type upload struct {
	name string
	data []byte
}

var errTooMuchText = errors.New("too much text")

// readBody holds a form's text to maxFormBytes, whatever room the route has for files.
func readBody(c echo.Context, fileLimit int) (b body, err error) {
	if isTransfer(c) {
		return b, nil
	}
	request := c.Request()
	multipart := strings.HasPrefix(request.Header.Get("Content-Type"), "multipart/form-data")
	limit := int64(maxFormBytes)
	tooMuchText := echo.NewHTTPError(http.StatusRequestEntityTooLarge,
		fmt.Sprintf("That is more than the %d MiB of text that a form takes. Go back, and send something smaller.", maxFormBytes>>20))
	tooLarge := tooMuchText
	if multipart && fileLimit > 0 {
		limit += int64(fileLimit) + drainedBytes
		tooLarge = echo.NewHTTPError(http.StatusRequestEntityTooLarge,
			fmt.Sprintf("That is more than the %d MiB that this form takes. Go back, and send something smaller.", fileLimit>>20))
	}
	if request.ContentLength > limit {
		return b, tooLarge
	}
	request.Body = http.MaxBytesReader(c.Response(), request.Body, limit)
	if multipart {
		err = b.readParts(request, fileLimit)
	} else {
		err = request.ParseForm()
		b.values = request.PostForm
	}
	_, over := errors.AsType[*http.MaxBytesError](err)
	switch {
	case over:
		return b, tooLarge
	case errors.Is(err, errTooMuchText):
		// A browser that is cut off while it sends shows an error of its own in place of the refusal.
		_, _ = io.Copy(io.Discard, request.Body)
		return b, tooMuchText
	case err != nil:
		return b, echo.NewHTTPError(http.StatusBadRequest,
			"The form did not arrive whole, or has more than 10,000 fields. Go back, and send it again.")
	}
	for _, values := range b.values {
		for i := range values {
			values[i] = storable(values[i])
		}
	}
	return b, nil
}

// storable marks the bytes that PostgreSQL cannot hold as text.
func storable(text string) string {
	return strings.ReplaceAll(strings.ToValidUTF8(text, "\uFFFD"), "\x00", "\uFFFD")
}

func (b *body) readParts(request *http.Request, fileLimit int) error {
	parts, err := request.MultipartReader()
	if err != nil {
		return err
	}
	b.values = url.Values{}
	b.fileIn = map[string][]byte{}
	fileRoom, textRoom := fileLimit, maxFormBytes
	for range maxParts {
		part, err := parts.NextPart()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		isText := part.FileName() == ""
		room := fileRoom
		textRoom -= len(part.FormName()) + len(part.FileName())
		if isText {
			room = textRoom
		}
		data, err := io.ReadAll(io.LimitReader(part, int64(room)+1))
		switch {
		case err != nil:
			return err
		case textRoom < 0 || isText && len(data) > room:
			return errTooMuchText
		case isText:
			b.values.Add(part.FormName(), string(data))
			textRoom -= len(data)
		case len(b.files)+len(b.problems) == maxFiles:
			return errors.New("too many files")
		case len(data) > room:
			b.problems.Add(part.FormName(), "is larger than %d MiB, which is the limit", fileLimit>>20)
		default:
			name := part.FileName()[strings.LastIndexByte(part.FileName(), '\\')+1:]
			b.files = append(b.files, upload{cmp.Or(typed.Line(storable(name)), "file"), data})
			b.fileIn[part.FormName()] = data
			fileRoom -= len(data)
		}
	}
	return errors.New("too many parts")
}

// key is the same only for the same form sent again unchanged. A form that is sent again with other content is a new request.
func (b *body) key(path string) string {
	if b.values.Get("once") == "" {
		return ""
	}
	sum := sha256.New()
	sum.Write([]byte(path + "?" + b.values.Encode()))
	for _, file := range b.files {
		sum.Write(file.data)
	}
	return fmt.Sprintf("%x", sum.Sum(nil))
}
