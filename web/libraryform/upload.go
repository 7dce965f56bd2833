package libraryform

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/web/form"
)

// FirstEffective is a first version's default date: early enough for the applications that are already open.
func FirstEffective(today civil.Date) civil.Date {
	return civil.On(today.Time().Year()-1, time.January, 1)
}

// Effective adds the date from which a version applies.
func Effective(g *form.Group, effective *civil.Date) *form.Field {
	return g.Date("effective", "In effect from", effective).Help("It prices applications dated from then. It may be in the past.")
}

// FoundTable is one table of an upload. A file that could not be read at all is one such, with only a Fault.
type FoundTable struct {
	*ratetable.Table
	FileName string
	// File counts from 0 within the upload.
	File int
	// Alone is set when the file has no other table.
	Alone bool
}

// Title is the table's name, or its file's where that says more.
func (t FoundTable) Title() string {
	if t.Name == "" || t.Alone && library.IsGenericName(t.Name) {
		return strings.TrimSuffix(t.FileName, path.Ext(t.FileName))
	}
	return t.Name
}

// Trouble is what stops the table from being saved, or nil.
func (t FoundTable) Trouble() error {
	if t.Fault == nil && t.Doubt != nil {
		return t.Doubt
	}
	return t.Fault
}

// Upload is the form that asks what each table of an upload is for.
type Upload struct {
	Form *form.Form
	Rows []UploadRow
	// Common has the fields that are about all of the tables.
	Common []*form.Group
	// Update is what the answers come to. It is whole only when the form has come back with no problem.
	Update library.RateUpdate

	from    *library.Version
	targets []library.Target
	uses    []form.Option
}

// BindUpload describes the form. From is the table or treaty on whose page the upload began, or nil.
func BindUpload(f *form.Form, versions *library.AllVersions, from *library.Version, found []FoundTable) *Upload {
	u := &Upload{Form: f, from: from, Update: library.RateUpdate{From: from}}
	var related int
	u.targets, related = versions.Targets(from, f.Act.Today())
	u.uses = u.useOptions()
	uploads := make([]library.Uploaded, len(found))
	for i, table := range found {
		uploads[i] = library.Uploaded{FileName: table.FileName, Description: table.Description}
		uploads[i].Name = table.Title()
		if table.Hidden || table.Fault != nil {
			uploads[i] = library.Uploaded{}
		}
	}
	suggestions := library.Suggest(uploads, from, u.targets, related)
	for i, table := range found {
		u.Rows = append(u.Rows, u.bindRow(i, len(found), table, suggestions[i]))
	}
	common := u.bindCommonMeaning()
	for i := range u.Rows {
		u.describe(i, common)
	}
	u.bindDate()
	return u
}

// Replaces says whether any table takes the place of one in the library.
func (u *Upload) Replaces() bool {
	return slices.ContainsFunc(u.Rows, func(row UploadRow) bool { return row.target != nil })
}

// suggestedDate is never in the past where rates might be replaced, unless a draft already has that date.
func (u *Upload) suggestedDate() civil.Date {
	today := u.Form.Act.Today()
	for _, row := range u.Rows {
		if row.target != nil && row.target.Status == library.Draft {
			return row.target.Effective
		}
	}
	switch {
	case u.from != nil && u.from.Status == library.Draft:
		return u.from.Effective
	case u.from != nil || u.Replaces():
		return today
	case len(u.targets) == 0:
		return FirstEffective(today)
	}
	return 0
}

func (u *Upload) bindDate() {
	g := u.Form.Group("", "")
	u.Common = append(u.Common, g)
	first := FirstEffective(u.Form.Act.Today())
	date := u.suggestedDate()
	dateField := Effective(g, &date).Like("")
	if dateField.Value == "" && !u.Replaces() {
		dateField.Help(fmt.Sprintf("Needed for rates that replace others. If blank, new tables start on %s.", first))
	}
	dateField.Check(date != 0 || !u.Replaces(), "is required for rates that replace others: the first application date that they price")
	u.Update.Effective = cmp.Or(date, first)

	u.confirmUnits(g)
}

// confirmUnits stops rates of an unlikely size until the user says that they are meant.
func (u *Upload) confirmUnits(g *form.Group) {
	var cautions []string
	for _, row := range u.Rows {
		if row.Saved == nil {
			continue
		}
		for _, caution := range row.Saved.UnitCautions() {
			cautions = append(cautions, row.Title()+": "+caution)
		}
	}
	if len(cautions) > 0 {
		var meant bool
		tick := g.Check("unit_meant", "That unit is meant", &meant).Wide().Help(strings.Join(cautions, " "))
		tick.Check(meant, "must be ticked, or the unit changed")
	}
}

// Cautions lists what the user should weigh about the choices themselves.
func (u *Upload) Cautions(versions *library.AllVersions) []string {
	var cautions, left []string
	for _, row := range u.Rows {
		switch {
		case row.Saved == nil:
			left = append(left, "“"+row.Title()+"”")
		case row.target != nil && library.ForOtherLives(row.Title(), row.target.Name):
			const other = "“%s” would replace “%s”, but their names give a different sex or class."
			cautions = append(cautions, fmt.Sprintf(other, row.Title(), row.target.Name))
		case row.target != nil:
			if caution := versions.WiderUse(row.Title(), row.target, u.Update); caution != "" {
				cautions = append(cautions, caution)
			}
		}
	}
	if len(left) > mostWanted {
		cautions = append(cautions, fmt.Sprintf("%d tables of the upload are left out.", len(left)))
	} else if len(left) > 0 {
		cautions = append(cautions, "Left out of the upload: "+strings.Join(left, ", ")+".")
	}
	return cautions
}

// Reading adds the choices of how a file is read, under a prefix that tells an upload's files apart.
func Reading(f *form.Form, prefix string, choices *ratetable.Choices) {
	g := f.Group("", "")
	asHeaded := form.None("As headed")
	g.Text(prefix+"sheet", "Sheet", &choices.Sheet).Like("All")
	g.Text(prefix+"range", "Cells", &choices.Range).Like("All, or like B4:F80")
	form.Pick(g, prefix+"rows", "The first column holds", &choices.Rows,
		asHeaded, form.Opt(ratetable.AgesDown, "Ages"), form.Opt(ratetable.YearsDown, "Policy years"))
	form.Pick(g, prefix+"select_age", "Select rates are by", &choices.SelectAge,
		asHeaded, form.Opt(ratetable.ByIssueAge, "Issue age"), form.Opt(ratetable.ByAttainedAge, "Attained age"))
	form.Pick(g, prefix+"ultimate_age", "Ultimate rates are by", &choices.UltimateAge,
		asHeaded, form.Opt(ratetable.AsKeyed, "Attained age"), form.Opt(ratetable.AfterSelect, "Issue age"))
	form.Pick(g, prefix+"decimal", "Decimal mark", &choices.Decimal,
		form.None("As found"), form.Opt(ratetable.DecimalPoint, "Point"), form.Opt(ratetable.DecimalComma, "Comma"))
}
