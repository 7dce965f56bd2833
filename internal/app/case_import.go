package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/casefile"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
)

var errOnlyTried = errors.New("the import was only a trial")

// TryImport runs an import and rolls it back, so that a preview cannot differ from the real thing.
func (a *App) TryImport(ctx context.Context, actor Actor, contents *casefile.Contents) (results casefile.Results, err error) {
	actor.Request = ""
	err = a.change(ctx, actor, desk.WorkCases, func(w *work) error {
		results, err = w.importRows(contents.Rows)
		return cmp.Or(err, errOnlyTried)
	})
	if errors.Is(err, errOnlyTried) {
		err = nil
	}
	return results, err
}

// ImportCases adds every row that is new, or with any problem none.
func (a *App) ImportCases(ctx context.Context, actor Actor, contents *casefile.Contents) (results casefile.Results, err error) {
	err = a.change(ctx, actor, desk.WorkCases, func(w *work) error {
		if results, err = w.importRows(contents.Rows); err != nil {
			return err
		} else if results.Count(casefile.Refused) > 0 {
			return field.Refuse("", "Nothing was imported, because some rows have problems.")
		}
		if added := results.Count(casefile.Added); added > 0 {
			w.log("file.imported", "Imported %d rows from a file", added)
		}
		return nil
	})
	return results, err
}

type importing struct {
	*work
	shelf *library.Shelf
	users []desk.User
}

func (w *work) importRows(rows []*casefile.Row) (casefile.Results, error) {
	lockErr := w.Lock(db.LockLives)
	shelf, shelfErr := w.shelf()
	users, usersErr := w.Users()
	if err := errors.Join(lockErr, shelfErr, usersErr); err != nil {
		return nil, err
	}
	im, results := importing{w, shelf, users}, make(casefile.Results, len(rows))
	firstRow := map[string]string{}
	for i, row := range rows {
		entries, text, err := len(w.entries), "", row.Problems.Err()
		if key := row.Layout.Name + row.Holding.Policy + row.Terms.Application; err == nil && row.Layout != casefile.Offers {
			if first := firstRow[key]; first != "" {
				err = field.Refuse("", "It has the same number as %s.", first)
			}
			firstRow[key] = cmp.Or(firstRow[key], row.Place)
		}
		// A row that fails half way leaves a little behind, but then the whole import is rolled back.
		if err == nil {
			text, err = im.row(row)
		}
		results[i] = casefile.Result{Place: row.Place, Fate: casefile.Added, Text: text}
		if problems, ok := errors.AsType[field.Problems](err); ok {
			results[i] = row.Refusal(problems)
		} else if err != nil {
			return nil, err
		} else if len(w.entries) == entries {
			results[i].Fate = casefile.Present
		}
	}
	return results, nil
}

func (im importing) row(row *casefile.Row) (reading string, err error) {
	switch row.Layout {
	case casefile.Cases:
		return im.application(row)
	case casefile.Offers:
		return im.offer(row)
	}
	if ps := row.Life.Problems(im.Today()); len(ps) > 0 {
		return "", ps
	}
	// A policy that is already on file stays with its life, which may since have been corrected or merged.
	life := row.Life
	if id, ref, ownerErr := im.PolicyOwner(row.Holding.Policy); ownerErr == nil && ref == "" {
		life, err = im.LockLife(id)
		if err == nil && !life.Resembles(row.Life) {
			return "", field.Refuse("policy", "is already on file for another life")
		}
	} else {
		life, err = im.lockOrAddLife(life, false)
	}
	if err != nil {
		return "", err
	}
	h := row.Holding
	return fmt.Sprintf("Policy %s on %s, born %s: %s, of which %s is kept", h.Policy, row.Life.Name, row.Life.Birth, h.Face, h.Kept), im.saveHolding(life, h)
}

