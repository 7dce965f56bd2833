package app

import (
	"context"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
)

// TokenOwners lists whom the actor may make a token for: an administrator's programs, and then the actor.
func (a *App) TokenOwners(ctx context.Context, actor Actor) ([]access.User, error) {
	var owners []access.User
	if actor.Can(access.Administer) {
		users, err := a.Users(ctx, actor)
		if err != nil {
			return nil, fmt.Errorf("listing the programs: %w", err)
		}
		owners = slices.DeleteFunc(users, func(user access.User) bool { return !user.Program })
	}
	owners = append(owners, actor.User)
	return slices.DeleteFunc(owners, func(user access.User) bool { return len(user.TokenRoles()) == 0 }), nil
}
