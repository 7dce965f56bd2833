package server

import (
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/web/templates"
)

const livesPerPage = 25

// listLives is searched by post, since the words may be a name.
func listLives(r *request) error {
	filter := desk.LifeFilter{Page: pageNumber(r.QueryParam("page")), Size: livesPerPage}
	list := templates.LifeList{Form: r.form(), LifeFilter: filter}
	list.Form.Group("", "").Text("q", "Name, date of birth or policy", &list.Words)
	lives, err := r.app.FindLives(r.ctx, r.actor, list.LifeFilter)
	if err := list.Form.Absorb(err); err != nil {
		return err
	}
	list.Show(lives)
	if list.Words == "" && list.Page == 1 {
		list.Twins, err = r.app.FindLives(r.ctx, r.actor, desk.LifeFilter{WithTwinNumbers: true, Size: livesPerPage})
		if err != nil {
			return err
		}
	}
	return r.drawFor(list.Form, list.Draw)
}
