package main

import (
	"strings"

	"github.com/facdesk/facdesk/internal/read/shorthand"
	"github.com/facdesk/facdesk/internal/strictjson"
)

type offerReadCommand struct {
	Text []string `arg:"" help:"A reinsurer's reply in shorthand. Example: 'T4 + $5/M x 3'"`
}

func (c *offerReadCommand) Run(terminal console) error {
	reading, err := shorthand.Read(strings.Join(c.Text, " "), shorthand.Vocabulary{})
	if err != nil {
		return err
	}
	document, err := strictjson.Indent(reading)
	if err == nil {
		terminal.say("%s", strings.TrimSpace(string(document)))
	}
	return err
}
