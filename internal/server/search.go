package server

import (
	"github.com/facdesk/facdesk/web/templates"
)

// search is by post, since the words may be a name.
func search(r *request) error {
	page := templates.Search{Form: r.form()}
	page.Form.Group("", "").Text("q", "Name or number", &page.Words)
	found, err := r.app.Search(r.ctx, r.actor, page.Words)
	if err := page.Form.Absorb(err); err != nil {
		return err
	}
	if page.Form.Failed() {
		return r.drawFor(page.Form, page.Draw)
	}
	if match := found.Sole(); match != nil {
		return r.goTo(outcome{templates.MatchURL(*match), templates.MatchReceipt(*match)})
	}
	page.Found = *found
	return r.draw(page.Draw)
}
