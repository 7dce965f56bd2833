package main

import (
	"context"
	"errors"
	"strings"

	"github.com/facdesk/facdesk/internal/read/letter"
	"github.com/facdesk/facdesk/internal/read/mailfile"
	"github.com/facdesk/facdesk/internal/read/shorthand"
)

type offerReadCommand struct {
	Text  []string `arg:"" optional:"" help:"A reinsurer's reply in shorthand. Example: 'T4 + $5/M x 3'"`
	Mail  string   `placeholder:"FILE" help:"Read a whole message: text, .eml, .msg or PDF, or - for standard input. Example: reply.eml"`
	Lives []string `enum:"male,female" placeholder:"SEX" help:"Read it as on a case with these lives, in order. Example: male,female"`
}

// Validate makes a missing reply a mistake of usage, as it is for any other argument.
func (c *offerReadCommand) Validate() error {
	if (len(c.Text) == 0) == (c.Mail == "") {
		return errors.New(`expected "<text> ..." or --mail FILE, but not both`)
	}
	return nil
}

func (c *offerReadCommand) Run(ctx context.Context, terminal console) error {
	if len(c.Lives) > 2 {
		return errors.New("--lives: a case has one life or two")
	}
	vocabulary := shorthand.Vocabulary{Sexes: c.Lives}
	text, err := c.reply(ctx, terminal, vocabulary)
	if err != nil {
		return err
	}
	reading, err := shorthand.Read(text, vocabulary)
	if err != nil {
		return err
	}
	return writeJSON(terminal, reading)
}

// reply is the shorthand that was typed, or that the message comes to.
func (c *offerReadCommand) reply(ctx context.Context, terminal console, vocabulary shorthand.Vocabulary) (string, error) {
	if c.Mail == "" {
		return strings.Join(c.Text, " "), nil
	}
	data, err := terminal.readFile(c.Mail, mailfile.MaxBytes)
	if err != nil {
		return "", err
	}
	message, err := mailfile.Read(ctx, data)
	if err != nil {
		return "", err
	}
	found := letter.Read(message, vocabulary)
	if found.Doubt != nil {
		return "", shorthand.Question(found.Doubt.Question)
	}
	return found.Shorthand, nil
}
