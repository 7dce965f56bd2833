package main

import (
	"strings"

	"github.com/facdesk/facdesk/internal/read/shorthand"
)

type offerReadCommand struct {
	Text []string `arg:"" help:"A reinsurer's reply in shorthand. Example: 'T4 + $5/M x 3'"`
}

func (c *offerReadCommand) Run(terminal console) error {
	reading, err := shorthand.Read(strings.Join(c.Text, " "), shorthand.Vocabulary{})
	if err != nil {
		return err
	}
	return writeJSON(terminal, reading)
}
