package main

import (
	"errors"
	"os"
	"path/filepath"

	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/placement"
)

type workbookCommand struct {
	worksheetFile
	Out string `required:"" placeholder:"BOOK.xlsx" help:"The workbook to write. Example: --out case.xlsx"`
}

func (c *workbookCommand) Run(terminal console) error {
	worksheet, err := c.read(terminal)
	if err != nil {
		return err
	}
	best, err := placement.Recommend(worksheet)
	if err != nil {
		return err
	}
	if best == nil {
		return errors.New("the worksheet has no placement to lay out; place says why")
	}
	data, err := audit.Workbook("The recommendation for "+filepath.Base(c.File), worksheet, best)
	if err != nil {
		return err
	}
	return os.WriteFile(c.Out, data, 0o640)
}
