package libraryform

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/web/form"
)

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
		name = library.OwnTableName(u.from, row.Title())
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
	if row.fields.content.Shown() == "" || row.fields.unit.Shown() == "" {
		said = append(said, "more is needed to add it as new")
	}
	return strings.Join(said, ", ")
}
