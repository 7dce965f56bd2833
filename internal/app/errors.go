package app

import (
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/trail"
)

// ErrNotFound means that there is no such thing.
var ErrNotFound = db.ErrNotFound

// ErrKeyReused means that a Request has been seen with other Content.
var ErrKeyReused = db.ErrKeyReused

// Unreachable says whether an error means that the database is down.
func Unreachable(err error) bool { return db.Unreachable(err) }

// Forbidden is the error for an actor without a permission.
type Forbidden access.Permission

func (f Forbidden) Error() string {
	roles := strings.ToLower(access.RoleNames(access.Permission(f).Holders(), ", "))
	if last := strings.LastIndex(roles, ", "); last >= 0 {
		roles = roles[:last] + " or" + roles[last+1:]
	}
	return fmt.Sprintf("You may not %s. That takes the role of %s.", string(f), roles)
}

// Stale is the error for a change made on an old page. Since is what has happened in the meantime.
type Stale struct {
	Since []trail.Event
	// Remedy, if set, is what a program should do in place of getting the case again.
	Remedy string
}

func (*Stale) Error() string { return "This has changed since you opened the page." }
