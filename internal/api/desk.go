package api

import (
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
)

// Me is who a token acts as.
type Me struct {
	User      Person      `json:"user"`
	Role      access.Role `json:"role"`
	ExpiresAt time.Time   `json:"expires_at"`
	Company   string      `json:"company"`
	TimeZone  string      `json:"time_zone"`
	Today     civil.Date  `json:"today"`
}

// MeOf describes a token.
func MeOf(token *access.APIToken, act desk.Act) Me {
	return Me{
		User:      personOf(token.Owner.Person),
		Role:      token.Role,
		ExpiresAt: token.ExpiresAt.UTC(),
		Company:   act.Settings.Company,
		TimeZone:  act.Settings.TimeZone,
		Today:     act.Today(),
	}
}
