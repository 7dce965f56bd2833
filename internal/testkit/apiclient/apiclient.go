// Package apiclient calls the API in tests, and holds every exchange to the OpenAPI document.
package apiclient

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/getkin/kin-openapi/routers/legacy"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/render"
)

// Document is the served one, made strict: a field that it does not describe is a fault.
var Document = sync.OnceValues(func() (*openapi3.T, error) {
	document, err := openapi3.NewLoader().LoadFromData(api.Document)
	if err != nil {
		return nil, fmt.Errorf("loading the OpenAPI document: %w", err)
	}
	for _, schema := range document.Components.Schemas {
		forbidUnknownFields(schema)
	}
	for _, kind := range []string{"application/pdf", "application/zip", "text/csv", render.XLSXType} {
		openapi3filter.RegisterBodyDecoder(kind, openapi3filter.FileBodyDecoder)
	}
	return document, nil
})

func forbidUnknownFields(schema *openapi3.SchemaRef) {
	if schema == nil || schema.Ref != "" {
		return
	}
	for _, property := range schema.Value.Properties {
		schema.Value.AdditionalProperties.Has = new(false)
		forbidUnknownFields(property)
	}
	forbidUnknownFields(schema.Value.Items)
}

var router = sync.OnceValues(func() (routers.Router, error) {
	document, err := Document()
	if err != nil {
		return nil, err
	}
	return legacy.NewRouter(document)
})

// Client has one token.
type Client struct {
	T     testing.TB
	Site  string
	Token access.Token
	// Succeeded, if not nil, collects the operations that have been seen to work.
	Succeeded map[string]bool
}

// Answer is a response that has been read.
type Answer struct {
	*http.Response
	Text string
	t    testing.TB
}

// Call sends a body, which may be empty, with pairs of headers. A request that works must fit the document too.
func (c Client) Call(method, path, body string, headers ...string) Answer {
	c.T.Helper()
	build := func(site string) *http.Request {
		request, err := http.NewRequestWithContext(c.T.Context(), method, site+api.Prefix+path, strings.NewReader(body))
		require.NoError(c.T, err)
		request.Header.Set("Content-Type", "application/json")
		request.Header.Set("Authorization", "Bearer "+string(c.Token))
		for i := 0; i < len(headers); i += 2 {
			request.Header.Set(headers[i], headers[i+1])
		}
		return request
	}
	response, err := http.DefaultTransport.RoundTrip(build(c.Site))
	require.NoError(c.T, err)
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	require.NoError(c.T, err)
	require.NoError(c.T, c.Check(build(""), response, text), "%s %s", method, path)
	return Answer{Response: response, Text: string(text), t: c.T}
}

// Check holds an exchange to the document.
func (c Client) Check(request *http.Request, response *http.Response, body []byte) error {
	routes, err := router()
	if err != nil {
		return err
	}
	route, parameters, err := routes.FindRoute(request)
	if err != nil && response.StatusCode >= http.StatusBadRequest { // any refusal has the one form
		request, _ = http.NewRequestWithContext(request.Context(), http.MethodGet, api.Prefix+"/me", nil)
		route, parameters, err = routes.FindRoute(request)
	}
	if err != nil {
		return fmt.Errorf("finding the route in the OpenAPI document: %w", err)
	}
	options := &openapi3filter.Options{IncludeResponseStatus: true, AuthenticationFunc: openapi3filter.NoopAuthenticationFunc}
	asked := &openapi3filter.RequestValidationInput{Request: request, PathParams: parameters, Route: route, Options: options}
	if response.StatusCode < http.StatusBadRequest {
		if err := openapi3filter.ValidateRequest(request.Context(), asked); err != nil {
			return err
		}
		if c.Succeeded != nil {
			c.Succeeded[route.Operation.OperationID] = true
		}
	}
	return openapi3filter.ValidateResponse(request.Context(), &openapi3filter.ResponseValidationInput{
		RequestValidationInput: asked,
		Status:                 response.StatusCode,
		Header:                 response.Header,
		Body:                   io.NopCloser(bytes.NewReader(body)),
		Options:                options,
	})
}

// Get is Call with no body.
func (c Client) Get(path string) Answer { c.T.Helper(); return c.Call(http.MethodGet, path, "") }

// Post is Call for a command.
func (c Client) Post(path, body string, headers ...string) Answer {
	c.T.Helper()
	return c.Call(http.MethodPost, path, body, headers...)
}

// As requires success, and decodes the answer.
func As[T any](a Answer) (value T) {
	a.t.Helper()
	require.Less(a.t, a.StatusCode, http.StatusMultipleChoices, a.Text)
	require.NoError(a.t, json.Unmarshal([]byte(a.Text), &value))
	return value
}

// Case is the answer to most calls.
func (a Answer) Case() api.Case { a.t.Helper(); return As[api.Case](a) }

// Refused requires a kind of problem, whose text holds some words.
func (a Answer) Refused(status int, kind, words string) {
	a.t.Helper()
	var problem api.Problem
	require.Equal(a.t, status, a.StatusCode, a.Text)
	require.NoError(a.t, json.Unmarshal([]byte(a.Text), &problem))
	require.Equal(a.t, "urn:facdesk:problem:"+kind, problem.Type, a.Text)
	require.Equal(a.t, status, problem.Status)
	require.Contains(a.t, problem.Detail+strings.Join(problem.Since, "\n"), words)
}
