package sheet

import (
	"archive/zip"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/markup"
)

// workbook is what the sheets of an .xlsx file share. It is read here, and not by excelize, which loads each part whole.
type workbook struct {
	*archive
	budget      *budget
	mergedCells int
	strings     sharedStrings
	formats     *formats
	// styleFormats gives each cell style's place in formats.list.
	styleFormats []uint16
	// neverCalculated is set by programs that write 0 in place of each formula's value.
	neverCalculated bool
}

type sheetEntry struct {
	name, linkID string
	hidden       bool
}

func readWorkbook(ctx context.Context, data []byte) (*Book, error) {
	used := &budget{otherBytes: len(data)}
	sheets, err := readSheets(ctx, data, used)
	if _, refused := errors.AsType[field.Problems](err); refused {
		return nil, err
	}
	if err != nil {
		return nil, field.Refuse("", "the file is not a sound .xlsx workbook: %.300s", err.Error())
	}
	return &Book{Format: "Excel workbook", Sheets: sheets, HeldBytes: used.heldBytes()}, nil
}

func readSheets(ctx context.Context, data []byte, used *budget) ([]*Sheet, error) {
	archive, err := openArchive(ctx, data)
	if err != nil {
		return nil, err
	}
	main, err := archive.mainPart()
	if err != nil {
		return nil, err
	}
	w := &workbook{archive: archive, budget: used, formats: &formats{list: []numberFormat{generalFormat: {kind: Number}}}}
	entries, err := w.readIndex(main)
	if err != nil {
		return nil, err
	}
	if len(entries) == 0 {
		return nil, refuseOtherArchive(archive.Reader)
	}
	parts, err := w.linksFrom(main.Name)
	if err != nil {
		return nil, err
	}
	if err := w.readStyles(cmp.Or(parts.ofKind("styles"), w.byName["/xl/styles.xml"])); err != nil {
		return nil, err
	}
	if err := w.readSharedStrings(cmp.Or(parts.ofKind("sharedStrings"), w.byName["/xl/sharedstrings.xml"])); err != nil {
		return nil, err
	}
	used.otherBytes += cap(w.strings.text) + 4*cap(w.strings.ends)
	var sheets []*Sheet
	for _, entry := range entries {
		index := slices.IndexFunc(parts, func(l link) bool { return l.id == entry.linkID })
		if index < 0 {
			return nil, fmt.Errorf("sheet %q is missing", entry.name)
		}
		sheet := &Sheet{Name: entry.name, Hidden: entry.hidden}
		if err := w.readWorksheet(parts[index].part, sheet); err != nil {
			return nil, fmt.Errorf("sheet %q: %w", entry.name, err)
		}
		sheets = append(sheets, sheet)
	}
	return sheets, nil
}

func (a *archive) mainPart() (*zip.File, error) {
	top, err := a.linksFrom("")
	if err != nil {
		return nil, err
	}
	main := cmp.Or(top.ofKind("officeDocument"), a.byName["/xl/workbook.xml"])
	if main == nil || !strings.HasSuffix(partKey(main.Name), ".xml") {
		return nil, refuseOtherArchive(a.Reader)
	}
	return main, nil
}

func (w *workbook) readIndex(part *zip.File) ([]sheetEntry, error) {
	var entries []sheetEntry
	err := w.walk(part, visitor{start: func(element xml.StartElement) error {
		switch element.Name.Local {
		case "workbookPr":
			// Newer Excel adds a second element of this name, without the attribute.
			w.formats.from1904 = w.formats.from1904 || isSet(element, "date1904")
		case "calcPr":
			w.neverCalculated = isSet(element, "fullCalcOnLoad")
		case "sheet":
			entry := sheetEntry{name: markup.Attribute(element, "name"), linkID: markup.Attribute(element, "id")}
			state := markup.Attribute(element, "state")
			entry.hidden = state == "hidden" || state == "veryHidden"
			if len(entry.name)+len(entry.linkID) > maxNameBytes {
				return overLimit(maxNameBytes, "bytes in a sheet's name")
			}
			if len(entries) == MaxSheets {
				return overLimit(MaxSheets, "sheets")
			}
			entries = append(entries, entry)
		}
		return nil
	}})
	return entries, err
}

func isSet(element xml.StartElement, attribute string) bool {
	value := markup.Attribute(element, attribute)
	return value == "1" || value == "true"
}
