package mailfile_test

import (
	"context"
	"encoding/base64"
	"fmt"
	"hash/crc32"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/mailfile"
)

// eml puts Jane's headers above a part.
func eml(part string) string {
	return "From: Jane Doe <jane@alpha.example>\nTo: sam@desk.example\nSubject: RE: FAC-2026-0412\nMessage-ID: <1@alpha.example>\n" +
		"Date: Tue, 3 Mar 2026 14:14:00 -0500\n" + part
}

func multipart(kind string, parts ...string) string {
	boundary := fmt.Sprintf("b%08x", crc32.ChecksumIEEE([]byte(strings.Join(parts, ""))))
	return fmt.Sprintf("Content-Type: multipart/%s; boundary=%s\n\n--%[2]s\n%s\n--%[2]s--\n",
		kind, boundary, strings.Join(parts, "\n--"+boundary+"\n"))
}

func attachment(mediaType, name, data string) string {
	return fmt.Sprintf("Content-Type: %s\nContent-Disposition: attachment; filename=%s\nContent-Transfer-Encoding: base64\n\n%s",
		mediaType, name, base64.StdEncoding.EncodeToString([]byte(data)))
}

func TestHeadersAreRead(t *testing.T) {
	message := read(t, eml("\nTable 4"))
	assert.Equal(t, jane, message.From)
	assert.Equal(t, "1@alpha.example", message.ID)
	assert.Equal(t, time.Date(2026, 3, 3, 19, 14, 0, 0, time.UTC), message.Sent.UTC())

	message = read(t, "From: =?koi8-r?B?5ME=?= <a@b.example>\nSubject: =?utf-8?Q?Zo=C3=AB?=\n =?iso-8859-2?Q?_=A3?=\n"+
		"MIME-Version: 1.0\n\nT4")
	assert.Equal(t, "Да", message.From.Name)
	assert.Equal(t, "Zoë Ł", message.Subject)

	assert.True(t, read(t, eml("Auto-Submitted: auto-replied\n\nAway")).Automatic)
	assert.False(t, read(t, eml("Auto-Submitted: auto-generated\n\nTable 4")).Automatic, "a reinsurer's system may send its offers")
}

func TestCharacterSetsAndEncodingsAreRead(t *testing.T) {
	for part, want := range map[string]string{
		"Content-Type: text/plain; charset=iso-8859-1\nContent-Transfer-Encoding: Quoted-Printable\n\nZo=EB =96 Ta=\nble": "Zoë – Table",

		"Content-Type: text/plain; charset=utf-16\nContent-Transfer-Encoding: base64\n\n//5UADQA": "T4",
		"Content-Type: text/plain; charset=shift_jis\n\n\x93\xfa":                                 "日",
		"Content-Type: text/plain; charset=us-ascii\n\nZoë":                                       "Zoë",
		"Content-Type: text/plain; charset=utf-8\n\nZo\xeb":                                       "Zoë",
		"Content-Type: text/html\n\n<meta charset=windows-1251>\xc4\xe0":                          "Да",
		"Content-Type: text/plain; format=flowed\n\nTable \n4\n> a \n> b\nNo extra":               "Table 4\n\nNo extra",
		"Content-Type: text/plain; format=flowed; delsp=yes\n\nTab \nle":                          "Table",
	} {
		assert.Equal(t, want, read(t, eml(part)).Text, part)
	}
}

func TestThePlainVersionDoesNotBringBackStruckWords(t *testing.T) {
	message := read(t, eml(multipart("alternative", "\nTable 6 4", multipart("related", "Content-Type: text/html\n\nTable <s>6</s> 4"))))
	assert.Equal(t, "Table 4", message.Text)
	assert.NotContains(t, message.FullText, "6")
}

func TestAttachmentsAreListed(t *testing.T) {
	message := read(t, eml(multipart("mixed",
		"\nSee the letter.",
		"Content-Type: image/png\nContent-ID: <logo>\n\nlogo",
		attachment("application/octet-stream", "our offer.pdf", letterPDF(t, "Table 4")),
		attachment("application/pdf", "scan.pdf", letterPDF(t, scannedPage)),
		attachment("application/pdf", "cut.pdf", letterPDF(t, "Table 4")[:300]),
		attachment("image/tiff", "fax.tif", "II*\x00"),
		attachment("text/plain", "=?utf-8?Q?Zo=C3=AB.txt?=", "No extra"),
		attachment("application/zip", "offer.docx", "PK\x03\x04"),
		attachment("application/pkcs7-signature", "smime.p7s", "0"),
		"\nValid for 60 days.",
	)))
	assert.Equal(t, "See the letter.\n\nValid for 60 days.", message.Text)
	assert.Equal(t, []mailfile.Attachment{
		{Name: "our offer.pdf", Text: "Table 4"},
		{Name: "scan.pdf", Unreadable: mailfile.Scan},
		{Name: "cut.pdf", Unreadable: mailfile.OtherSort},
		{Name: "fax.tif", Unreadable: mailfile.Scan},
		{Name: "Zoë.txt", Text: "No extra"},
		{Name: "offer.docx", Unreadable: mailfile.OtherSort},
	}, message.Attachments)
}

