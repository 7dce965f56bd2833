package server

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/web/form"
)

func personOptions(none string, people []access.Person) []form.Option {
	options := []form.Option{form.None(none)}
	for _, person := range people {
		options = append(options, form.Opt(fmt.Sprint(person.ID), person.Name))
	}
	return options
}

func versionOptions(none string, versions []*library.Version) []form.Option {
	options := []form.Option{form.None(none)}
	for _, v := range versions {
		options = append(options, form.Opt(v.Key, v.Name))
	}
	return options
}

func reinsurerOptions(reinsurers []library.Reinsurer) (options []form.Option) {
	for _, reinsurer := range reinsurers {
		options = append(options, form.Opt(reinsurer.Key, reinsurer.Name))
	}
	return options
}

func anyReinsurerOptions(reinsurers []library.Reinsurer) []form.Option {
	return append([]form.Option{form.None("Any")}, reinsurerOptions(reinsurers)...)
}

func methodOptions(none string) []form.Option {
	return form.Codes(none, placement.Compromise, placement.Aggressive, placement.Conservative)
}

func roleOptions(roles []access.Role) []form.Option {
	options := make([]form.Option, len(roles))
	for i, role := range roles {
		options[i] = form.Option{Value: string(role), Label: prose.Words(role), Hint: role.Purpose()}
	}
	return options
}
