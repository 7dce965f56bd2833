package mailfile_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/mailfile"
)

// requireSound holds for any file: it is refused clearly, or gives text that can be stored.
func requireSound(t *testing.T, data string) {
	message, err := mailfile.Read(t.Context(), []byte(data))
	if err != nil {
		require.ErrorAs(t, err, new(field.Problems))
		return
	}
	texts := []string{message.Text, message.FullText, message.Note, message.Subject, message.ID, message.From.Name, message.From.Email}
	for _, attachment := range message.Attachments {
		texts = append(texts, attachment.Name, attachment.Text)
	}
	for _, text := range texts {
		require.True(t, utf8.ValidString(text) && !strings.ContainsAny(text, "\x00\r"), "%q", text)
	}
	if message.Unreadable != "" {
		require.Empty(t, message.Text)
	}
}

func FuzzMessage(f *testing.F) {
	f.Add(outlookHeaders + "Table 4.\n\nRegards,\nJane\n\n" + disclaimer + "\n\nOn 2 Mar 2026 9:00, Sam wrote:\n> a\n" + ourRequest)
	f.Add("Case\nJane <j@a.example>\n2:14 PM\nto me\n> Begin forwarded message:\n> From: a@b.example\n>\n> T4")
	f.Add(eml(multipart("mixed", "Content-Type: text/plain; format=flowed\n\na \nb",
		enclosure+eml("\nT4"), attachment("text/plain", "a", "b"))))
	f.Add(`<html><style>.a{color:#fff}</style><table><tr><td class=a>a<td><s>b</s><li>c</table><blockquote type=cite><pre>d`)
	f.Add(`{\rtf1\ansicpg1251{\fonttbl{\f1\fcharset204 A;}}\fromhtml1{\*\htmltag1 <p>}\'c4\u-10179?\u-8704?\bin1 a\cell{\v b}}`)
	f.Fuzz(requireSound)
}

func FuzzOutlook(f *testing.F) {
	f.Add(forwardedInOutlook(f), helloRTF)
	f.Fuzz(func(t *testing.T, file, rtf string) {
		requireSound(t, file)
		requireSound(t, compound(streams{properties: "", "#10090102": rtf[:min(len(rtf), 2000)]}))
	})
}

const prose = "We have reviewed the evidence on this life, and can offer Table 4 with a flat extra of $2.50 for 3 years.\n"

func BenchmarkRead(b *testing.B) {
	megabyte := func(text string) string { return strings.Repeat(text, 1<<20/len(text)) }
	markup := `<p class=MsoNormal><span style='font-size:11.0pt;color:#1F497D'>` + prose + "<o:p></o:p></span></p>"
	var pages []string
	for range 20 {
		pages = append(pages, strings.Repeat(prose, 50))
	}
	for _, file := range []struct{ name, data string }{
		{"1MB_plain", eml("\n" + megabyte(prose+"\n"))},
		{"1MB_HTML", eml("Content-Type: text/html\n\n" + megabyte(markup))},
		{"1MB_thread", eml("\nTable 4\n\n" + megabyte(ourRequest+"\n\n"+disclaimer+"\n\n"))},
		{"20_page_PDF", letterPDF(b, pages...)},
	} {
		b.Run(file.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				require.NotEmpty(b, read(b, file.data).Text)
			}
		})
	}
}
