package sheet

import (
	"archive/zip"
	"encoding/xml"
	"strconv"

	"github.com/facdesk/facdesk/internal/read/markup"
)

// Excel itself allows 65,490 cell styles and about 250 number formats.
const (
	maxStyles  = 200_000
	maxFormats = 2000
)

// readStyles keeps only each cell style's number format.
func (w *workbook) readStyles(part *zip.File) error {
	if part == nil {
		return nil
	}
	codes := map[int]string{}
	var formatIDs []int
	list := "" // other lists have elements of the same names
	start := func(element xml.StartElement) error {
		id, _ := strconv.Atoi(markup.Attribute(element, "numFmtId")) // with none, it is General
		switch name := element.Name.Local; {
		case name == "numFmts", name == "cellXfs":
			list = name
		case name == "numFmt" && list == "numFmts":
			codes[id] = markup.Attribute(element, "formatCode")
			if len(codes[id]) > maxNameBytes {
				return overLimit(maxNameBytes, "bytes in a number format")
			}
		case name == "xf" && list == "cellXfs":
			formatIDs = append(formatIDs, id)
		}
		if len(codes) > maxFormats {
			return overLimit(maxFormats, "number formats")
		}
		if len(formatIDs) > maxStyles {
			return overLimit(maxStyles, "cell styles")
		}
		return nil
	}
	end := func(name string) error {
		if name == list {
			list = ""
		}
		return nil
	}
	if err := w.walk(part, visitor{start: start, end: end}); err != nil {
		return err
	}
	w.indexFormats(formatIDs, codes)
	return nil
}

// firstCustomFormat ends the numbers that are reserved for built-in formats.
const firstCustomFormat = 164

func (w *workbook) indexFormats(formatIDs []int, codes map[int]string) {
	places := map[int]uint16{}
	for _, id := range formatIDs {
		if _, known := places[id]; !known {
			places[id] = w.formats.add(id, codes[id])
		}
		w.styleFormats = append(w.styleFormats, places[id])
	}
}

func (f *formats) add(id int, code string) uint16 {
	var format numberFormat
	switch {
	case code != "":
		format = customFormat(code)
	case id > 0 && id < firstCustomFormat:
		format = builtInFormat(id)
	}
	if format.isGeneral() {
		return generalFormat
	}
	f.list = append(f.list, format)
	return uint16(len(f.list) - 1)
}
