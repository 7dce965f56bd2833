package libraryfile

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"path"
	"time"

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

func isZip(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

func readZip(ctx context.Context, data []byte) (*Contents, error) {
	if len(data) > MaxZipBytes {
		return nil, field.Refuse("", "the zip is larger than %d MiB, which is the limit: unpack it, and import the folder", MaxZipBytes>>20)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, field.Refuse("", "the zip is damaged or cut short (%v)", err)
	}
	room := uint64(MaxUnzippedBytes)
	var found []string
	for _, file := range archive.File {
		// The zip package refuses a file that holds more than it declares.
		if file.UncompressedSize64 > room {
			return nil, field.Refuse("", "the zip unpacks to more than %d MiB, which is the limit", MaxUnzippedBytes>>20)
		}
		room -= file.UncompressedSize64
		if path.Base(file.Name) == Name {
			found = append(found, file.Name)
		}
	}
	if len(found) != 1 {
		return nil, field.Refuse("", "a zip must hold one %s, as the one from Export does, and this holds %d", Name, len(found))
	}
	folder, err := fs.Sub(archive, path.Dir(found[0]))
	if err != nil {
		return nil, field.Refuse("", "%.200q lies outside the zip's own folders", found[0])
	}
	text, err := readLimited(folder, Name, MaxBytes)
	if err != nil {
		return nil, err
	}
	return readTOML(ctx, folder, text)
}
