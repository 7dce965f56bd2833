package libraryfile_test

import (
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/library/libraryfile"
)

func TestAZipIsReadOrRefusedForItsRealCause(t *testing.T) {
	text := []byte("format = 1\n[[reinsurer]]\nkey = \"oak\"\nname = \"Oak Sample Re\"\n")
	pack := func(names ...string) []byte {
		var files []libraryfile.File
		for _, name := range names {
			files = append(files, libraryfile.File{Name: name, Data: text})
		}
		data, err := libraryfile.Zip(files, time.Time{})
		require.NoError(t, err)
		return data
	}
	read := func(data []byte) (*libraryfile.Contents, error) {
		return libraryfile.Read(fstest.MapFS{"given": {Data: data}}, "given")
	}
	contents, err := read(pack("rates/library.toml", "__MACOSX/rates/._library.toml"))
	require.NoError(t, err, "a folder that was unpacked and zipped again")
	assert.Equal(t, "Oak Sample Re", contents.Reinsurers[0].Name)

	for cause, data := range map[string][]byte{
		"this holds 0":         pack("xl/workbook.xml"),
		"this holds 2":         pack("old/library.toml", "new/library.toml"),
		"outside the zip":      pack("../library.toml"),
		"damaged or cut short": pack("library.toml")[:60],
	} {
		_, err := read(data)
		assert.ErrorContains(t, err, cause)
	}
}
