package main

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/study"
)

type studyCommand struct {
	Kind string `arg:"" enum:"credit-life,cash-flow,gain-by-source,rated-charges,macro,offers,experience" help:"${enum}. Example: macro"`
	File string `arg:"" help:"The inputs as JSON, or - for standard input. Example: inputs.json"`
}

func (c *studyCommand) Run(terminal console) error {
	document, err := terminal.readFile(c.File, int64(study.DocumentLimit(c.Kind)))
	if err != nil {
		return err
	}
	result, err := study.Calculate(c.Kind, document)
	if err != nil {
		return fmt.Errorf("%s: %w", c.File, err)
	}
	return terminal.write(result)
}
