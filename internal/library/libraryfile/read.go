// Package libraryfile reads and writes the library as a TOML file beside its table files. docs/library-file.md has the format.
package libraryfile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/internal/strictjson"
)

// Format is the version of the library file.
const Format = 1

// Limits on a library file.
const (
	MaxBytes   = 8 << 20
	MaxEntries = 2000
	// A zip is limited both as it is and unpacked.
	MaxZipBytes      = 32 << 20
	MaxUnzippedBytes = 128 << 20
	MaxZipFiles      = 5000
)

// Contents is what a library file holds.
type Contents struct {
	Reinsurers []library.Reinsurer
	Entries    []library.Entry // tables first, and otherwise in the file's order
	Warnings   []string
	// source is nil for contents that were not read from a file.
	source *source
}

// document keeps each item raw, so that it can be decoded over its own defaults.
type document struct {
	Format         int                 `json:"format"`
	Effective      civil.Date          `json:"effective,omitzero"` // for items that give none
	Reinsurers     []library.Reinsurer `json:"reinsurer,omitempty"`
	Tables         []tableEntry        `json:"table,omitempty"`
	Products       []jsontext.Value    `json:"product,omitempty"`
	Treaties       []jsontext.Value    `json:"treaty,omitempty"`
	Retentions     []jsontext.Value    `json:"retention,omitempty"`
	PlacementRules []jsontext.Value    `json:"policy,omitempty"`
	Pools          []jsontext.Value    `json:"pool,omitempty"`
	Impairments    []jsontext.Value    `json:"impairments,omitempty"`
}

func (d *document) entries() int {
	items := slices.Concat(d.Products, d.Treaties, d.Retentions, d.PlacementRules, d.Pools, d.Impairments)
	return len(d.Reinsurers) + len(d.Tables) + len(items)
}

type heading struct {
	Key       library.Key `json:"key,omitzero"`
	Reinsurer library.Key `json:"reinsurer,omitzero"`
	Effective civil.Date  `json:"effective,omitzero"`
}

type tableEntry struct {
	Key       library.Key `json:"key"`
	Effective civil.Date  `json:"effective,omitzero"`
	ratetable.Description
	File  string            `json:"file,omitzero"`
	Read  ratetable.Choices `json:"read,omitzero"`
	Rates *ratetable.Rates  `json:"rates,omitzero"`
}

// Read checks a whole library file, and the table files that it names within the same folder. Its error lists every
// fault as a field.Problems. The file may also be a zip of such a folder.
func Read(folder fs.FS, name string) (*Contents, error) {
	return ReadContext(context.Background(), folder, name)
}

// ReadContext is Read that stops when its context does.
func ReadContext(ctx context.Context, folder fs.FS, name string) (*Contents, error) {
	data, err := readLimited(folder, name, MaxZipBytes)
	if err != nil {
		return nil, err
	}
	if isZip(data) {
		return readZip(ctx, data)
	}
	return readTOML(ctx, folder, name, data)
}

// ReadUpload is ReadContext for a file that has come without its folder: a zip, or a library file that holds its own rates.
func ReadUpload(ctx context.Context, name string, data []byte) (*Contents, error) {
	switch {
	case isZip(data):
		return readZip(ctx, data)
	case isTOML(name):
		return readTOML(ctx, noFolder{}, name, data)
	}
	return nil, field.Refuse("", "“%s” is not a zip. Give the zip that Export makes, or a zip of a folder with %s in it", name, Name)
}

type noFolder struct{}

func (noFolder) Open(string) (fs.File, error) {
	return nil, errors.New("the library file came without its tables: zip the whole folder, and give the zip")
}

func decode(text []byte) (*document, error) {
	if len(text) > MaxBytes {
		return nil, field.Refuse("", "the file is larger than %d MiB, which is the limit", MaxBytes>>20)
	}
	asJSON, err := tomlToJSON(text)
	if err != nil {
		return nil, err
	}
	var d document
	if err := strictjson.Decode(asJSON, &d); err != nil {
		return nil, err
	}
	if d.Format != Format {
		return nil, field.Refuse("format", "is required, and this version of Facdesk reads format %d", Format)
	}
	var ps field.Problems
	ps.Count("", d.entries(), 0, MaxEntries)
	return &d, ps.Err()
}

func readTOML(ctx context.Context, folder fs.FS, name string, text []byte) (*Contents, error) {
	source := newSource(name, text)
	d, err := decode(text)
	if ps, refused := errors.AsType[field.Problems](err); refused {
		return nil, source.locate("", "", ps)
	}
	if zipped, isZipped := folder.(*zipFolder); isZipped && err == nil {
		err = zipped.checkReading(d.Tables)
	}
	if err != nil {
		return nil, err
	}

	r := &reading{Contents: Contents{Reinsurers: d.Reinsurers, source: source}, folder: folder, effective: d.Effective}
	for i := range d.Reinsurers {
		at := field.At("reinsurer", i)
		r.problems = append(r.problems, source.locate(at, at, d.Reinsurers[i].Problems())...)
	}
	for i, entry := range d.Tables {
		table, err := r.table(ctx, entry)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		r.add(library.KindTable, i, heading{Key: entry.Key, Effective: entry.Effective}, table, err)
	}
	readItems[library.Product](r, d.Products)
	readItems[library.Treaty](r, d.Treaties)
	readItems[library.Retention](r, d.Retentions)
	readItems[library.PlacementRules](r, d.PlacementRules)
	readItems[library.Pool](r, d.Pools)
	readItems[library.Impairments](r, d.Impairments)
	if len(r.Entries)+len(r.Reinsurers)+len(r.problems) == 0 {
		r.problems.Add("", "the file holds nothing to import")
	}
	if len(r.problems) > 0 {
		return nil, r.problems
	}
	return &r.Contents, nil
}

