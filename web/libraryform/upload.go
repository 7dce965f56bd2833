package libraryform

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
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

// UploadRow is one table's part of the form.
type UploadRow struct {
	FoundTable
	Use *form.Field
	// Details has the name and the meaning. It is nil for a table that cannot be saved.
	Details *form.Group
	// Saved is the table as it would be saved, or nil if it is left out or has no use yet.
	Saved *library.Table
	// Inherited names what the file did not say and the replaced table did.
	Inherited []string

	target  *library.Target
	own     ratetable.Description
	fields  meaningFields
	name    *form.Field
	isSaved bool
}

// The uses that are not a target.
const (
	asNewTable = "new"
	leftOut    = "none"
)

// mostWanted is the most tables that a file can have and still be taken to be wanted whole.
const mostWanted = 20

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

func targetValue(target *library.Target) string {
	if target.TreatyAlone {
		return fmt.Sprint(target.ID, "-alone")
	}
	return fmt.Sprint(target.ID)
}

func (u *Upload) useOptions() []form.Option {
	var options []form.Option
	for i, target := range u.targets {
		label := "Replaces " + target.Name
		sharedWithOthers := slices.ContainsFunc(u.targets, func(other library.Target) bool {
			return other.TreatyAlone && other.Key == target.Key
		})
		switch {
		case target.TreatyAlone:
			label += ", for " + u.from.Name + " alone"
		case target.Status == library.Draft:
			label += fmt.Sprintf(", in its draft from %s", target.Effective)
		case sharedWithOthers:
			label += ", for all who use it"
		}
		options = append(options, form.Opt(targetValue(&u.targets[i]), label))
	}
	general := []form.Option{form.None("Choose"), form.Opt(asNewTable, "A new table"), form.Opt(leftOut, "Leave it out")}
	return append(general, options...)
}

// suggestedUse gives a table's first answer, with the reason for it.
func (u *Upload) suggestedUse(table FoundTable, tables int, suggestion library.Suggestion) (use, reason string) {
	switch {
	case table.Hidden:
		return leftOut, "Left out, because it is hidden in the workbook."
	case suggestion.Ground == library.NoGround && tables > mostWanted:
		return leftOut, "Left out, because there are many tables. Choose those that you want."
	case table.Trouble() != nil:
		return "", "It cannot be saved as it stands."
	case suggestion.Ground == library.OnlyTable:
		return targetValue(suggestion.Target), "Suggested because you started from it."
	case suggestion.Ground == library.SameName:
		return targetValue(suggestion.Target), "Suggested because it has the same name."
	case suggestion.Ground == library.SameLives:
		return targetValue(suggestion.Target), "Suggested because it is for the same sex and class."
	case suggestion.Ground == library.SimilarName:
		return targetValue(suggestion.Target), "Suggested because its name is similar. Check that it is the one."
	case u.from != nil:
		return "", "Its name does not show which table it replaces."
	case len(u.targets) > 0:
		return asNewTable, "Its name matches no single table in the library. If it replaces one, choose that."
	}
	return asNewTable, ""
}

func (u *Upload) bindRow(index, tables int, table FoundTable, suggestion library.Suggestion) UploadRow {
	row := UploadRow{FoundTable: table}
	at := field.At("table", index) + "."
	group := func() *form.Group {
		g := u.Form.Group("", "")
		if tables > 1 {
			g.FaultPrefix = table.Title() + ", "
		}
		return g
	}
	suggested, reason := u.suggestedUse(table, tables, suggestion)
	use := suggested
	options := u.uses
	if table.Trouble() != nil {
		options = []form.Option{form.None("Choose"), form.Opt(leftOut, "Leave it out")}
	}
	row.Use = form.Pick(group(), at+"use", "What it is for", &use, options...).Wide()
	if use == suggested {
		row.Use.Help(reason)
	}
	if table.Trouble() != nil {
		row.Use.Check(use != "", "settle what is asked about this table, or leave it out")
		return row
	}
	row.Use.Check(use != "", "choose the table that it replaces, or say that it is new or left out")
	row.isSaved = use != "" && use != leftOut
	if i := slices.IndexFunc(u.targets, func(target library.Target) bool { return targetValue(&target) == use }); i >= 0 {
		row.target = &u.targets[i]
	}

	row.Details = group()
	row.own = table.Description
	row.own.Name = ""
	row.own.Source = cmp.Or(table.Source, table.FileName)
	row.name = row.Details.Text(at+"name", "Name", &row.own.Name).Wide()
	row.name.Help("If blank, a new table takes its name from the file, and a replaced one keeps its own.")
	prefix := at
	if tables == 1 {
		prefix = ""
	}
	row.fields = meaning(row.Details, prefix, "Not stated", &row.own)
	row.Details.Text(prefix+"source", "Source", &row.own.Source).Wide()
	return row
}

