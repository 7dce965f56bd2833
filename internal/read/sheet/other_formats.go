package sheet

import (
	"archive/zip"
	"bytes"
	"cmp"
	"regexp"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
)

const (
	saveAsWorkbook = "open it in a spreadsheet and save it as an Excel workbook (.xlsx) or as CSV"
	copyItsTable   = "copy its table into a spreadsheet, or ask for the figures as a workbook"
	unpackIt       = "unpack it, and give the file that is inside"
)

// signatures are how files that hold no readable cells begin.
var signatures = []struct{ start, what, remedy string }{
	{"%PDF", "a PDF", copyItsTable},
	{`{\rtf`, "a Rich Text document", copyItsTable},
	{"\x89PNG", "a picture", copyItsTable},
	{"\xff\xd8\xff", "a picture", copyItsTable},
	{"GIF8", "a picture", copyItsTable},
	{"II*\x00", "a picture", copyItsTable},
	{"MM\x00*", "a picture", copyItsTable},
	{"\x1f\x8b", "a gzip archive", unpackIt},
	{"7z\xbc\xaf", "a 7-Zip archive", unpackIt},
	{"Rar!\x1a", "a RAR archive", unpackIt},
}

func refuseAs(what, remedy string) error { return field.Refuse("", "this is %s: %s", what, remedy) }

func refuseOtherFormats(data []byte) error {
	if bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return refuseCompoundFile(data)
	}
	for _, signature := range signatures {
		if bytes.HasPrefix(data, []byte(signature.start)) {
			return refuseAs(signature.what, signature.remedy)
		}
	}
	if !IsMarkup(data) {
		return nil
	}
	return refuseAs(cmp.Or(markupSpreadsheet(data), "XML, not a workbook or CSV"), saveAsWorkbook)
}

// IsMarkupSpreadsheet says whether XML or HTML is of a kind that a spreadsheet opens, and Read refuses by name.
func IsMarkupSpreadsheet(data []byte) bool { return markupSpreadsheet(data) != "" }

var webPage = regexp.MustCompile(`(?i)<html|^\s*<table`)

func markupSpreadsheet(data []byte) string {
	switch start := opening(data); {
	case webPage.MatchString(start):
		return "a web page, whatever its name ends in"
	case strings.Contains(start, "urn:schemas-microsoft-com:office:spreadsheet"):
		return "an Excel 2003 XML spreadsheet"
	}
	return ""
}

// refuseCompoundFile tells Office's older container by the names of its streams, which are stored as UTF-16.
func refuseCompoundFile(data []byte) error {
	has := func(stream string) bool {
		return bytes.Contains(data, []byte(strings.Join(strings.Split(stream, ""), "\x00")))
	}
	switch {
	case has("__substg1.0_"):
		return refuseAs("an Outlook message", "save its attachment, and give that")
	case has("EncryptedPackage"):
		return refuseAs("a workbook with a password",
			"open it in Excel, clear the password under File, Info, Protect Workbook, and save it as .xlsx")
	case has("WordDocument"):
		return refuseAs("a Word document", copyItsTable)
	}
	return refuseAs("an old .xls workbook", saveAsWorkbook+", with no password")
}

// refuseOtherArchive names a zip file that has no workbook in it.
func refuseOtherArchive(archive *zip.Reader) error {
	for _, part := range archive.File {
		switch name := strings.ToLower(part.Name); {
		case name == "xl/workbook.bin":
			return refuseAs("a binary .xlsb workbook", saveAsWorkbook)
		case name == "content.xml":
			return refuseAs("an OpenDocument file, such as .ods", saveAsWorkbook)
		case strings.HasSuffix(name, ".iwa"), strings.HasSuffix(name, "index.zip"):
			return refuseAs("an Apple .numbers file", "in Numbers, choose File, Export To, Excel")
		case name == "word/document.xml":
			return refuseAs("a Word document", copyItsTable)
		case name == "ppt/presentation.xml":
			return refuseAs("a PowerPoint presentation", copyItsTable)
		}
	}
	return refuseAs("a zip archive, not a workbook", unpackIt)
}
