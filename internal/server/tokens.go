package server

import (
	"fmt"
	"slices"

	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

func listTokens(r *request) error {
	tokens, err := r.app.Tokens(r.ctx, r.actor)
	if err != nil {
		return err
	}
	var rows []templates.TokenRow
	for _, token := range tokens {
		ended := token.RevokedAt != nil || !r.page.At.Before(token.ExpiresAt)
		rows = append(rows, templates.TokenRow{
			APIToken:  token,
			Invalid:   token.WhyInvalid(r.page.At),
			Revocable: !ended && token.RevocableBy(&r.actor.User),
		})
	}
	return r.draw(func(p templates.Page) templ.Component { return templates.Tokens(p, rows) })
}

// tokenRoleOptions offers each owner in each of its roles. It chooses the wanted owner's first, or an only owner's only role.
func tokenRoleOptions(owners []access.User, wantedOwner int64) (options []form.Option, chosen string) {
	for _, owner := range owners {
		for _, option := range roleOptions(owner.TokenRoles()) {
			if option.Value == string(access.Administrator) {
				option.Hint = "Disables leavers, and nothing else"
			}
			option.Value = fmt.Sprint(owner.ID, " ", option.Value)
			option.Label = owner.Name + ": " + option.Label
			options = append(options, option)
			if chosen == "" && owner.ID == wantedOwner {
				chosen = option.Value
			}
		}
	}
	if len(options) == 1 || len(owners) == 1 && slices.Equal(owners[0].Roles, []access.Role{access.Underwriter}) {
		chosen = options[0].Value
	}
	return options, chosen
}

func newToken(r *request) error {
	owners, err := r.app.TokenOwners(r.ctx, r.actor)
	if err != nil {
		return err
	}
	f := r.form()
	page := templates.FormPage{Title: "New API token", Back: templates.ToTokens, Width: templates.Narrow, Form: f, Button: "Make the token"}
	if len(owners) == 0 {
		page.Button = ""
		page.Above = templates.NoTokenOwner()
		return r.draw(page.Draw)
	}
	options, actsAs := tokenRoleOptions(owners, number(r.QueryParam("for")))
	asked := app.NewToken{Days: 90}
	g := f.Group("", "")
	g.Text("name", "What it is for", &asked.Name).Required().Like("Policy system")
	g.Whole("days", "Days until it expires", &asked.Days).Required().Help(fmt.Sprintf("At most %d.", access.MaxTokenDays))
	form.Pick(g, "role", "Role", &actsAs, options...).As(form.Radios).Wide().Required()
	_, _ = fmt.Sscan(actsAs, &asked.Owner, &asked.Role) // the form has checked it
	var secret access.Token
	done, err := r.submit(f, func() (err error) {
		secret, err = r.app.MakeToken(r.ctx, r.actor, asked)
		return err
	})
	if err != nil {
		return err
	}
	if !done {
		return r.drawFor(f, page.Draw)
	}
	return r.draw(func(p templates.Page) templ.Component { return templates.TokenMade(p, string(secret), r.site()) })
}

func revokeToken(r *request) error {
	tokens, err := r.app.Tokens(r.ctx, r.actor)
	if err != nil {
		return err
	}
	id := number(r.Param("id"))
	i := slices.IndexFunc(tokens, func(t access.APIToken) bool { return t.ID == id && t.RevocableBy(&r.actor.User) })
	if i < 0 {
		return app.ErrNotFound
	}
	page := templates.FormPage{
		Title:  "Revoke a token",
		Lead:   tokens[i].Name + " · " + tokens[i].Owner.Name,
		Back:   templates.ToTokens,
		Width:  templates.Narrow,
		Form:   r.form(),
		Button: "Revoke it",
		Above:  templates.Say(templates.Warn, "Any program that uses it stops working at once. This cannot be undone."),
	}
	return r.runStep(page, "The token is revoked.", func() error { return r.app.RevokeToken(r.ctx, r.actor, tokens[i].ID) })
}
