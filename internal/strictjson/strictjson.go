// Package strictjson decodes documents that people write: unknown fields are refused, and every fault names its field.
package strictjson

import (
	"bytes"
	"errors"
	"math"
	"reflect"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
)

var options = json.JoinOptions(
	json.RejectUnknownMembers(true),
	json.WithUnmarshalers(json.JoinUnmarshalers(
		json.UnmarshalFromFunc(whole[int]),
		json.UnmarshalFromFunc(whole[money.Dollars]),
	)),
)

// Decode reads a document over the defaults already in target. Its error is a field.Problems.
func Decode[T any](document []byte, target *T) error {
	document = Trim(document)
	if len(document) == 0 {
		return field.Refuse("", "the file is empty")
	}
	if err := json.Unmarshal(document, target, options); err != nil {
		return explain(document, err)
	}
	return nil
}

// Trim drops a byte-order mark and trailing space.
func Trim(document []byte) []byte {
	return bytes.TrimRight(bytes.TrimPrefix(document, []byte("\xef\xbb\xbf")), " \t\r\n")
}

// Encode gives the same bytes for the same value, so that they can be hashed.
func Encode[T any](value T) ([]byte, error) {
	return json.Marshal(value, json.Deterministic(true))
}

// Indent is Encode laid out for reading.
func Indent[T any](value T) ([]byte, error) {
	document, err := json.Marshal(value, json.Deterministic(true), jsontext.WithIndent("  "))
	return append(document, '\n'), err
}

// whole accepts 30.0 and 2e5 as well as 30, since other programs write whole numbers that way.
func whole[T ~int | ~int64](decoder *jsontext.Decoder, target *T) error {
	value, err := decoder.ReadValue()
	if err != nil || value.Kind() == 'n' {
		return err
	}
	number, err := strconv.ParseFloat(string(value), 64)
	if err != nil || number != math.Trunc(number) {
		return errors.New("must be a whole number, not " + excerpt(value))
	}
	if math.Abs(number) > 1e15 {
		return errors.New("is too large")
	}
	*target = T(number)
	return nil
}

func excerpt(value jsontext.Value) string {
	if len(value) > 40 {
		return strings.ToValidUTF8(string(value[:40]), "") + "…"
	}
	return string(value)
}

func explain(document []byte, err error) error {
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		rest := document[min(int(syntax.ByteOffset), len(document)):]
		line := 1 + bytes.Count(document[:len(document)-len(rest)], []byte("\n"))
		switch {
		case errors.Is(syntax.Err, jsontext.ErrDuplicateName):
			return field.Refuse(path(syntax.JSONPointer), "is given twice (line %d)", line)
		case bytes.HasPrefix(rest, []byte("NaN")), bytes.HasPrefix(rest, []byte("Inf")):
			return field.Refuse(path(syntax.JSONPointer), "must be a finite number, not NaN or infinity (line %d)", line)
		}
		return field.Refuse(path(syntax.JSONPointer), "is not valid JSON at line %d: %v", line, syntax.Err)
	}
	semantic, ok := errors.AsType[*json.SemanticError](err)
	if !ok {
		return field.Refuse("", "%v", err)
	}
	name := path(semantic.JSONPointer)
	switch {
	case errors.Is(semantic.Err, json.ErrUnknownName):
		return field.Refuse(name, "is not a known field")
	case errors.Is(semantic.Err, strconv.ErrRange):
		return field.Refuse(name, "is too large")
	case semantic.Err != nil:
		return field.Refuse(name, "%v", semantic.Err)
	case name == "":
		return field.Refuse("", "the file must hold one JSON object")
	}
	return field.Refuse(name, "must be %s", expected(semantic.GoType))
}

func expected(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Bool:
		return "true or false"
	case reflect.String:
		return "text in quotes"
	case reflect.Slice, reflect.Array:
		return "a list"
	case reflect.Struct:
		return "a group of named fields"
	default:
		return "a number"
	}
}

// path turns /offers/2/rates into offers[2].rates.
func path(pointer jsontext.Pointer) string {
	name := ""
	for token := range pointer.Tokens() {
		if index, err := strconv.Atoi(token); err == nil {
			name = field.At(name, index)
		} else {
			name += "." + token
		}
	}
	return strings.TrimPrefix(name, ".")
}
