package api

import "github.com/facdesk/facdesk/internal/access"

// Leaver names a user to disable.
type Leaver struct {
	Email string `json:"email"`
}

// Account is a user, and whether they are shut out.
type Account struct {
	User     Person `json:"user"`
	Email    string `json:"email"`
	Disabled bool   `json:"disabled"`
}

// AccountOf describes a user.
func AccountOf(user access.User) Account {
	return Account{User: personOf(user.Person), Email: user.Email, Disabled: user.Disabled}
}
