package server

import (
	"fmt"
	"maps"
	"math"
	"net/url"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

const onDateField = "on"

// treatyOnDate finds the approved version that prices an application of the date in the address, if there is such a date.
func treatyOnDate(r *request, versions *library.AllVersions, v *library.Version) *templates.TreatyOnDate {
	var asked url.Values
	if text := r.QueryParam(onDateField); text != "" {
		asked = url.Values{onDateField: {text}}
	}
	onDate := &templates.TreatyOnDate{Form: form.New(r.page.Act, asked)}
	onDate.Form.Group("", "").Date(onDateField, "Terms in effect on", &onDate.Date)
	if approved := versions.Of(v.Kind, v.Key).Approved(); len(approved) > 0 {
		onDate.First = approved[0].Effective
	}
	if onDate.Date == 0 {
		return onDate
	}
	lib := versions.On(onDate.Date)
	onDate.InEffect = lib.Find(v.Kind, v.Key)
	if onDate.InEffect == nil {
		return onDate
	}
	for _, key := range library.TablesOf(onDate.InEffect.Item) {
		if table := lib.Find(library.KindTable, key); table != nil {
			onDate.Tables = append(onDate.Tables, table)
		}
	}
	return onDate
}

// treatyTrialForm keeps the date when another life is tried. The date alone does not send the form.
func treatyTrialForm(r *request, onDate *templates.TreatyOnDate) *form.Form {
	sent := maps.Clone(r.QueryParams())
	sent.Del(onDateField)
	if len(sent) == 0 {
		sent = nil
	}
	f := form.New(r.page.Act, sent)
	if onDate.InEffect != nil {
		f.Carry(onDateField, onDate.Date.ISO())
	}
	return f
}

// amendedLater says where a version's cessions have been moved to the terms of a later one.
func amendedLater(versions *library.AllVersions, v *library.Version) []string {
	if v.Status != library.Approved {
		return nil
	}
	later := versions.Amended(versions.On(v.Effective).With(v), v.Key, math.MaxInt32).Find(v.Kind, v.Key)
	if later.ID == v.ID {
		return nil
	}
	const note = "Version %d applies to business in force from %s, so cessions accepted on this version follow it from then."
	return []string{fmt.Sprintf(note, later.Number, later.Effective)}
}