type reading struct {
	Contents
	folder    fs.FS
	effective civil.Date
	problems  field.Problems
}

type itemEntry[P any] struct {
	heading
	Item P `json:",inline"`
}

func readItems[T any, P interface {
	*T
	library.Item
}](r *reading, raws []jsontext.Value) {
	kind := P(nil).Kind()
	for i, raw := range raws {
		var entry itemEntry[P]
		entry.Item, _ = library.New(kind).(P)
		err := strictjson.Decode(raw, &entry)
		r.add(kind, i, entry.heading, entry.Item, err)
	}
}

func (r *reading) add(kind library.Kind, index int, h heading, item library.Item, err error) {
	entry := library.Entry{Key: h.Key, Effective: cmp.Or(h.Effective, r.effective), Item: item}
	var ps field.Problems
	switch {
	case kind == library.KindTreaty:
		entry.Key = cmp.Or(h.Reinsurer, h.Key)
		library.CheckKey(&ps, "reinsurer", entry.Key)
		if treaty, _ := item.(*library.Treaty); treaty != nil {
			entry.Key = keyTreaty(&ps, h, treaty)
		}
	case h.Reinsurer != "":
		ps.Add("reinsurer", "is not a known field")
	case kind.IsSole():
		entry.Key = library.SoleKey
	}
	if found, ok := errors.AsType[field.Problems](err); ok {
		ps = found
	} else if err != nil {
		ps.Add("file", "%v", err)
	} else if len(ps) == 0 {
		ps = entry.Problems()
	}
	for _, other := range r.Entries {
		if other.Item.Kind() == kind && other.Key == entry.Key && other.Effective == entry.Effective {
			ps.Add("", "is given twice with the same effective date")
		}
	}
	place := field.At(string(kind), index)
	if entry.Key != "" && entry.Key != library.SoleKey {
		place = fmt.Sprintf("%s[%.80s]", kind, entry.Key)
	}
	r.problems = append(r.problems, r.source.locate(field.At(string(kind), index), place, ps)...)
	if len(ps) == 0 {
		r.Entries = append(r.Entries, entry)
	}
}

// keyTreaty gives a treaty its key. A further treaty with a reinsurer has a label, and a key of its own.
func keyTreaty(ps *field.Problems, h heading, treaty *library.Treaty) library.Key {
	switch {
	case treaty.ReinsurerKey != "":
		ps.Add("reinsurer_key", "is not a known field")
	case treaty.Label != "" && (h.Key == "" || h.Reinsurer == ""):
		ps.Add("key", "is required beside the reinsurer for a further treaty, which is one with a label")
	case treaty.Label != "":
		treaty.ReinsurerKey = h.Reinsurer
		return h.Key
	case len(treaty.Products) > 0 && h.Key != "" && h.Reinsurer != "" && h.Key != h.Reinsurer:
		ps.Add("label", "is required for a further treaty with a reinsurer, which is one with a key of its own")
	}
	return cmp.Or(h.Reinsurer, h.Key)
}

func (r *reading) table(ctx context.Context, entry tableEntry) (*library.Table, error) {
	table := &library.Table{Description: entry.Description}
	switch {
	case (entry.File == "") == (entry.Rates == nil):
		return nil, field.Refuse("file", "give either a file or the rates themselves")
	case entry.Rates != nil:
		var err error
		table.Rates, err = entry.Rates.Tidy()
		return table, err
	}
	name := slashed(entry.File)
	if !fs.ValidPath(name) {
		return nil, field.Refuse("file", "%q must lie in or below the library file's folder", entry.File)
	}
	data, err := readLimited(r.folder, name, ratetable.MaxFileBytes)
	if err != nil {
		return nil, err
	}
	found, err := ratetable.ReadTable(ctx, data, entry.Read)
	if err == nil && found.Doubt != nil {
		err = found.Doubt
	}
	if question, ok := errors.AsType[*ratetable.Question](err); ok {
		return nil, field.Refuse("read."+string(question.Choice), "is needed, because in %s %v", name, question)
	} else if err != nil {
		return nil, field.Refuse("file", "%s: %v", name, err)
	}
	for _, warning := range append(found.Notes, found.Rates.Warnings()...) {
		r.Warnings = append(r.Warnings, name+": "+warning)
	}
	for _, assumption := range found.Assumptions {
		const other = "%s: %s To read it the other way, set read.%s = %q."
		r.Warnings = append(r.Warnings, fmt.Sprintf(other, name, assumption.Text, assumption.Choice, assumption.Other.Value))
	}
	if table.AgeBasis != "" && found.AgeBasis != "" && table.AgeBasis != found.AgeBasis {
		const differs = "%s: its heading says %s, but it is saved as %s, as age_basis asks."
		r.Warnings = append(r.Warnings, fmt.Sprintf(differs, name, found.AgeBasis, table.AgeBasis))
	}
	table.Rates = found.Rates
	table.Name = cmp.Or(table.Name, found.Name)
	table.Source = cmp.Or(table.Source, found.Source)
	table.Content = cmp.Or(table.Content, found.Content)
	table.Unit = cmp.Or(table.Unit, found.Unit)
	table.AgeBasis = cmp.Or(table.AgeBasis, found.AgeBasis)
	return table, nil
}

func readLimited(folder fs.FS, name string, limit int64) ([]byte, error) {
	if info, err := fs.Stat(folder, name); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a file", name)
	}
	file, err := folder.Open(name)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s cannot be opened: %w", name, pathErr.Err)
	} else if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return nil, fmt.Errorf("%s is damaged, or cannot be read: %w", name, err)
	}
	return data, nil
}
