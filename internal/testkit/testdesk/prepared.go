package testdesk

import (
	"slices"
	"testing"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
)

// Prepared gives a maker of desks, to keep in a package's variable. Fill runs once, on an empty desk. Each test then gets
// a copy of its own, with the same data, people and clock.
func Prepared(fill func(testing.TB, *Desk)) func(testing.TB) *Desk {
	var snapshot testdb.Snapshot
	var original *Desk
	return func(t testing.TB) *Desk {
		t.Helper()
		url := snapshot.URL(t, func(url string) {
			original = EmptyOn(t, url)
			defer original.Close()
			fill(t, original)
		})
		d := EmptyOn(t, url)
		d.passed.Store(original.passed.Load())
		d.Uma = copyOf(original.Uma)
		d.Ulrich = copyOf(original.Ulrich)
		d.Akira = copyOf(original.Akira)
		d.Maria = copyOf(original.Maria)
		d.Audrey = copyOf(original.Audrey)
		d.Anita = copyOf(original.Anita)
		d.Adam = copyOf(original.Adam)
		return d
	}
}

func copyOf(who app.Actor) app.Actor {
	who.Roles = slices.Clone(who.Roles)
	return who
}
