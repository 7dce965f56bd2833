package app

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/trail"
)

// tokenPrefix lets a scanner of leaked secrets know one.
const tokenPrefix = "facdesk_"

// NewToken is what is asked of an API token.
type NewToken struct {
	Owner int64
	Name  string
	Role  access.Role
	Days  int
}

// MakeToken gives a secret that is shown once. People make their own. An administrator makes a program's, and no
// other person's, so that nobody can act under a colleague's name.
func (a *App) MakeToken(ctx context.Context, actor Actor, asked NewToken) (secret access.Token, err error) {
	err = a.change(ctx, actor, access.SignedIn, func(w *work) error {
		if err := w.Lock(db.LockUsers); err != nil {
			return err
		}
		owner, err := w.User(asked.Owner)
		switch {
		case owner.ID != actor.ID && !actor.Can(access.Administer):
			return Forbidden(access.Administer)
		case err != nil:
			return err
		case owner.ID != actor.ID && !owner.Program:
			return field.Refuse("", "%s is a person, and people make their own tokens.", owner.Name)
		}
		secret, err = w.makeToken(owner, asked)
		return err
	})
	if err == nil && secret == "" {
		err = field.Refuse("", "That token has been made, and cannot be shown again. If you did not copy it, revoke it and make another.")
	}
	return secret, err
}

func (w *work) makeToken(owner access.User, asked NewToken) (access.Token, error) {
	days := min(max(asked.Days, 0), 10*access.MaxTokenDays) // more would overflow, and these are refused all the same
	token := access.APIToken{
		Owner:     owner,
		Name:      asked.Name,
		Role:      asked.Role,
		MadeAt:    w.At,
		ExpiresAt: w.At.Add(time.Duration(days) * 24 * time.Hour),
	}
	if ps := token.Problems(); len(ps) > 0 {
		return "", ps
	}
	others, err := w.Tokens(owner.ID)
	if err != nil {
		return "", fmt.Errorf("listing the owner's tokens: %w", err)
	}
	working := slices.DeleteFunc(others, func(t access.APIToken) bool { return t.WhyInvalid(w.At) != "" })
	if len(working) >= access.MaxTokensPerUser {
		return "", field.Refuse("", "%s has %d tokens, which is the limit. Revoke one first.", owner.Name, access.MaxTokensPerUser)
	}
	secret := tokenPrefix + access.NewToken()
	if err := w.AddToken(&token, secret); err != nil {
		return "", fmt.Errorf("storing the token: %w", err)
	}
	entry := w.log("token.made", "Made API token %d", token.ID)
	entry.User = owner.ID
	entry.Private = []trail.Change{{Field: "Name", After: token.Name}}
	entry.Changes = []trail.Change{
		{Field: "Role", After: prose.Words(token.Role)},
		{Field: "Expires", After: w.Settings.DateOf(token.ExpiresAt).String()},
	}
	return secret, nil
}

// Tokens lists the actor's own, or everyone's for those who may see users.
func (a *App) Tokens(ctx context.Context, actor Actor) ([]access.APIToken, error) {
	return view(ctx, a, actor, access.SignedIn, func(w *work) ([]access.APIToken, error) {
		if actor.Can(access.ReadUsers) {
			return w.Tokens(0)
		}
		return w.Tokens(actor.ID)
	})
}

// RevokeToken ends one of the actor's own, or anyone's for an administrator.
func (a *App) RevokeToken(ctx context.Context, actor Actor, id int64) error {
	return a.change(ctx, actor, access.SignedIn, func(w *work) error {
		tokens, err := w.Tokens(0)
		if err != nil {
			return fmt.Errorf("listing the tokens: %w", err)
		}
		i := slices.IndexFunc(tokens, func(t access.APIToken) bool { return t.ID == id && t.RevocableBy(&actor.User) })
		if i < 0 {
			return ErrNotFound
		}
		if tokens[i].RevokedAt != nil {
			return nil
		}
		w.log("token.revoked", "Revoked API token %d", id).User = tokens[i].Owner.ID
		return w.RevokeToken(id, w.At)
	})
}

// BadToken says why a token is refused.
type BadToken string

func (b BadToken) Error() string { return fmt.Sprintf("the token is %s", string(b)) }

// ActorOfToken gives a token's owner, with the token's role and no other, and the circumstances of the request.
func (a *App) ActorOfToken(ctx context.Context, secret access.Token) (actor Actor, act desk.Act, err error) {
	var token access.APIToken
	err = a.touch(ctx, func(w *work) (err error) {
		act = w.Act
		token, err = w.UseToken(secret, w.At)
		return err
	})
	if errors.Is(err, ErrNotFound) {
		return actor, act, BadToken("not known")
	}
	if err != nil {
		return actor, act, err
	}
	if why := token.WhyInvalid(act.At); why != "" {
		return actor, act, BadToken(why)
	}
	actor = Actor{User: token.Owner, Token: &token}
	actor.Roles = []access.Role{token.Role}
	act.By = actor.Person
	return actor, act, nil
}
