package library

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/field"
)

// Reinsurer is a company that cases are shopped to. Its treaty has versions; its name and contacts do not.
type Reinsurer struct {
	Key      Key       `json:"key"`
	Name     string    `json:"name"`
	Contacts []Contact `json:"contact,omitempty"`
}

// Contact is a person or a desk at a reinsurer.
type Contact struct {
	Name  string `json:"name"`
	Email string `json:"email,omitzero"`
	Phone string `json:"phone,omitzero"`
}

// FindReinsurer finds one by its key, or gives nil.
func FindReinsurer(all []Reinsurer, key Key) *Reinsurer {
	if i := slices.IndexFunc(all, func(r Reinsurer) bool { return r.Key == key }); i >= 0 {
		return &all[i]
	}
	return nil
}

// Fingerprint changes whenever the name or a contact does.
func (r *Reinsurer) Fingerprint() string {
	return checksum.SHA256(fmt.Appendf(nil, "%q %q", r.Name, r.Contacts))
}

// Problems lists what is wrong with the reinsurer.
func (r *Reinsurer) Problems() field.Problems {
	var ps field.Problems
	ps.RequiredText("name", r.Name, 100)
	if r.Name != "" {
		CheckKey(&ps, "key", r.Key)
	}
	ps.Count("contact", len(r.Contacts), 0, 50)
	for i, contact := range r.Contacts {
		var inner field.Problems
		inner.RequiredText("name", contact.Name, 200)
		inner.Text("phone", contact.Phone, 50)
		if contact.Email != "" {
			field.CheckEmail(&inner, "email", contact.Email)
		}
		ps.NestAt("contact", i, inner)
	}
	return ps
}
