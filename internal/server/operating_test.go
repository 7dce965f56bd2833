package server

import (
	"bytes"
	"fmt"
	"io"
	"mime/multipart"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/labstack/echo/v4"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// multipartForm has a file, and text fields with a name and a value.
func multipartForm(fileBytes, fields int, name, value string) (body []byte, contentType string) {
	var buffer bytes.Buffer
	w := multipart.NewWriter(&buffer)
	_, _ = must(w.CreateFormFile("file", "sample.csv")).Write(make([]byte, fileBytes))
	for range fields {
		_ = w.WriteField(name, value)
	}
	_ = w.Close()
	return buffer.Bytes(), w.FormDataContentType()
}

func readPosted(data []byte, contentType string, fileLimit int) (body, error) {
	request := httptest.NewRequest(http.MethodPost, "/", io.NopCloser(bytes.NewReader(data))) // with no length given
	request.Header.Set("Content-Type", contentType)
	return readBody(echo.New().NewContext(request, httptest.NewRecorder()), fileLimit)
}

func TestTheFormLimitHoldsWhereFilesAreTaken(t *testing.T) {
	third := strings.Repeat("x", maxFormBytes/3)
	for route, fileLimit := range uploadLimits {
		refused := func(data []byte, contentType string) {
			_, err := readPosted(data, contentType, fileLimit)
			assert.ErrorContains(t, err, "code=413, message=That is more than the 1 MiB of text", route)
		}
		refused(multipartForm(0, 1, "note", third+third+third+third))
		refused(multipartForm(0, 4, "note", third))
		refused(multipartForm(0, 4, third, ""))
		refused([]byte("note="+third+third+third+third), echo.MIMEApplicationForm)

		data, contentType := multipartForm(fileLimit, 2, "note", third)
		whole, err := readPosted(data, contentType, fileLimit)
		require.NoError(t, err, route)
		assert.Equal(t, []int{fileLimit, len(third)}, []int{len(whole.files[0].data), len(whole.values["note"][1])}, route)
	}
}

func TestSixtyMiBOfTextIsRefusedInWords(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	data, contentType := multipartForm(0, 60, "note", strings.Repeat("x", 1<<20))
	page := s.as(s.Uma).send(http.MethodPost, "/import", bytes.NewReader(data), "Content-Type", contentType)
	assert.Equal(t, http.StatusRequestEntityTooLarge, page.StatusCode)
	assert.Contains(t, page.text, "1 MiB of text")
}

func BenchmarkRefusingSixtyMiBOfText(b *testing.B) {
	data, contentType := multipartForm(0, 60, "note", strings.Repeat("x", 1<<20))
	b.ReportAllocs()
	for b.Loop() {
		_, err := readPosted(data, contentType, uploadLimits["/import"])
		require.Error(b, err)
	}
}

func TestTheClientsAddressBehindAGateway(t *testing.T) {
	_, gateways, err := net.ParseCIDR("10.0.0.0/8")
	require.NoError(t, err)
	s := &server{Options: Options{Proxies: []*net.IPNet{gateways}}}
	for _, c := range []struct {
		peer      string
		forwarded []string
		want      string
	}{
		{"10.0.0.1", []string{"192.0.2.7:50123"}, "192.0.2.7"},
		{"10.0.0.1", []string{"[2001:db8::7]:50123"}, "2001:db8::7"},
		{"10.0.0.1", []string{"2001:DB8::7"}, "2001:db8::7"},
		{"10.0.0.1", []string{"[2001:db8::7]"}, "2001:db8::7"},
		{"10.0.0.1", []string{"::ffff:192.0.2.7"}, "192.0.2.7"},
		{"10.0.0.1", []string{"198.51.100.1, 192.0.2.7:1 , 10.0.0.2:443"}, "192.0.2.7"},
		{"10.0.0.1", []string{"198.51.100.1", "192.0.2.7:1"}, "192.0.2.7"},
		{"10.0.0.1", []string{"unknown, 192.0.2.7:1"}, "192.0.2.7"},
		{"10.0.0.1", []string{"192.0.2.7, unknown"}, "10.0.0.1"},
		{"10.0.0.1", []string{"10.1.1.1:5"}, "10.1.1.1"},
		{"10.0.0.1", nil, "10.0.0.1"},
		{"192.0.2.9", []string{"192.0.2.7:50123"}, "192.0.2.9"},
	} {
		request := &http.Request{RemoteAddr: c.peer + ":40000", Header: http.Header{echo.HeaderXForwardedFor: c.forwarded}}
		assert.Equal(t, c.want, s.clientAddress(request), c.forwarded)
	}
}

func TestAnOperatorSeesADatabaseThatCannotWrite(t *testing.T) {
	for setting, want := range map[string]string{
		"work_mem = '1GB'": "ok",
		// This stands in for a full disk: both fail the check's write to a new file.
		"temp_file_limit = 0":                "the database's disk is full",
		"default_transaction_read_only = on": "the database is read-only",
	} {
		url := testdb.URL(t)
		name := testdb.Column[string](t, url, "SELECT current_database()::text")[0]
		testdb.Exec(t, url, fmt.Sprintf("ALTER DATABASE %s SET %s", name, setting))
		monitor := client{site: serving(t, testdesk.EmptyOn(t, url), false)}
		assert.Equal(t, "ok\n", monitor.get("/healthz").text, "pages can still be read")
		assert.Equal(t, http.StatusOK, monitor.send(http.MethodHead, "/healthz", nil).StatusCode)

		status := http.StatusServiceUnavailable
		gauge := "facdesk_database_writable 0"
		if want == "ok" {
			status = http.StatusOK
			gauge = "facdesk_database_writable 1"
		}
		assert.Contains(t, monitor.get("/healthz?check=writes").text, want)
		assert.Equal(t, status, monitor.send(http.MethodHead, "/healthz?check=writes", nil).StatusCode)
		scraped := httptest.NewRecorder()
		NewMetrics(monitor.App, "test").Server().Handler.ServeHTTP(scraped, httptest.NewRequest(http.MethodGet, "/metrics", nil))
		assert.Contains(t, scraped.Body.String(), gauge)
		assert.Contains(t, scraped.Body.String(), "facdesk_database_up 1")
	}
}
