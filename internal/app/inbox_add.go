package app

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inbox"
	"github.com/facdesk/facdesk/internal/read/mailfile"
)

// NewMail is a file for the Inbox. With no Name it is named after its format.
type NewMail struct {
	Name string
	Data []byte
	// For is the case that it is added for, or is empty.
	For desk.Ref
}

// Problems lists why the file cannot even be kept.
func (m NewMail) Problems() field.Problems {
	var ps field.Problems
	ps.Text("name", m.Name, maxLetterNameLength)
	if len(m.Data) == 0 || len(m.Data) > mailfile.MaxBytes {
		ps.Add("message", "must not be empty, nor larger than %d MiB", mailfile.MaxBytes>>20)
	}
	return ps
}

// AddMail puts a message in the Inbox, unless it is there already, and gives its item's ID. A file that cannot be read is kept too.
func (a *App) AddMail(ctx context.Context, actor Actor, mail NewMail) (id int64, added bool, err error) {
	if !actor.Can(access.AddMail) {
		return 0, false, Forbidden(access.AddMail)
	}
	item, err := readMail(ctx, mail) // before the transaction, since a long PDF takes seconds
	if err != nil {
		return 0, false, err
	}
	actor.Request = "" // the message is its own key
	err = a.change(ctx, actor, access.AddMail, func(w *work) (err error) {
		if mail.For != "" {
			if _, err := w.lockCaseForMail(mail.For); err != nil {
				return err
			}
		}
		item.AddedBy = w.By
		item.AddedAt = w.At
		added, err = w.AddInboxItem(item, mail.Data)
		if added && err == nil {
			w.log("inbox.added", "Added item %d to the Inbox", item.ID).Item = itemKey(item.ID)
		}
		return err
	})
	return item.ID, added, err
}

func readMail(ctx context.Context, mail NewMail) (*inbox.Item, error) {
	if ps := mail.Problems(); len(ps) > 0 {
		return nil, ps
	}
	item := &inbox.Item{FileName: mail.Name, Hash: checksum.SHA256(mail.Data), AddedFor: mail.For, Status: inbox.Waiting}
	message, err := mailfile.Read(ctx, mail.Data)
	problems, damaged := errors.AsType[field.Problems](err)
	switch {
	case ctx.Err() != nil: // a file that was cut short is not damaged
		return nil, ctx.Err()
	case damaged:
		item.Fault = strings.TrimSuffix(strings.ToValidUTF8(strings.ReplaceAll(problems.Error(), "\x00", ""), ""), ".")
	case err != nil:
		return nil, fmt.Errorf("reading the message: %w", err)
	default:
		item.Message = *message
	}
	if item.FileName == "" {
		item.FileName = "message" + extensionOf(item.Message.Format)
	}
	return item, nil
}

func extensionOf(format mailfile.Format) string {
	switch format {
	case "":
		return ""
	case mailfile.PlainText:
		return ".txt"
	}
	return "." + string(format)
}

func itemKey(id int64) string { return fmt.Sprint("inbox/", id) }

func (w *work) lockCaseForMail(ref desk.Ref) (*desk.Case, error) {
	c, err := w.LockCase(ref)
	if err == nil && c.Erased() {
		return nil, field.Refuse("", "The life on %s has been erased, so no mail can be kept with it.", ref)
	}
	return c, err
}
