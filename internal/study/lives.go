package study

import (
	"slices"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// lives is one cohort at one age, priced once for each class and band of faces that its cases fall in. It belongs to one goroutine.
type lives struct {
	*market
	cohort   Cohort
	age      int
	priced   []*life
	unpriced []Unpriced
}

// modelCase is false when the life cannot be priced, which is then listed.
func (ls *lives) modelCase(percent float64, face money.Dollars) (modelCase, bool) {
	class := ls.product.ClassAt(ls.cohort.class(), percent)
	// A target premium follows the face, and so does a worksheet with several classes.
	byFace := ls.product.Plan.HasAccount() || ls.product.NextClass(class) != ""
	index := slices.IndexFunc(ls.priced, func(l *life) bool {
		return l.class == class && (l.pricedFace == face || !byFace && ls.bandStart(l.pricedFace) == ls.bandStart(face))
	})
	if index < 0 {
		index = len(ls.priced)
		ls.priced = append(ls.priced, newLife(ls, class, face))
	}
	l := ls.priced[index]
	return modelCase{life: l, actual: ls.rating(percent), face: face}, l.Builder != nil
}

func (ls *lives) leaveOut(what string, reason error) {
	if entry := (Unpriced{What: what, Reason: reason.Error()}); !slices.Contains(ls.unpriced, entry) {
		ls.unpriced = append(ls.unpriced, entry)
	}
}

// versions may name one twice.
func (ls *lives) versions() []library.Ref {
	var used []library.Ref
	for _, l := range ls.priced {
		if l.Builder != nil {
			used = slices.Concat(used, l.Used(), l.usedByClasses)
		}
	}
	return used
}
