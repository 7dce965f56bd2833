package db

import (
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/typed"
)

const lifeColumns = `l.id, l.name, l.birth, l.sex, coalesce(l.merged_into, 0)`

func intoLife(l *desk.Life) []any { return []any{&l.ID, &l.Name, &l.Birth, &l.Sex, &l.MergedInto} }

// foldedName is the same for Ann Lee and for LEE, ANN.
func foldedName(name string) string {
	return strings.Join(slices.Sorted(slices.Values(strings.Fields(typed.Folded(name)))), " ")
}

// Life loads a life.
func (t *Tx) Life(id int64) (desk.Life, error) {
	return one(t, intoLife, `SELECT `+lifeColumns+` FROM lives l WHERE id = $1`, id)
}

// LockLife locks a life, or the one that it has been merged into. That serialises all work on its cases and retention.
func (t *Tx) LockLife(id int64) (desk.Life, error) {
	life, err := one(t, intoLife, `SELECT `+lifeColumns+` FROM lives l WHERE id = $1 FOR UPDATE`, id)
	if err == nil && life.MergedInto != 0 {
		return t.LockLife(life.MergedInto)
	}
	return life, err
}

// SameLife finds the first life with the same name, birthday and sex.
func (t *Tx) SameLife(life desk.Life) (desk.Life, error) {
	return one(t, intoLife, `SELECT `+lifeColumns+` FROM lives l WHERE folded_name = $1 AND birth = $2 AND sex = $3 ORDER BY id LIMIT 1`,
		foldedName(life.Name), life.Birth, life.Sex)
}

// Namesakes lists the other lives with the same name or the same birthday.
func (t *Tx) Namesakes(life desk.Life) ([]desk.Life, error) {
	return many(t, intoLife, `SELECT `+lifeColumns+` FROM lives l WHERE (folded_name = $1 OR birth = $2) AND id <> $3 AND merged_into IS NULL ORDER BY id`,
		foldedName(life.Name), life.Birth, life.ID)
}

// SaveLife stores a life, and gives a new one its ID.
func (t *Tx) SaveLife(l *desk.Life) (err error) {
	if l.ID == 0 {
		l.ID, err = one(t, sole[int64], `INSERT INTO lives (name, folded_name, birth, sex) VALUES ($1, $2, $3, $4) RETURNING id`, l.Name, foldedName(l.Name), l.Birth, l.Sex)
		return err
	}
	return t.exec(`UPDATE lives SET name = $2, folded_name = $3, birth = $4, sex = $5 WHERE id = $1`, l.ID, l.Name, foldedName(l.Name), l.Birth, l.Sex)
}

// MergeLife points a life at the one that it proved to be, and moves its holdings there.
func (t *Tx) MergeLife(from, into int64) error {
	return t.exec(`WITH moved AS (UPDATE holdings SET life_id = $2 WHERE life_id = $1) UPDATE lives SET merged_into = $2 WHERE id = $1 OR merged_into = $1`, from, into)
}

// CasesOf lists a life's cases.
func (t *Tx) CasesOf(lifeID int64) ([]desk.Ref, error) {
	return many(t, sole[desk.Ref], `SELECT ref FROM cases WHERE life_id = $1 ORDER BY id`, lifeID)
}

// Exposure sums what the insurer has on a life, apart from one case.
func (t *Tx) Exposure(lifeID, exceptCaseID int64) (desk.Exposure, error) {
	return one(t, func(e *desk.Exposure) []any { return []any{&e.Kept, &e.Cover, &e.Claimed} },
		`SELECT coalesce(sum(kept), 0)::bigint, coalesce(sum(face), 0)::bigint,
			EXISTS (SELECT FROM cases WHERE life_id = $1 AND id <> $2 AND state = 'claimed') FROM (
			SELECT held AS kept, face FROM cases WHERE life_id = $1 AND id <> $2 AND (state = ANY ($3) OR state = 'in_force')
			UNION ALL SELECT kept, face FROM holdings WHERE life_id = $1 AND ended IS NULL) AS cover`, lifeID, exceptCaseID, desk.Open)
}

func intoHolding(h *desk.Holding) []any { return []any{&h.ID, &h.Policy, &h.Face, &h.Kept, &h.Ended} }

// Holdings lists a life's other policies.
func (t *Tx) Holdings(lifeID int64) ([]desk.Holding, error) {
	return many(t, intoHolding, `SELECT id, policy, face, kept, ended FROM holdings WHERE life_id = $1 ORDER BY id`, lifeID)
}

// PolicyOwner finds the life that has a policy number, and the case that it came from, if any.
func (t *Tx) PolicyOwner(policy string) (lifeID int64, ref desk.Ref, err error) {
	lifeID, err = one(t, func(id *int64) []any { return []any{id, &ref} },
		`SELECT life_id, ref FROM cases WHERE policy_number = $1 AND policy_number <> '' UNION ALL SELECT life_id, '' FROM holdings WHERE policy = $1`, policy)
	return lifeID, ref, err
}

// SaveHolding stores a holding by its policy number. It gives ErrNotFound if another life has that number.
func (t *Tx) SaveHolding(lifeID int64, h desk.Holding) error {
	_, err := one(t, sole[int64], `INSERT INTO holdings (life_id, policy, face, kept, ended) VALUES ($1, $2, $3, $4, $5)
		ON CONFLICT (policy) DO UPDATE SET face = $3, kept = $4, ended = $5 WHERE holdings.life_id = $1 RETURNING id`, lifeID, h.Policy, h.Face, h.Kept, h.Ended)
	return err
}
