// Package pdftext gives the words that a PDF's pages show, and says when a page shows more than that.
//
// It is written here because the libraries do not fit: PDFium as WebAssembly takes seconds and some 300 MB to start, and
// ledongthuc/pdf allocates and recurses as far as a file tells it to.
package pdftext

import (
	"context"
	"errors"
	"fmt"
	"strings"
)

// Page is one page's text, with a line for each line on it and a tab at each wide gap.
type Page struct {
	Text string
	// Partial says that the page has something that may be words and is not in Text, such as a scan or a comment.
	Partial bool
}

// The faults that are not limits.
var (
	ErrDamaged     = errors.New("the PDF is damaged or cut short; ask for it again")
	ErrEncrypted   = errors.New("the PDF is encrypted")
	ErrUnsupported = errors.New("the PDF is packed in a way that is not read")
)

const (
	maxPages         = 100
	maxUnpackedBytes = 32 << 20
	maxTextBytes     = 2 << 20
	// maxValues bounds what is kept of a file's objects and fonts, and maxMarks what is kept of a page.
	maxValues  = 300_000
	maxMarks   = 50_000
	maxNesting = 32
)

var (
	errTooManyPages = fmt.Errorf("the PDF has more than %d pages", maxPages)
	errUnpacked     = fmt.Errorf("the PDF's pages unpack to more than %d MiB", maxUnpackedBytes>>20)
	errTooMuchText  = fmt.Errorf("the PDF has more than %d MiB of text", maxTextBytes>>20)
	errTooIntricate = errors.New("the PDF has too many objects, or too many marks on a page")
)

// Reader reads PDFs that share one set of limits, as a message's attachments do.
type Reader struct{ pages, unpackedBytes, textBytes int }

// Read gives a PDF's pages. Any error but this package's three and the context's says which limit was passed.
func (r *Reader) Read(ctx context.Context, data []byte) ([]Page, error) {
	source := string(data)
	// Offsets count from the mark, even if something comes before it.
	source = source[max(strings.Index(source, "%PDF-"), 0):]
	f := &file{Reader: r, ctx: ctx, source: source, valuesLeft: maxValues}
	trailer := f.open()
	if f.err == nil && trailer.key("Encrypt").kind != null {
		return nil, ErrEncrypted
	}
	root := f.get(trailer, "Root")
	sheets := f.sheets(f.get(root, "Pages"), sheet{}, 0)
	if len(sheets) == 0 {
		f.fail(ErrDamaged)
	}
	hasMore := f.showsMoreThanPages(root)
	var pages []Page
	for _, sheet := range sheets {
		if f.err != nil {
			break
		}
		page := f.page(sheet)
		page.Partial = page.Partial || hasMore
		pages = append(pages, page)
	}
	if f.err != nil {
		return nil, f.err
	}
	return pages, nil
}

// showsMoreThanPages finds a portfolio, a form that draws itself, or layers that are switched off.
func (f *file) showsMoreThanPages(root value) bool {
	hiddenLayers := f.get(f.get(f.get(root, "OCProperties"), "D"), "OFF")
	return root.key("Collection").kind != null || f.get(root, "AcroForm").key("XFA").kind != null || len(hiddenLayers.items) > 0
}

// sheet is a page's dictionary, with what it inherits.
type sheet struct{ page, resources, mediaBox value }

func (f *file) sheets(node value, inherited sheet, depth int) []sheet {
	if resources := f.get(node, "Resources"); resources.kind != null {
		inherited.resources = resources
	}
	if mediaBox := f.get(node, "MediaBox"); mediaBox.kind != null {
		inherited.mediaBox = mediaBox
	}
	f.spend(1)
	kids := f.get(node, "Kids")
	switch {
	case node.kind != dictionary, depth > maxNesting:
		f.fail(ErrDamaged)
	case kids.kind == null:
		f.pages++
		if f.pages > maxPages {
			f.fail(errTooManyPages)
		}
		inherited.page = node
		return []sheet{inherited}
	}
	var all []sheet
	for _, kid := range kids.items {
		if f.err == nil {
			all = append(all, f.sheets(f.resolve(kid), inherited, depth+1)...)
		}
	}
	return all
}

func (f *file) page(s sheet) Page {
	paper := box{right: 612, top: 792}
	if corners := f.numbers(s.mediaBox); len(corners) == 4 {
		paper = identity.box(corners[0], corners[1], corners[2], corners[3])
	}
	contents := f.get(s.page, "Contents")
	parts := contents.items
	if contents.kind != array {
		parts = []value{contents}
	}
	var program strings.Builder
	for _, part := range parts {
		program.WriteString(f.unpack(f.resolve(part)))
		program.WriteByte('\n')
	}
	c := &canvas{file: f, graphics: graphics{transform: identity, clip: paper, stretch: 1}}
	c.run(program.String(), s.resources, 0)
	glyphs, partial := c.seen(paper)
	text := lines(glyphs)
	f.textBytes += len(text)
	if f.textBytes > maxTextBytes {
		f.fail(errTooMuchText)
	}
	return Page{Text: text, Partial: partial || f.isAnnotated(s.page)}
}

// isAnnotated finds comments, stamps, strokes and filled-in fields, which may change what a page says.
func (f *file) isAnnotated(page value) bool {
	for _, annotation := range f.get(page, "Annots").items {
		annotation = f.resolve(annotation)
		switch f.get(annotation, "Subtype").text {
		case "", "Link", "Popup":
		case "Highlight", "Underline":
			if f.get(annotation, "Contents").text != "" {
				return true
			}
		default:
			if f.get(annotation, "FT").text != "Sig" && f.get(f.get(annotation, "Parent"), "FT").text != "Sig" {
				return true
			}
		}
	}
	return false
}
