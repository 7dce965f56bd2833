package db

import "github.com/facdesk/facdesk/internal/desk"

// ReviewQueue gives a page of the decisions whose review stands some ways, and how many there are. A flag may be empty.
func (t *Tx) ReviewQueue(standings []desk.ReviewStep, flag desk.Flag, newestFirst bool, skip, limit int) (page []desk.ForReview, total int, err error) {
	const order = `CASE WHEN $3 THEN decided_at END DESC, review = 'answered' DESC, decided_at`
	page, err = many(t, func(r *desk.ForReview) []any {
		return []any{&r.Ref, &r.Life, &r.Number, &r.Flags, &r.DecidedBy.ID, &r.DecidedBy.Name, &r.DecidedAt, &r.Standing, &total}
	}, `SELECT ref, l.name, number, flags, u.id, u.name, decided_at, review, total
		FROM (SELECT case_id, number, flags, decided_by, decided_at, review, count(*) OVER () AS total FROM decisions
			WHERE review = ANY ($1) AND review <> '' AND ($2 = '' OR $2 = ANY (flags)) ORDER BY `+order+` OFFSET $4 LIMIT $5) AS page
		JOIN cases c ON c.id = case_id JOIN lives l ON l.id = life_id JOIN users u ON u.id = decided_by ORDER BY `+order, planAfresh, standings, flag, newestFirst, skip, limit)
	return page, total, err
}
