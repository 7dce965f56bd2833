package sheet

import (
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/xuri/excelize/v2"
)

// numberFormat is how a workbook shows a number.
type numberFormat struct {
	builtIn  int
	code     string // when it is not built in
	kind     Type   // Number, Percent or Date
	showsDay bool
}

// generalFormat is the place in formats.list of the format that shows a number as it is.
const generalFormat = 0

// formats is the number formats of one workbook.
type formats struct {
	list     []numberFormat
	from1904 bool

	// excelize applies a format only to a cell of a workbook, so one cell of an empty workbook is lent to it.
	mutex         sync.Mutex
	scratch       *excelize.File
	scratchStyles map[uint16]int
}

func (f *formats) dayZero() time.Time {
	if f.from1904 {
		return time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	return time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
}

// builtInFormat knows the numbers that ECMA-376 reserves, among them the East Asian and Thai dates.
func builtInFormat(id int) numberFormat {
	format := numberFormat{builtIn: id, kind: Number}
	switch {
	case id == 9, id == 10:
		format.kind = Percent
	case id >= 17 && id <= 21, id >= 45 && id <= 47:
		format.kind = Date
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 50 && id <= 58, id >= 71 && id <= 81:
		format.kind = Date
		format.showsDay = true
	}
	return format
}

// formatLiterals are the parts of a format's code that say nothing of the number: quoted text, padding, colours and locales.
var formatLiterals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general`)

func customFormat(code string) numberFormat {
	format := numberFormat{code: code, kind: Number}
	symbols := formatLiterals.ReplaceAllString(strings.ToLower(code), "")
	symbols, _, _ = strings.Cut(symbols, ";")
	switch {
	case strings.ContainsAny(symbols, "ymdhs"):
		format.kind = Date
		format.showsDay = strings.Contains(symbols, "d")
	case strings.Contains(symbols, "%"):
		format.kind = Percent
	}
	return format
}

func (f numberFormat) isGeneral() bool {
	const textFormat = 49
	if f.code == "" {
		return f.builtIn == 0 || f.builtIn == textFormat
	}
	return f.code == "@" || strings.EqualFold(f.code, "general")
}

// show falls back on the stored value when a format cannot be applied.
func (f *formats) show(cell Cell) (shown string) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	// The format's code comes from the file, and the library indexes into it.
	defer func() {
		if recover() != nil {
			shown = cell.Value
		}
	}()
	shown, err := f.apply(cell)
	if err != nil {
		return cell.Value
	}
	return strings.TrimSpace(shown)
}

func (f *formats) apply(cell Cell) (string, error) {
	const sheet, address = "Sheet1", "A1"
	if f.scratch == nil {
		f.scratch = excelize.NewFile()
		f.scratchStyles = map[uint16]int{}
		if err := f.scratch.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &f.from1904}); err != nil {
			return "", err
		}
	}
	style, err := f.scratchStyle(cell.format)
	if err != nil {
		return "", err
	}
	if err := f.scratch.SetCellFloat(sheet, address, cell.Number(), -1, 64); err != nil {
		return "", err
	}
	if err := f.scratch.SetCellStyle(sheet, address, address, style); err != nil {
		return "", err
	}
	return f.scratch.GetCellValue(sheet, address)
}

func (f *formats) scratchStyle(index uint16) (int, error) {
	if style, known := f.scratchStyles[index]; known {
		return style, nil
	}
	format := f.list[index]
	wanted := &excelize.Style{NumFmt: format.builtIn}
	if format.code != "" {
		wanted.CustomNumFmt = &format.code
	}
	style, err := f.scratch.NewStyle(wanted)
	if err != nil {
		return 0, err
	}
	f.scratchStyles[index] = style
	return style, nil
}
