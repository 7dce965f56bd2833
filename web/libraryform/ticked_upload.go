package libraryform

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/web/form"
)

// IsTickedUpload tells the preview form of v1.0.0, which scripts may still post. It ticks the tables to save, and
// matches them to the library's by name.
func IsTickedUpload(posted url.Values) bool {
	for name := range posted {
		if name == "new_versions" || strings.HasPrefix(name, "table[") && strings.HasSuffix(name, "].save") {
			return true
		}
	}
	return posted != nil && !posted.Has("table[0].use")
}

type tickedUpload struct {
	form        *form.Form
	versions    *library.AllVersions
	from        *library.Version
	common      ratetable.Description
	effective   civil.Date
	newVersions bool
}

// BindTickedUpload reads that form for one file's tables, and gives the drafts that it asks for.
func BindTickedUpload(f *form.Form, versions *library.AllVersions, from *library.Version, found []FoundTable) []library.Proposal {
	u := &tickedUpload{form: f, versions: versions, from: from}
	g := f.Group("Confirm what the figures mean", "")
	fields := meaning(g, "", "Choose", &u.common)
	fields.content.Required()
	fields.unit.Required()
	g.Text("source", "Source", &u.common.Source).Wide()
	Effective(g, &u.effective).Required()
	names := f.Group("Save as", "")
	names.Check("new_versions", "A table with the name of one in the library is a new version of it", &u.newVersions).Wide()

	var proposals []library.Proposal
	var cautions []string
	for i, table := range found {
		at := field.At("table", i)
		wanted := true
		if len(found) > 1 {
			names.Check(at+".save", fmt.Sprintf("Save table %d", i+1), &wanted).Wide()
		}
		saved := &library.Table{Description: u.meaningOf(table, found), Rates: table.Rates}
		name := names.Text(at+".name", fmt.Sprintf("Name of table %d", i+1), &saved.Name).Wide()
		if !wanted {
			continue
		}
		if trouble := table.Trouble(); trouble != nil {
			name.Refuse("cannot be saved: %v", trouble)
			continue
		}
		draft := field.At("draft", len(proposals)) + "."
		f.Alias(draft+"name", name.Name)
		f.Alias(draft+"rates", name.Name)
		f.Alias(draft, "")
		proposals = append(proposals, u.propose(saved, name.Required()))
		cautions = append(cautions, saved.UnitCautions()...)
	}
	if len(cautions) > 0 {
		var meant bool
		tick := g.Check("unit_meant", "That unit is meant", &meant).Wide()
		tick.Check(meant, "must be ticked, or the unit changed. "+cautions[0])
	}
	u.refuseUnknownTicks(len(found))
	if len(proposals) == 0 && len(f.Problems) == 0 {
		f.Problems.Add("", "Tick at least one table.")
	}
	return proposals
}

// meaningOf lets a table keep its own unit and age basis where the file's tables differ, since the form has one of each.
func (u *tickedUpload) meaningOf(table FoundTable, all []FoundTable) ratetable.Description {
	d := u.common
	if slices.ContainsFunc(all, func(other FoundTable) bool { return other.AgeBasis != table.AgeBasis }) {
		d.AgeBasis = cmp.Or(table.AgeBasis, d.AgeBasis)
	}
	if slices.ContainsFunc(all, func(other FoundTable) bool { return other.Unit != table.Unit }) {
		d.Unit = cmp.Or(table.Unit, d.Unit)
	}
	return d
}

func (u *tickedUpload) propose(table *library.Table, name *form.Field) library.Proposal {
	proposal := library.Proposal{Entry: library.Entry{Effective: u.effective, Item: table}}
	if !u.newVersions {
		return proposal
	}
	if u.from != nil && u.from.Kind == library.KindTable && u.from.Status == library.Draft && u.from.Name == table.Name {
		proposal.Key = u.from.Key
		proposal.Draft = u.from.ID
		return proposal
	}
	for _, current := range u.versions.Current(library.KindTable, u.form.Act.Today()) {
		if current.Name == table.Name {
			proposal.Key = current.Key
			return proposal
		}
	}
	name.Check(u.from == nil, "is not the name of a table in the library, so these new rates would replace nothing. "+
		"Give the name of the table that they replace, or untick new versions to add a table")
	return proposal
}

// refuseUnknownTicks stops a form that counts more tables than the file is now read to have.
func (u *tickedUpload) refuseUnknownTicks(tables int) {
	for i := tables; i < ratetable.MaxTables; i++ {
		if u.form.Sent(field.At("table", i)+".save") != "" {
			u.form.Problems.Add("", "Table %d is ticked, but the file has only %d.", i+1, tables)
			return
		}
	}
}
