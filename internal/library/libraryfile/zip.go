package libraryfile

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/facdesk/facdesk/internal/field"
)

// Zip packs an export into one file, which Read takes back.
func Zip(files []File, modified time.Time) ([]byte, error) {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, file := range files {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: file.Name, Method: zip.Deflate, Modified: modified})
		if err == nil {
			_, err = part.Write(file.Data)
		}
		if err != nil {
			return nil, fmt.Errorf("packing %s: %w", file.Name, err)
		}
	}
	err := archive.Close()
	return data.Bytes(), err
}

func isZip(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("PK\x05\x06"))
}

func isTOML(name string) bool { return strings.EqualFold(path.Ext(name), ".toml") }

// slashed tidies a path, which may have been written on Windows.
func slashed(name string) string { return path.Clean(strings.ReplaceAll(name, `\`, "/")) }

func readZip(ctx context.Context, data []byte) (*Contents, error) {
	archive, err := openZip(data)
	if err != nil {
		return nil, err
	}
	name, err := findLibraryFile(archive)
	if err != nil {
		return nil, err
	}
	folder := &zipFolder{archive: archive, root: path.Dir(name)}
	text, err := readLimited(folder, path.Base(name), MaxBytes)
	if err != nil {
		return nil, field.Refuse("", "%v", err)
	}
	return readTOML(ctx, folder, path.Base(name), text)
}

// openZip holds a zip to its limits, before anything in it is unpacked.
func openZip(data []byte) (*zip.Reader, error) {
	if len(data) > MaxZipBytes {
		return nil, field.Refuse("", "the zip is larger than %d MiB, which is the limit: unpack it, and import the folder", MaxZipBytes>>20)
	}
	tooMany := field.Refuse("", "the zip holds more than %d files and folders, which is the limit", MaxZipFiles)
	// Listing takes memory for each file, so their marks are counted first. Workbooks inside add marks of their own.
	if bytes.Count(data, []byte("PK\x01\x02")) > 10*MaxZipFiles {
		return nil, tooMany
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, field.Refuse("", "the zip is damaged or cut short (%v)", err)
	}
	if len(archive.File) > MaxZipFiles {
		return nil, tooMany
	}
	const encrypted = 1
	room := uint64(MaxUnzippedBytes)
	for _, file := range archive.File {
		switch {
		case file.UncompressedSize64 > room: // the zip package refuses a file that holds more than it declares
			return nil, field.Refuse("", "the zip unpacks to more than %d MiB, which is the limit", MaxUnzippedBytes>>20)
		case file.Flags&encrypted != 0:
			return nil, field.Refuse("", "the zip has a password: zip the folder again without one")
		}
		room -= file.UncompressedSize64
	}
	return archive, nil
}

// findLibraryFile gives the one library.toml, or with none, the one TOML file.
func findLibraryFile(archive *zip.Reader) (string, error) {
	var named, others []string
	for _, file := range archive.File {
		name := strings.TrimPrefix(slashed(file.Name), "/")
		switch base := path.Base(name); {
		case strings.EqualFold(base, Name):
			named = append(named, name)
		case isTOML(base) && !strings.HasPrefix(base, "."): // a Mac adds a ._ file beside each
			others = append(others, name)
		}
	}
	if len(named) == 0 && len(others) == 1 {
		named = others
	}
	const needsOne = "a zip must hold one %s, as the one from Export does, and this holds %d"
	switch {
	case len(named) == 0:
		return "", field.Refuse("", needsOne, Name, 0)
	case len(named) > 1:
		return "", field.Refuse("", needsOne+", such as %.200q and %.200q", Name, len(named), named[0], named[1])
	case !fs.ValidPath(named[0]):
		return "", field.Refuse("", "%.200q lies outside the zip's own folders", named[0])
	}
	return named[0], nil
}

// zipFolder is the folder of a zip that has the library file.
type zipFolder struct {
	archive *zip.Reader
	root    string
}

// Open finds a file as Windows and macOS do, on which the folder may have been tried: whatever its capitals, if only one fits.
func (z *zipFolder) Open(name string) (fs.File, error) {
	name = path.Join(z.root, name)
	file, err := z.archive.Open(name)
	if errors.Is(err, fs.ErrNotExist) {
		if alike := z.namesLike(name); len(alike) == 1 {
			file, err = z.archive.Open(alike[0])
		}
	}
	switch {
	case errors.Is(err, zip.ErrAlgorithm):
		err = &fs.PathError{Op: "open", Path: name, Err: errors.New("it is packed by a method other than Deflate, the usual one")}
	case errors.Is(err, fs.ErrNotExist):
		err = &fs.PathError{Op: "open", Path: name, Err: errors.New("the zip has no such file")}
	}
	return file, err
}

func (z *zipFolder) namesLike(name string) []string {
	var alike []string
	name = norm.NFC.String(name)
	for _, file := range z.archive.File {
		if other := slashed(file.Name); strings.EqualFold(norm.NFC.String(other), name) {
			alike = append(alike, other)
		}
	}
	return alike
}

// checkReading counts a file once for each table that names it, since it is unpacked for each.
func (z *zipFolder) checkReading(tables []tableEntry) error {
	var total int64
	for _, table := range tables {
		if info, err := fs.Stat(z, slashed(table.File)); err == nil {
			total += info.Size()
		}
	}
	if total > MaxUnzippedBytes {
		return field.Refuse("", "the tables name more than %d MiB of files in all, which is the limit for a zip", MaxUnzippedBytes>>20)
	}
	return nil
}
