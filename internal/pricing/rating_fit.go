package pricing

import (
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/prose"
)

// RatingProblems lists what is wrong with a rating that is offered or issued on the basis.
func (b *Basis) RatingProblems(r Rating) field.Problems {
	return b.fitProblems(r, Classes.ratingProblems)
}

// ActualProblems lists what is wrong with the actual rating, whose class the basis itself holds.
func (b *Basis) ActualProblems(r Rating) field.Problems {
	return b.fitProblems(r, func(_ Classes, life Rating) field.Problems {
		var ps field.Problems
		if life.Class != "" {
			ps.Add("class", "must be left out of the actual rating: the basis itself holds the actual class")
		}
		return ps
	})
}

func (b *Basis) fitProblems(r Rating, classProblems func(Classes, Rating) field.Problems) field.Problems {
	ps := r.Problems()
	switch {
	case b.SecondLife != nil && r.Second == nil:
		return field.Problems{{Field: "second", Message: "is required: the policy covers two lives, and each needs a rating"}}
	case b.SecondLife == nil && r.Second != nil:
		ps.Add("second", "is given, but the policy covers one life")
	case len(ps) == 0:
		ps = classProblems(b.Classes, r.Life(0))
		if r.Second != nil {
			ps.Nest("second", classProblems(b.SecondLife.Classes, *r.Second))
		}
	}
	return ps
}

func (cs Classes) ratingProblems(life Rating) field.Problems {
	var ps field.Problems
	switch {
	case life.Class == "" && (len(cs) == 0 || life.Uninsurable):
	case len(cs) == 0:
		ps.Add("class", "is %q, but the basis lists no classes", life.Class)
	case life.Class == "":
		ps.Add("class", "is required: the classes are %s", cs.list())
	case cs.Find(life.Class) == nil:
		ps.Add("class", "is %q, but the classes are %s", life.Class, cs.list())
	case cs.Next(life.Class) != "" && !life.Uninsurable && life.Percent != StandardPercent:
		ps.Add("percent", "must be 100 in the class %s; a table rating is on %s", life.Class, cs.Last(life.Class))
	}
	return ps
}

func (cs Classes) list() string {
	names := make([]string, len(cs))
	for i := range cs {
		names[i] = string(cs[i].Class)
	}
	return prose.Join(names)
}
