package db

import "github.com/facdesk/facdesk/internal/desk"

// ReviewQueue gives a page of the decisions whose review stands some ways, and how many there are. A flag may be empty.
func (t *Tx) ReviewQueue(standings []desk.ReviewStep, flag desk.Flag, newestFirst bool, skip, limit int) (page []desk.ForReview, total int, err error) {
	page, err = many(t, func(r *desk.ForReview) []any {
		return []any{&r.Ref, &r.Life, &r.Number, &r.Flags, &r.DecidedBy.ID, &r.DecidedBy.Name, &r.DecidedAt, &r.Standing, &total}
	}, `SELECT ref, l.name, number, flags, u.id, u.name, decided_at, review, count(*) OVER ()
		FROM decisions JOIN cases c ON c.id = case_id JOIN lives l ON l.id = life_id JOIN users u ON u.id = decided_by
		WHERE review = ANY ($1) AND review <> '' AND ($2 = '' OR $2 = ANY (flags))
		ORDER BY CASE WHEN $3 THEN decided_at END DESC, review = 'answered' DESC, decided_at OFFSET $4 LIMIT $5`, standings, flag, newestFirst, skip, limit)
	return page, total, err
}
