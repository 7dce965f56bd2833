package libraryfile

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/strictjson"
)

// Name is what an exported library file is called.
const Name = "library.toml"

// File is one file of an export, named from the export's folder.
type File struct {
	Name string
	Data []byte
}

// Write lays a library out as files that Read takes back unchanged. The same library gives the same bytes.
func Write(contents *Contents) ([]File, error) {
	var files []File
	text := bytes.NewBufferString(fmt.Sprintf("format = %d\n", Format))
	for _, reinsurer := range contents.Reinsurers {
		text.WriteString("\n[[reinsurer]]\n")
		if err := writeFields(text, reinsurer); err != nil {
			return nil, fmt.Errorf("writing reinsurer %s: %w", reinsurer.Key, err)
		}
	}
	for _, entry := range contents.Entries {
		kind := entry.Item.Kind()
		fmt.Fprintf(text, "\n[[%s]]\n", kind)
		if treaty, isTreaty := entry.Item.(*library.Treaty); isTreaty {
			entry.Item = writeTreatyHeading(text, entry.Key, *treaty)
		} else if !kind.IsSole() {
			fmt.Fprintf(text, "key = %q\n", entry.Key)
		}
		fmt.Fprintf(text, "effective = %s\n", entry.Effective.ISO())
		table, isTable := entry.Item.(*library.Table)
		if !isTable {
			if err := writeFields(text, entry.Item); err != nil {
				return nil, fmt.Errorf("writing %s %s: %w", kind, entry.Key, err)
			}
			continue
		}
		var rates bytes.Buffer
		if err := table.Rates.WriteCSV(&rates); err != nil {
			return nil, fmt.Errorf("writing the rates of table %s: %w", entry.Key, err)
		}
		files = append(files, File{fmt.Sprintf("tables/%s.%s.csv", entry.Key, entry.Effective.ISO()), rates.Bytes()})
		if err := writeFields(text, table.Description); err != nil {
			return nil, fmt.Errorf("writing table %s: %w", entry.Key, err)
		}
		// The rates are already keyed by attained age, however they look.
		fmt.Fprintf(text, "file = %q\nread = { ultimate_age = \"attained\", decimal = \"point\" }\n", files[len(files)-1].Name)
	}
	return append(files, File{Name, text.Bytes()}), nil
}

// writeTreatyHeading gives back the terms that are left to write.
func writeTreatyHeading(out *bytes.Buffer, key library.Key, treaty library.Treaty) *library.Treaty {
	if treaty.ReinsurerKey != "" {
		fmt.Fprintf(out, "key = %q\n", key)
	}
	fmt.Fprintf(out, "reinsurer = %q\n", treaty.ReinsurerOf(key))
	treaty.ReinsurerKey = ""
	return &treaty
}

// writeFields gives each field a line, and each row of a list its own, so that a change shows as one line of a diff.
// A TOML encoder would spread every row over several tables.
func writeFields[T any](out *bytes.Buffer, value T) error {
	document, err := strictjson.Encode(value)
	if err != nil {
		return err
	}
	w := tomlWriter{in: jsontext.NewDecoder(bytes.NewReader(document))}
	for _, line := range w.members(true) {
		out.WriteString(line + "\n")
	}
	return w.err
}

type tomlWriter struct {
	in  *jsontext.Decoder
	err error
}

func (w *tomlWriter) token() string {
	token, err := w.in.ReadToken()
	if err != nil {
		w.err = err
		return ""
	}
	return token.String()
}

// moreBefore says whether a value comes before the closing bracket. None does after a fault.
func (w *tomlWriter) moreBefore(closing jsontext.Kind) bool {
	return w.err == nil && w.in.PeekKind() != closing
}

func (w *tomlWriter) members(top bool) (members []string) {
	w.token()
	for w.moreBefore('}') {
		members = append(members, w.token()+" = "+w.value(top))
	}
	w.token()
	return members
}

func (w *tomlWriter) value(top bool) string {
	switch w.in.PeekKind() {
	case '{':
		return "{ " + strings.Join(w.members(false), ", ") + " }"
	case '[':
		var elements []string
		w.token()
		rows := top && w.in.PeekKind() == '{'
		for w.moreBefore(']') {
			elements = append(elements, w.value(false))
		}
		w.token()
		if rows {
			return "[\n  " + strings.Join(elements, ",\n  ") + ",\n]"
		}
		return "[" + strings.Join(elements, ", ") + "]"
	}
	scalar, err := w.in.ReadValue() // JSON's strings, numbers and booleans are TOML's too
	if err != nil {
		w.err = err
	}
	return string(scalar)
}
