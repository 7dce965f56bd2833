package app

import (
	"cmp"
	"fmt"

	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/trail"
)

// claim is what one entry says that something is.
type claim struct {
	seq   int64
	facts string
}

// testimony is the last that the trail says of each thing, by the thing's name.
type testimony struct {
	cases, others map[string]claim
	// unsealed has, for each life, the first entry whose private text is gone with no erasure on record yet.
	unsealed map[int64]claim
}

func newTestimony() *testimony {
	return &testimony{cases: map[string]claim{}, others: map[string]claim{}, unsealed: map[int64]claim{}}
}

func versionName(v library.Ref) string {
	return fmt.Sprintf("version %d of %s %s", v.Number, v.Kind, v.Key)
}

func versionFacts(v library.Dated) string { return v.Hash + v.Effective.ISO() }

func (t *testimony) hear(e *trail.Entry, link *db.StoredLink) error {
	if _, noted := t.unsealed[e.Life]; e.Seal != "" && link.Text == nil && !noted {
		t.unsealed[e.Life] = claim{seq: e.Seq}
	}
	if last := t.cases[e.Case]; e.Found != "" && e.Found != last.facts {
		return differs(claim{seq: e.Seq}, "case %s was changed outside the desk between entries %d and %d", e.Case, last.seq, e.Seq)
	}
	switch {
	case e.Case != "" && e.Facts != "":
		t.cases[e.Case] = claim{e.Seq, e.Facts}
	case e.Kind == kindErased:
		delete(t.unsealed, e.Life)
	case e.Kind == "library.approved":
		var v library.Dated
		if err := strictjson.Decode(e.Record, &v); err != nil {
			return &trail.Damage{Seq: e.Seq, Cause: "its record cannot be read"}
		}
		t.others[versionName(v.Ref)] = claim{e.Seq, versionFacts(v)}
	case e.Facts != "":
		t.others[e.Item] = claim{e.Seq, e.Facts}
	}
	return nil
}

// check takes one live thing off a list of claims.
func check(claims map[string]claim, name, facts string) error {
	said, known := claims[name]
	if delete(claims, name); !known {
		return differs(claim{}, "%s is not in the trail", name)
	} else if said.facts != facts {
		return differs(said, "%s is not as this entry left it", name)
	}
	return nil
}

func (t *testimony) compare(w *work) error {
	if len(t.unsealed) > 0 {
		_, first := firstOf(t.unsealed)
		return &trail.Damage{Seq: first.seq, Cause: "its private text is gone, and no erasure is on record"}
	}
	for after := int64(0); ; {
		cases, err := w.CasesAfter(after, casesAtOnce)
		if err != nil {
			return err
		} else if len(cases) == 0 {
			break
		}
		for _, c := range cases {
			if err := check(t.cases, string(c.Ref), c.StateHash()); err != nil {
				return err
			}
			after = c.ID
		}
	}
	if err := t.compareOthers(w); err != nil {
		return err
	}
	for _, left := range []map[string]claim{t.cases, t.others} {
		if len(left) > 0 {
			name, said := firstOf(left)
			return differs(said, "%s is gone", name)
		}
	}
	if name, err := w.Unsound(); err != nil || name != "" {
		return cmp.Or(err, differs(claim{}, "%s has been altered", name))
	}
	return nil
}

func (t *testimony) compareOthers(w *work) error {
	versions, err := w.ApprovedVersions()
	for i := 0; i < len(versions) && err == nil; i++ {
		err = check(t.others, versionName(versions[i].Ref), versionFacts(versions[i]))
	}
	if err != nil {
		return err
	}
	users, err := w.Users()
	for i := 0; i < len(users) && err == nil; i++ {
		err = check(t.others, userItem(users[i].ID), users[i].Facts())
	}
	if err != nil {
		return err
	}
	studies, err := w.StudyHashes()
	for i := 0; i < len(studies) && err == nil; i++ {
		err = check(t.others, studyItem(studies[i].ID), studies[i].Hash)
	}
	if err != nil {
		return err
	}
	months, err := w.Months()
	for i := 0; i < len(months) && err == nil; i++ {
		if months[i].ClosedAt != nil {
			err = check(t.others, monthItem(months[i].Month), months[i].Hash)
		}
	}
	if w.Settings.Revision > 0 && err == nil {
		err = check(t.others, settingsItem, w.Settings.Facts())
	}
	return err
}

const settingsItem = "settings"

func studyItem(id int64) string { return fmt.Sprint("study/", id) }

func userItem(id int64) string { return fmt.Sprint("user/", id) }
