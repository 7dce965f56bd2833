package main

import (
	"errors"
	"strings"

	"github.com/facdesk/facdesk/internal/read/shorthand"
)

type offerReadCommand struct {
	Text  []string `arg:"" help:"A reinsurer's reply in shorthand. Example: 'T4 + $5/M x 3'"`
	Lives []string `enum:"male,female" placeholder:"SEX" help:"Read it as on a case with these lives, in order. Example: male,female"`
}

func (c *offerReadCommand) Run(terminal console) error {
	if len(c.Lives) > 2 {
		return errors.New("--lives: a case has one life or two")
	}
	reading, err := shorthand.Read(strings.Join(c.Text, " "), shorthand.Vocabulary{Sexes: c.Lives})
	if err != nil {
		return err
	}
	return writeJSON(terminal, reading)
}
