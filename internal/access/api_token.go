package access

import (
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/field"
)

// APIToken lets a program act as its owner, in one of the owner's roles.
type APIToken struct {
	ID                int64
	Owner             User
	Name              string
	Role              Role
	MadeAt, ExpiresAt time.Time
	UsedAt, RevokedAt *time.Time
}

// Limits on tokens.
const (
	MaxTokenDays     = 366
	MaxTokensPerUser = 20
)

// TokenRoles lists the roles that a user's token may carry. Only a program's may be an administrator's, whose one
// call disables a leaver: the system that reports leavers must not stop when the person who set it up leaves.
func (u *User) TokenRoles() []Role {
	roles := slices.DeleteFunc(slices.Clone(u.Roles), func(role Role) bool { return u.Disabled || role == Administrator && !u.Program })
	if u.Backs(InboxOnly) {
		roles = append(roles, InboxOnly)
	}
	return roles
}

// Backs says whether the user holds the role that a token's role comes from.
func (u *User) Backs(role Role) bool { return u.Has(role) || role == InboxOnly && u.Has(Underwriter) }

// Problems lists what is wrong with a new token.
func (t APIToken) Problems() field.Problems {
	var ps field.Problems
	ps.RequiredText("name", t.Name, 100)
	if roles := t.Owner.TokenRoles(); len(roles) == 0 {
		ps.Add("", "%s has no role that the API serves.", t.Owner.Name)
	} else {
		field.OneOf(&ps, "role", t.Role, roles...)
	}
	ps.Within("days", t.ExpiresAt.Sub(t.MadeAt).Hours()/24, 1, MaxTokenDays)
	return ps
}

// RevocableBy says whether a user may end the token.
func (t APIToken) RevocableBy(user *User) bool { return t.Owner.ID == user.ID || user.Can(Administer) }

// WhyInvalid says why the token does not work, or is empty while it does.
func (t APIToken) WhyInvalid(now time.Time) string {
	switch {
	case t.RevokedAt != nil:
		return "revoked"
	case !now.Before(t.ExpiresAt):
		return "expired"
	case !t.Owner.Backs(t.Role):
		return "no longer backed by its owner's role"
	}
	return ""
}
