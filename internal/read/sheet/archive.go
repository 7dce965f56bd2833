package sheet

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/markup"
)

// archive is the zip file that holds a workbook's parts.
type archive struct {
	*zip.Reader
	ctx       context.Context
	byName    map[string]*zip.File
	bytesRead uint64
}

var errUnzipsTooLarge = field.Refuse("", "the workbook unzips to more than %d MiB, which is the limit", MaxUnzippedBytes>>20)

func openArchive(ctx context.Context, data []byte) (*archive, error) {
	// Counted before the directory is loaded, which takes several times its size.
	if bytes.Count(data, []byte("PK\x01\x02")) > MaxParts {
		return nil, overLimit(MaxParts, "parts")
	}
	reader, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	a := &archive{Reader: reader, ctx: ctx, byName: map[string]*zip.File{}}
	var unzipped uint64
	for _, part := range reader.File {
		unzipped += min(part.UncompressedSize64, MaxUnzippedBytes+1)
		a.byName[partKey(part.Name)] = part
	}
	if unzipped > MaxUnzippedBytes {
		return nil, errUnzipsTooLarge
	}
	return a, nil
}

func partKey(name string) string {
	return strings.ToLower(path.Join("/", strings.ReplaceAll(name, `\`, "/")))
}

// visitor takes the tokens of a part. Any of its functions may be nil.
type visitor struct {
	start func(element xml.StartElement) error
	text  func(text []byte) error
	end   func(name string) error
}

func (v visitor) visit(token xml.Token) error {
	switch token := token.(type) {
	case xml.StartElement:
		if v.start != nil {
			return v.start(token)
		}
	case xml.CharData:
		if v.text != nil {
			return v.text(token)
		}
	case xml.EndElement:
		if v.end != nil {
			return v.end(token.Name.Local)
		}
	}
	return nil
}

// walk streams a part. Each reading is charged, since many sheets can name the same part.
func (a *archive) walk(part *zip.File, v visitor) error {
	a.bytesRead += part.UncompressedSize64
	if a.bytesRead > MaxUnzippedBytes {
		return errUnzipsTooLarge
	}
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	tokens := markup.NewReader(a.ctx, content)
	for {
		token, err := tokens.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return fmt.Errorf("reading %.80s: %w", part.Name, err)
		}
		if err := v.visit(token); err != nil {
			return err
		}
	}
}

// link is a relationship from one part to another.
type link struct {
	id   string
	kind string // such as worksheet
	part *zip.File
}

type links []link

func (ls links) ofKind(kind string) *zip.File {
	index := slices.IndexFunc(ls, func(l link) bool { return l.kind == kind })
	if index < 0 {
		return nil
	}
	return ls[index].part
}

// maxNameBytes is far more than a sheet's name, a link's or a number format may have in a spreadsheet.
const maxNameBytes = 1024

// linksFrom lists the parts that a part points to. The archive itself is the part with no name.
func (a *archive) linksFrom(name string) (links, error) {
	folder, file := path.Split(strings.ReplaceAll(name, `\`, "/"))
	list := a.byName[partKey(folder+"_rels/"+file+".rels")]
	if list == nil {
		return nil, nil
	}
	var found links
	err := a.walk(list, visitor{start: func(element xml.StartElement) error {
		target := markup.Attribute(element, "Target")
		if !strings.HasPrefix(target, "/") {
			target = folder + target
		}
		id := markup.Attribute(element, "Id")
		kind := markup.Attribute(element, "Type")
		part := a.byName[partKey(target)]
		if part == nil || len(id)+len(kind) > maxNameBytes {
			return nil
		}
		if len(found) == MaxParts {
			return overLimit(MaxParts, "parts")
		}
		found = append(found, link{id: id, kind: path.Base(kind), part: part})
		return nil
	}})
	return found, err
}