// bindCommonMeaning spares the user from saying the same of each of several tables.
func (u *Upload) bindCommonMeaning() ratetable.Description {
	var common ratetable.Description
	if len(u.Rows) > 1 {
		g := u.Form.Group("For tables that do not say",
			"A table's own heading comes first, then what you choose here, then the table it replaces.")
		meaning(g, "", "Not stated", &common)
		u.Common = append(u.Common, g)
	}
	return common
}

// describe completes a row's table from its own fields, the common ones, and the table that it replaces.
func (u *Upload) describe(index int, common ratetable.Description) {
	row := &u.Rows[index]
	if !row.isSaved {
		return
	}
	var old ratetable.Description
	name := row.Title()
	if row.target != nil {
		old = row.target.Item.(*library.Table).Description
		name = old.Name
		u.checkTarget(index)
	}
	if row.target != nil && row.target.TreatyAlone {
		name = u.from.Name + ", " + row.Title()
	}
	d := row.own
	d.Name = cmp.Or(d.Name, name)
	d.Content = inherit(row, "content", cmp.Or(d.Content, common.Content), old.Content)
	d.Unit = inherit(row, "unit", cmp.Or(d.Unit, common.Unit), old.Unit)
	d.AgeBasis = inherit(row, "age basis", cmp.Or(d.AgeBasis, common.AgeBasis), old.AgeBasis)
	row.fields.content.Check(d.Content != "", "is required")
	row.fields.unit.Check(d.Unit != "", "is required")
	row.fields.ageBasis.Check(d.AgeBasis != "" || len(row.Rates.ByYear) > 0, "is required")
	row.Saved = &library.Table{Description: d, Rates: row.Rates}

	draft := field.At("draft", len(u.Update.Tables)) + "."
	u.Form.Alias(draft+"name", row.name.Name)
	u.Form.Alias(draft+"rates", row.Use.Name)
	u.Form.Alias(draft+"effective", "effective")
	u.Form.Alias(draft, strings.TrimSuffix(row.fields.unit.Name, "unit"))
	u.Update.Tables = append(u.Update.Tables, library.IncomingTable{Table: row.Saved, Target: row.target})
}

func inherit[T ~string](row *UploadRow, what string, stated, old T) T {
	if stated == "" && old != "" {
		row.Inherited = append(row.Inherited, what)
	}
	return cmp.Or(stated, old)
}

func (u *Upload) checkTarget(index int) {
	row := u.Rows[index]
	for _, earlier := range u.Rows[:index] {
		if earlier.target != nil && earlier.target.Key == row.target.Key {
			row.Use.Refuse("“%s” already replaces that table", earlier.Title())
		}
	}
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

// NeedsDetails says whether a row's name and meaning should be on show.
func (row UploadRow) NeedsDetails() bool {
	hasProblem := slices.ContainsFunc(row.Details.Fields, func(f *form.Field) bool { return f.Problem() != "" })
	return hasProblem || row.own.Name != ""
}

// Meaning sums up what the file, or the user, has said that a row's figures are.
func (row UploadRow) Meaning() string {
	var said []string
	for _, f := range []*form.Field{row.fields.content, row.fields.unit, row.fields.ageBasis} {
		if label, _, _ := strings.Cut(f.Shown(), ", as "); label != "" {
			said = append(said, strings.ToLower(label))
		}
	}
	return strings.Join(said, ", ")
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
