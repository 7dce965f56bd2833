package mailfile_test

import (
	"bytes"
	"image"
	"image/png"
	"os"
	"strings"
	"testing"

	"codeberg.org/go-pdf/fpdf"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/read/mailfile"
)

// scannedPage asks letterPDF for a picture of a page, with a fax machine's heading.
const scannedPage = "(scan)"

func letterPDF(t testing.TB, pages ...string) string {
	t.Helper()
	return drawPDF(t, func(pdf *fpdf.Fpdf) {
		for _, text := range pages {
			pdf.AddPage()
			if text != scannedPage {
				pdf.MultiCell(0, 12, text, "", "L", false)
				continue
			}
			var picture bytes.Buffer
			require.NoError(t, png.Encode(&picture, image.NewGray(image.Rect(0, 0, 8, 8))))
			pdf.RegisterImageOptionsReader("scan", fpdf.ImageOptions{ImageType: "png"}, &picture)
			pdf.Image("scan", 0, 0, 612, 792, false, "", 0, "")
			pdf.Text(20, 20, "FAX page 2 of 2")
		}
	})
}

func drawPDF(t testing.TB, draw func(*fpdf.Fpdf)) string {
	t.Helper()
	pdf := fpdf.New("P", "pt", "Letter", "")
	pdf.SetFont("Times", "", 10)
	draw(pdf)
	var out strings.Builder
	require.NoError(t, pdf.Output(&out))
	return out.String()
}

// chromium.pdf is letter.html as Chromium prints it, and libreoffice.pdf is a sheet from LibreOffice Calc. Each has Table 6 struck out.
func TestLettersFromRealProgramsAreRead(t *testing.T) {
	letter := []string{
		"Dear Ms. Okafor,",
		"We confirm our offer on Zoë Müller: Table 4, with a flat extra.",
		"Term Value",
		"Flat extra $2.50 per thousand for 3 years",
		"Valid until 30 June 2026",
		"P.S. Subject to a current EKG.",
	}
	for name, want := range map[string][]string{
		"letter.html":     letter,
		"chromium.pdf":    letter,
		"libreoffice.pdf": {"Offer", "Insured Zoë Müller", "Rating Table 4", "Flat extra $2.50 per thousand", "Page 1"},
	} {
		data, err := os.ReadFile("testdata/" + name)
		require.NoError(t, err)
		var lines []string
		for line := range strings.Lines(read(t, string(data)).Text) {
			if words := strings.Fields(line); len(words) > 0 {
				lines = append(lines, strings.Join(words, " "))
			}
		}
		assert.Equal(t, want, lines, name)
	}
}

func TestAPDFWithAScannedPageIsNotTakenAsRead(t *testing.T) {
	message := read(t, letterPDF(t, "Table 4, on the conditions overleaf.", scannedPage))
	assert.Equal(t, mailfile.Scan, message.Unreadable)
	assert.Empty(t, message.Text)
	assert.Contains(t, message.FullText, "conditions overleaf")

	assert.Equal(t, "Table 4\n\nNo extra", read(t, letterPDF(t, "Table 4", "", "No extra")).Text, "a blank page hides nothing")
	assert.Equal(t, mailfile.Scan, read(t, letterPDF(t, "")).Unreadable)
}

func TestAnEncryptedPDFSaysSo(t *testing.T) {
	message := read(t, drawPDF(t, func(pdf *fpdf.Fpdf) {
		pdf.SetProtection(0, "user", "owner")
		pdf.AddPage()
		pdf.Text(20, 20, "Table 4")
	}))
	assert.Equal(t, mailfile.Message{Format: mailfile.PDF, Unreadable: mailfile.Encrypted}, *message)
}

func TestAMessagePrintedToPDFKeepsItsOwnTextAndNotItsHistory(t *testing.T) {
	message := read(t, letterPDF(t, "Sam Roe\n\n"+outlookHeaders+"Table 4.\n\n"+ourRequest))
	assert.Contains(t, message.Text, "Table 4.")
	assert.NotContains(t, message.Text, "Table 8")
}

func TestHeadersOnALettersLaterPagesAreNoHistory(t *testing.T) {
	for _, top := range []string{outlookHeaders, "From: jane@alpha.example\nTo: Sam\nDate: 3 March 2026\n\n"} {
		message := read(t, letterPDF(t, top+"Table 4.\n\nSincerely,\nJane", top+"Subject to an EKG."))
		assert.Contains(t, message.Text, "Subject to an EKG.")
	}
}
