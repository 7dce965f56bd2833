package main

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/placement"
)

type worksheetFile struct {
	File string `arg:"" help:"The worksheet, or - for standard input. Example: case.json"`
}

func (f worksheetFile) read(terminal console) (*placement.Worksheet, error) {
	document, err := terminal.readFile(f.File, placement.MaxWorksheetBytes)
	if err != nil {
		return nil, err
	}
	worksheet, err := placement.ReadWorksheet(document)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.File, err)
	}
	return worksheet, nil
}

type placeCommand struct{ worksheetFile }

func (c *placeCommand) Run(terminal console) error {
	worksheet, err := c.read(terminal)
	if err != nil {
		return err
	}
	result, err := placement.Place(worksheet)
	if err != nil {
		return err
	}
	return writeJSON(terminal, result)
}
