package db

import "github.com/facdesk/facdesk/internal/desk"

// ReviewQueue gives a page of the decisions whose review stands some ways, and how many there are. A flag may be empty.
func (t *Tx) ReviewQueue(
	steps []desk.ReviewStep, flag desk.Flag, newestFirst bool, skip, limit int,
) (page []desk.ForReview, total int, err error) {
	const names = `concat_ws(' and ', l.name, (SELECT name FROM lives WHERE id = second_life_id))`
	fields := selecting(func(r *desk.ForReview) row {
		return row{
			{"ref", &r.Ref}, {names, &r.Life}, {"number", &r.Number}, {"flags", &r.Flags}, {"u.id", &r.DecidedBy.ID},
			{"u.name", &r.DecidedBy.Name}, {"decided_at", &r.DecidedAt}, {"review", &r.Status}, {"total", &total},
		}
	})
	order := `review = 'answered' DESC, decided_at`
	if newestFirst {
		order = `decided_at DESC, ` + order
	}
	matching := `SELECT case_id, number, flags, decided_by, decided_at, review, count(*) OVER () AS total FROM decisions
		WHERE review = ANY ($1) AND review <> '' AND ($2 = '' OR $2 = ANY (flags)) ORDER BY ` + order + ` OFFSET $3 LIMIT $4`
	page, err = many(t, fields.into, `SELECT `+fields.list+` FROM (`+matching+`) AS page
		JOIN cases c ON c.id = case_id JOIN lives l ON l.id = life_id JOIN users u ON u.id = decided_by ORDER BY `+order,
		planAfresh, steps, flag, skip, limit)
	return page, total, err
}
