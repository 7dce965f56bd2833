package server

import (
	"bytes"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func TestALibraryIsImportedOnAPageAsDrafts(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	exported := must(s.ExportLibrary(t.Context(), s.Akira, false))
	edited := func(pairs ...string) []byte {
		files := slices.Clone(exported)
		text := &files[len(files)-1].Data
		for i := 0; i < len(pairs); i += 2 {
			require.Contains(t, string(*text), pairs[i])
			*text = bytes.Replace(*text, []byte(pairs[i]), []byte(pairs[i+1]), 1)
		}
		return must(libraryfile.Zip(files, s.Now()))
	}
	upload := func(name string, data []byte) reply {
		return akira.upload(libraryImportPath, akira.get(libraryImportPath).form(t), "file", name, data)
	}
	previewOf := func(data []byte) string { return upload("library.zip", data).Header.Get("Location") }

	assert.Contains(t, akira.get(previewOf(edited())).text, "Nothing would change")
	assert.Contains(t, upload("rates.pdf", []byte("%PDF")).text, "“rates.pdf” is not a zip")
	assert.Contains(t, upload("library.toml", exported[len(exported)-1].Data).text, "zip the whole folder")
	assert.Regexp(t, `In library.toml, line \d+: treaty\[alder\].rates\[0\].table: no table`,
		upload("library.zip", edited(`table = "reinsurance-male"`, `table = "gone"`)).text)

	changed := edited("fee = 25", "fee = 26", "fac@birch.example", "desk@birch.example")
	stale := previewOf(changed)
	opened := akira.get(stale).form(t)
	assert.Empty(t, s.versions().Drafts(), "a preview saves nothing")
	assert.Equal(t, "fac@birch.example", s.versions().Reinsurer("birch").Contacts[0].Email)

	file := filepath.Join(t.TempDir(), "library.zip")
	require.NoError(t, os.WriteFile(file, changed, 0o600))
	b := browser.New(t, s.url).Audited()
	s.signIn(b, s.Akira)
	b.Go("/library")
	b.Press("Import")
	b.Attach("Library zip", file)
	b.Press("Read and preview")
	b.Sees("would save 1 draft and the details of 1 reinsurer", "desk@birch.example", "Cession fee ($ a year) 25 26")
	b.Screenshot("library-import", 1440, 390)
	b.Press("Save 1 draft")
	b.Sees("Saved 1 draft and the details of 1 reinsurer", "another actuary or a manager must approve")
	require.Len(t, s.versions().Drafts(), 1)
	assert.Equal(t, 26.0, s.latest(library.KindTreaty, "birch").Item.(*library.Treaty).Fee)

	akira = s.as(s.Akira)
	assert.Equal(t, http.StatusConflict, akira.post(stale, opened).StatusCode, "the library has changed since that preview")
	assert.Contains(t, akira.get(previewOf(changed)).text, "Nothing would change")
	another := previewOf(edited("fee = 25", "fee = 27"))
	page := akira.get(another)
	assert.Contains(t, page.text, "is already in draft, and will stay beside the new one")
	for range 2 {
		assert.Contains(t, akira.post(another, page.form(t)).Header.Get("Set-Cookie"), "Saved+1+draft")
	}
	assert.Len(t, s.versions().Drafts(), 2)
	_, err := s.VerifyTrail(t.Context(), s.Audrey)
	assert.NoError(t, err)
}
