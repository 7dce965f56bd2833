package libraryfile

import (
	"encoding/json"
	"errors"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/strictjson"
)

// tomlToJSON lets the library file share the worksheet's decoder, and so its field names and its messages.
func tomlToJSON(text []byte) ([]byte, error) {
	if !utf8.Valid(text) {
		return nil, field.Refuse("", "the file is not in UTF-8, which TOML requires: save it again with that encoding")
	}
	var tree map[string]any
	if err := toml.Unmarshal(append(strictjson.Trim(text), '\n'), &tree); err != nil {
		if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, column := syntax.Position()
			return nil, field.Refuse("", "line %d, column %d: %s", line, column, strings.TrimPrefix(syntax.Error(), "toml: "))
		}
		return nil, field.Refuse("", "%v", err)
	}
	if err := checkTree("", tree, 0); err != nil {
		return nil, err
	}
	return json.Marshal(tree)
}

const maxDepth = 16

func checkTree(name string, node any, depth int) error {
	if depth > maxDepth {
		return field.Refuse(name, "is nested more than %d deep, which is the limit", maxDepth)
	}
	switch node := node.(type) {
	case float64:
		if math.IsNaN(node) || math.IsInf(node, 0) {
			return field.Refuse(name, "must be a finite number, not NaN or infinity")
		}
	case []any:
		for i, element := range node {
			if err := checkTree(field.At(name, i), element, depth+1); err != nil {
				return err
			}
		}
	case map[string]any:
		for key, value := range node {
			if err := checkTree(strings.TrimPrefix(name+"."+key, "."), value, depth+1); err != nil {
				return err
			}
		}
	}
	return nil
}