const enclosure = "Content-Type: message/rfc822\n\n"

func TestAnAttachedMessageIsItsFirstSenders(t *testing.T) {
	const forward = "From: Sam Roe <sam@desk.example>\nTo: fac@desk.example\nSubject: FW: case\n"
	inner := enclosure + eml(multipart("mixed", "\nTable 4", attachment("text/plain", "terms.txt", "No extra")))
	message := read(t, forward+multipart("mixed", "\nFor the file.", inner))
	assert.Equal(t, jane, message.From)
	assert.Equal(t, sam, message.ForwardedBy)
	assert.Equal(t, "Table 4", message.Text)
	assert.Equal(t, []mailfile.Attachment{{Name: "terms.txt", Text: "No extra"}}, message.Attachments)

	two := read(t, forward+multipart("mixed", enclosure+eml("\nTable 4"), enclosure+eml("\nTable 6")))
	assert.Equal(t, sam, two.From)
	assert.Len(t, two.Attachments, 2)

	reply := read(t, eml(multipart("mixed", "\nDeclined.", enclosure+ourRequest)))
	assert.Equal(t, jane, reply.From)
	assert.Equal(t, "Declined.", reply.Text)
	assert.Empty(t, reply.Attachments, "our own request is history")
}

func TestSoundFilesWithNoTextSayWhy(t *testing.T) {
	for data, want := range map[string]mailfile.Unreadable{
		eml("Content-Type: application/pkcs7-mime; smime-type=enveloped-data\n\nMIAG"): mailfile.Encrypted,
		eml(multipart("encrypted", "\nVersion: 1")):                                    mailfile.Encrypted,
		eml("\n-----BEGIN PGP MESSAGE-----\nhQEM"):                                     mailfile.Encrypted,
		"\xff\xd8\xff\xe0\x00\x10JFIF":                                                 mailfile.Scan,
		"PK\x03\x04\x14\x00":                                                           mailfile.OtherSort,
	} {
		message := read(t, data)
		assert.Equal(t, want, message.Unreadable, data)
		assert.Empty(t, message.Text)
	}
}

func TestDamagedFilesAndThosePastALimitAreRefusedInBoundedMemory(t *testing.T) {
	nested := "\nTable 4"
	for range 13 {
		nested = multipart("mixed", nested)
	}
	whole := eml(multipart("mixed", "\nTable 4, subject to an EKG"))
	for _, test := range []struct{ data, want string }{
		{" \n", "is empty"},
		{whole[:strings.Index(whole, ", subject")], "cut short"},
		{eml("Content-Transfer-Encoding: base64\n\nVGFibGU*!"), "damaged"},
		{eml("Content-Transfer-Encoding: x-uuencode\n\nbegin"), "transfer encoding"},
		{eml("Content-Type: text/plain; charset=utf-7\n\n+ACQ-5"), "character set"},
		{letterPDF(t, "Table 4")[:400], "PDF is damaged"},
		{strings.Repeat("a", mailfile.MaxBytes+1), "larger than 20 MiB"},
		{strings.Repeat("a\n", 1<<20+1), "more than 2 MiB of text"},
		{strings.Repeat("a\n", 100_001), "more than 100,000 lines"},
		{strings.Repeat("<p>", 200_001), "more than 200,000 tags"},
		{eml(nested), "nested more than 12 deep"},
		{strings.Repeat("---- Forwarded message ----\nFrom: a@b.example\n\n", 14), "nested more than 12 deep"},
		{eml(multipart("mixed", strings.Split(strings.Repeat("\na,", 200), ",")...)), "more than 200 parts"},
		{eml(strings.Repeat("X-Filler: "+strings.Repeat("a", 900)+"\n", 300)), "256 KiB of headers"},
		{eml(multipart("mixed", strings.Repeat("A: b\n", 1<<16))), "256 KiB of headers"},
		{strings.Repeat("<div>", 1<<16), "nested more than 500 deep"},
		{`{\rtf1` + strings.Repeat("{", 1<<16), "nested more than 500 deep"},
		{eml(multipart("mixed", attachment("application/pdf", "a.pdf", letterPDF(t, make([]string, 101)...)))),
			`more than 100 pages, counting the attachment "a.pdf"`},
	} {
		data := []byte(test.data)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := mailfile.Read(t.Context(), data)
		runtime.ReadMemStats(&after)
		require.ErrorAs(t, err, new(field.Problems), test.want)
		assert.ErrorContains(t, err, test.want)
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(32<<20), test.want)
	}
}

func TestACancelledReadingIsNoFaultOfTheFile(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := mailfile.Read(ctx, []byte(eml("\nTable 4")))
	assert.ErrorIs(t, err, context.Canceled)
}
