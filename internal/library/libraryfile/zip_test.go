package libraryfile_test

import (
	"fmt"
	"slices"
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

func TestAZipOfAFolderIsReadAsPeopleMakeIt(t *testing.T) {
	const head = "format = 1\neffective = 2020-01-01\n"
	table := func(key string) string {
		return "[[table]]\nkey = '" + key + "'\nname = 'Q'\ncontent = 'mortality'\nunit = 'probability'\n" +
			"age_basis = 'last_birthday'\nfile = 'tables/d\u00e9c\u00e8s.csv'\n"
	}
	rates := []byte("Age,Rate\n40,0.001\n41,0.002\n")
	read := func(files ...libraryfile.File) (*libraryfile.Contents, error) {
		data, err := libraryfile.Zip(files, time.Time{})
		require.NoError(t, err)
		return libraryfile.ReadUpload(t.Context(), "given.zip", data)
	}
	for _, names := range [][2]string{
		{`Rates\library.toml`, "Rates\\tables\\d\u00e9c\u00e8s.csv"},
		{"./library.toml", "./tables/d\u00e9c\u00e8s.csv"},
		{"My rates/Library.TOML", "My rates/Tables/D\u00e9c\u00e8s.CSV"},
		{"rates/ours.toml", "rates/tables/de\u0301ce\u0300s.csv"},
	} {
		contents, err := read(
			libraryfile.File{Name: names[0], Data: []byte(head + table("q"))},
			libraryfile.File{Name: names[1], Data: rates},
			libraryfile.File{Name: "__MACOSX/rates/._ours.toml"},
		)
		require.NoError(t, err, names)
		assert.Len(t, contents.Entries, 1)
	}

	large := libraryfile.File{Name: "tables/d\u00e9c\u00e8s.csv", Data: make([]byte, 1<<20)}
	text := head
	for i := range 129 {
		text += table(fmt.Sprint("q", i))
	}
	_, err := read(libraryfile.File{Name: "library.toml", Data: []byte(text)}, large)
	assert.ErrorContains(t, err, "name more than 128 MiB of files")
	_, err = read(slices.Repeat([]libraryfile.File{large}, 129)...)
	assert.ErrorContains(t, err, "unpacks to more than 128 MiB")
	_, err = read(slices.Repeat([]libraryfile.File{{Name: "folder/"}}, libraryfile.MaxZipFiles+1)...)
	assert.ErrorContains(t, err, "more than 5000 files")
}
