package api

import (
	"cmp"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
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

// Library is the keys that a new case may use.
type Library struct {
	Products   []Product   `json:"products"`
	Reinsurers []Reinsurer `json:"reinsurers"`
}

// Product is one that is open to new business.
type Product struct {
	Key     library.Key     `json:"key"`
	Name    string          `json:"name"`
	Classes []library.Class `json:"classes"`
}

// Reinsurer is one with a treaty in effect.
type Reinsurer struct {
	Key  library.Key `json:"key"`
	Name string      `json:"name"`
}

// LibraryOf gives those of a date.
func LibraryOf(versions *library.AllVersions, date civil.Date) Library {
	lib := versions.On(date)
	product := func(v *library.Version) Product {
		return Product{Key: v.Key, Name: v.Name, Classes: lib.Product(v.Key).ClassNames()}
	}
	open := desk.Shoppable(lib, "", versions.Reinsurers)
	slices.SortFunc(open, func(a, b library.Reinsurer) int { return cmp.Compare(a.Key, b.Key) })
	reinsurer := func(r library.Reinsurer) Reinsurer { return Reinsurer{Key: r.Key, Name: r.Name} }
	return Library{Products: each(lib.Open(library.KindProduct), product), Reinsurers: each(open, reinsurer)}
}
