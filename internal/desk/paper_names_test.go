package desk

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/library"
)

var someRivals = namesOf([]library.Reinsurer{{Key: "elm", Name: "Elm Sample Re"}, {Key: "zr", Name: "The Zürich Mutual (Life)"}})

func TestANameIsMaskedOnlyAsWholeWords(t *testing.T) {
	for text, masked := range map[string]string{
		"Helmet sports":                   "Helmet sports",
		"The aviation rider":              "The aviation rider",
		"elm sample re's form":            "[name withheld]'s form",
		"Elm/ZÜRICH/ZR/elm":               "[name withheld]/[name withheld]/[name withheld]/[name withheld]",
		"as The Zürich Mutual (Life) did": "as [name withheld] did",
	} {
		assert.Equal(t, masked, someRivals.mask(text))
	}
}

func TestAPapersNameInAPackageIsOneFilesAndNamesNoRival(t *testing.T) {
	for name, entry := range map[string]string{
		"APS: 2025?.pdf":  "007 APS_ 2025_.pdf",
		"ZurichQuote.pdf": "007 Paper.pdf",
		"labs.for elm":    "007 Paper",
	} {
		assert.Equal(t, entry, packed(&Paper{Number: 7, PaperFile: PaperFile{Name: name}}, someRivals).EntryName)
	}
}
