package ratetable

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
)

// ReadCells gives the sheets of a workbook or of delimited text, for other kinds of import. Text is split at the
// separator under which most rows fit, such as its row of headings.
func ReadCells(data []byte, fits func(Row) bool) ([]*Sheet, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return readWorkbook(data)
	}
	text, err := decodeText(data)
	if err != nil {
		return nil, err
	}
	sheet, _, err := readDelimited(text, fits)
	return []*Sheet{sheet}, err
}

func readWorkbook(data []byte) (sheets []*Sheet, err error) {
	damaged := func(cause error) error { return field.Refuse("", "the file is not a sound .xlsx workbook: %v", cause) }
	// The workbook library indexes by what the file claims, and a damaged file can make it panic.
	defer func() {
		if cause := recover(); cause != nil {
			sheets, err = nil, damaged(fmt.Errorf("%v", cause))
		}
	}()
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	var unzipped uint64
	for _, part := range archive.File {
		if unzipped += min(part.UncompressedSize64, MaxUnzippedBytes+1); unzipped > MaxUnzippedBytes {
			return nil, field.Refuse("", "the workbook unzips to more than %d MiB, which is the limit", MaxUnzippedBytes>>20)
		}
	}

	// Raw values, or 0.00035 would come back as it is shown, 0.000.
	book, err := excelize.OpenReader(bytes.NewReader(data),
		excelize.Options{RawCellValue: true, UnzipSizeLimit: MaxUnzippedBytes, UnzipXMLSizeLimit: MaxUnzippedBytes})
	if err != nil {
		return nil, damaged(err)
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	budget := MaxCells
	properties, err := book.GetWorkbookProps()
	if err != nil {
		return nil, damaged(err)
	}
	dayZero := civil.On(1899, time.December, 30)
	if properties.Date1904 != nil && *properties.Date1904 {
		dayZero = civil.On(1904, time.January, 1)
	}
	for _, name := range book.GetSheetList() {
		sheet := &Sheet{Name: name, DayZero: dayZero}
		if err := sheet.fill(book, &budget); err != nil {
			if _, refused := errors.AsType[field.Problems](err); !refused {
				err = damaged(fmt.Errorf("sheet %q: %w", name, err))
			}
			return nil, err
		}
		sheets = append(sheets, sheet)
	}
	if len(sheets) == 0 {
		return nil, damaged(errors.New("it has no sheets"))
	}
	return sheets, nil
}

func (s *Sheet) fill(book *excelize.File, budget *int) error {
	rows, err := book.Rows(s.Name)
	if err != nil {
		return err
	}
	for number := 1; rows.Next(); number++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return errors.Join(err, rows.Close())
		}
		for i, cell := range cells {
			// Excel keeps 15 digits, but writes 17: 0.00035 can be stored as 3.4999999999999994E-4.
			if value, ok := plainNumber(cell); ok && len(cell) > 15 {
				cells[i] = strconv.FormatFloat(value, 'g', 15, 64)
			}
		}
		if err := s.add(number, cells, budget); err != nil {
			return err
		}
	}
	return errors.Join(rows.Error(), rows.Close())
}