// named finds the one choice that has a name, or whose name starts with it.
func named[T any](column, text string, choices []T, names func(T) []string) (found T, err error) {
	var listed []string
	for _, choice := range choices {
		listed = append(listed, names(choice)[0])
	}
	for _, matches := range []func(name, typed string) bool{strings.EqualFold, strings.HasPrefix} {
		matching := slices.DeleteFunc(slices.Clone(choices), func(choice T) bool {
			return !slices.ContainsFunc(names(choice), func(name string) bool { return matches(casefile.Squeezed(name), casefile.Squeezed(text)) })
		})
		if len(matching) == 1 && casefile.Squeezed(text) != "" {
			return matching[0], nil
		}
	}
	return found, field.Refuse(column, "%.60q is not one of: %s", text, strings.Join(listed, ", "))
}

func (im importing) application(row *casefile.Row) (string, error) {
	if ref, err := im.CaseOfApplication(row.Terms.Application); err == nil {
		return fmt.Sprintf("Application %s is case %s, which is left as it is", row.Terms.Application, ref), nil
	}
	n, lib := NewCase{Life: row.Life, Terms: row.Terms}, im.shelf.On(row.Terms.AppliedOn)
	if len(lib.Open(library.KindProduct)) == 0 {
		return "", field.Refuse("applied_on", "no product is in effect on %s", n.AppliedOn)
	}
	product, err := named("product", row.Product, lib.Open(library.KindProduct), func(v *library.Version) []string { return []string{v.Name, string(v.Key)} })
	if err != nil {
		return "", err
	}
	n.Product = product.Key
	if n.Class, err = named("class", row.Class, lib.Product(n.Product).ClassNames(), desk.ClassSpellings); err != nil {
		return "", err
	}
	if row.Underwriter != "" {
		underwriters := slices.DeleteFunc(slices.Clone(im.users), func(u desk.User) bool { return !u.Has(desk.Underwriter) })
		user, err := named("underwriter", row.Underwriter, underwriters, func(u desk.User) []string { return []string{u.Name, u.Email} })
		if n.Underwriter = user.Person; err != nil {
			return "", err
		}
	}
	_, err = im.openCase(n)
	return fmt.Sprintf("%s, %s, born %s: %s of %s, %s, own rating %s, applied %s",
		n.Life.Name, n.Life.Sex, n.Life.Birth, n.Face, product.Name, n.Class, n.OwnRatingName(), n.AppliedOn), err
}

func (im importing) offer(row *casefile.Row) (reading string, err error) {
	ref, err := im.CaseOfApplication(row.Terms.Application)
	if errors.Is(err, ErrNotFound) {
		return "", field.Refuse("application", "no case has the number %.60q, on the desk or in a sound row of this file", row.Terms.Application)
	} else if err != nil {
		return "", err
	}
	reinsurer, err := named("reinsurer", row.Reinsurer, im.shelf.Reinsurers, func(r library.Reinsurer) []string { return []string{r.Name, string(r.Key)} })
	if err != nil {
		return "", err
	}
	reading = fmt.Sprintf("Application %s, %s: no reply yet", row.Terms.Application, reinsurer.Name)
	err = im.changeCase(At{Ref: ref}, func(w caseWork) error {
		if w.c.Submission(reinsurer.Key) == nil {
			if err := w.shop([]library.Key{reinsurer.Key}, cmp.Or(row.SentAt, row.ReceivedAt)); err != nil {
				return err
			}
		}
		if row.Words == "" {
			return nil
		}
		reply, shown, err := w.c.ReadReply(w.Act, w.lib, reinsurer.Key, row.Words, w.Settings.DateOf(cmp.Or(row.ReceivedAt, w.At)))
		if err != nil {
			return field.Refuse("words", "%v", err)
		}
		reading = fmt.Sprintf("Application %s, %s: %s", row.Terms.Application, reinsurer.Name, shown)
		reply.ReceivedAt, reply.Expires = row.ReceivedAt, cmp.Or(row.Expires, reply.Expires)
		// Any earlier version counts, so that an old file cannot undo a revision made on the desk.
		if slices.ContainsFunc(w.c.Submission(reinsurer.Key).Replies, func(r desk.Reply) bool {
			return r.Words == reply.Words && (row.Expires == 0 || r.Kind != desk.Offer || r.Expires == row.Expires)
		}) {
			return nil
		}
		return w.c.Record(w.Act, math.MaxInt, w.lib, reinsurer.Key, reply, false)
	})
	return reading, err
}
