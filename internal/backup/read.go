package backup

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json"

	"github.com/facdesk/facdesk/internal/strictjson"
)

const maxSmallPartBytes = 1 << 20

// File is a backup that has been read to its end, and found whole.
type File struct {
	Manifest
	// KeyPEM is nil if the key was left out.
	KeyPEM  []byte
	archive *zip.Reader
}

// Check reads every part, and compares it with the manifest.
func Check(data io.ReaderAt, size int64) (*File, error) {
	archive, err := zip.NewReader(data, size)
	if err != nil {
		return nil, errors.New("it is not a backup, or it has been cut short: it does not end as a ZIP archive does")
	}
	f := &File{archive: archive}
	if err := f.readManifest(); err != nil {
		return nil, err
	}
	for _, table := range f.Tables {
		if err := f.Read(table.Part, func(io.Reader) error { return nil }); err != nil {
			return nil, err
		}
	}
	if f.Key != nil {
		f.KeyPEM, err = f.readSmall(*f.Key)
		if err != nil {
			return nil, err
		}
	}
	return f, nil
}

func (f *File) readSmall(part Part) (data []byte, err error) {
	err = f.Read(part, func(in io.Reader) (err error) {
		data, err = io.ReadAll(io.LimitReader(in, maxSmallPartBytes))
		return err
	})
	return data, err
}

func (f *File) readManifest() error {
	file, err := f.archive.Open(manifestName)
	if err != nil {
		return fmt.Errorf("it is not a backup, or it is damaged: it has no readable %s", manifestName)
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, maxSmallPartBytes))
	if err != nil {
		return damagedManifest(err)
	}
	// A newer format may have fields that the strict reading would refuse.
	var version struct {
		Format int `json:"format"`
	}
	if err := json.Unmarshal(text, &version); err == nil && version.Format > Format {
		return fmt.Errorf("it has format %d, which is newer than this version of Facdesk: upgrade Facdesk", version.Format)
	}
	if err := strictjson.Decode(text, &f.Manifest); err != nil {
		return damagedManifest(err)
	}
	if f.Format < 1 || f.Schema < 1 || len(f.Tables) == 0 {
		return damagedManifest(errors.New("it lacks its format, its schema or its tables"))
	}
	return nil
}

// damagedManifest gives only the cause's words, so that damage does not pass for a refusal of something typed.
func damagedManifest(cause error) error {
	return fmt.Errorf("it is damaged: %s: %s", manifestName, cause.Error())
}

// Read hands a part to use, and then fails unless the whole part is as the manifest says.
func (f *File) Read(part Part, use func(io.Reader) error) error {
	file, err := f.archive.Open(part.File)
	if err != nil {
		return fmt.Errorf("it is damaged: %s is missing or unreadable", part.File)
	}
	defer file.Close()
	found := newDigest()
	in := io.TeeReader(io.LimitReader(file, part.Bytes+1), found)
	if err := use(in); err != nil {
		return fmt.Errorf("%s: %w", part.File, err)
	}
	if _, err := io.Copy(io.Discard, in); err != nil || found.part(part.File) != part {
		return fmt.Errorf("it is damaged: %s does not match its checksum", part.File)
	}
	return nil
}

// CheckTrailHead compares the end of the trail in the manifest with the one in the tables.
func (f *File) CheckTrailHead() error {
	i := slices.IndexFunc(f.Tables, func(table Table) bool { return table.Name == "trail_head" })
	if i < 0 {
		return errors.New("the backup is partial: it lacks the table trail_head")
	}
	row, err := f.readSmall(f.Tables[i].Part)
	if err != nil {
		return err
	}
	cells := strings.Split(strings.TrimSpace(string(row)), "\t")
	// COPY writes bytes in hex, after an escaped backslash.
	if !slices.Contains(cells, strconv.FormatInt(f.TrailSeq, 10)) || !slices.Contains(cells, `\\x`+f.TrailHash) {
		return ErrWrongHead
	}
	return nil
}

// ErrWrongHead means that a restore would find the trail unsound.
var ErrWrongHead = errors.New("the trail does not end where the backup's manifest says")
