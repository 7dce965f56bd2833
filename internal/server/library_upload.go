package server

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/ratetable"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/libraryform"
	"github.com/facdesk/facdesk/web/templates"
)

const maxFilesAtOnce = 20

func uploadTables(r *request) error {
	f := r.form()
	g := f.Group("", "Give the file as it came: a Society of Actuaries table (XTbML), an Excel workbook, or CSV. You will see what was read before anything is saved.")
	files := g.Upload("files", "Files").Help(fmt.Sprintf("Up to %d files, and 32 MiB in all.", maxFilesAtOnce))
	var pasted string
	// Not tidied as text is, because the tabs between cells matter.
	form.Bind(g, "pasted", "Or paste cells from a spreadsheet, with their headings", &pasted, form.Verbatim).As(form.TextArea).Wide()
	files.IsMany = true
	uploads := r.body.files
	if pasted != "" {
		uploads = append(uploads, upload{"Pasted table", []byte(pasted)})
	}
	f.Problems.Merge(r.body.problems)
	files.Check(len(uploads) > 0, "choose a file, or paste some cells").Check(len(uploads) <= maxFilesAtOnce, "choose fewer files at once")
	r.actor.Request = "" // one form keeps several files, and keeping one twice does no harm
	page := templates.FormPage{Title: "Add rate tables", Back: toLibrary, Width: templates.Narrow, Form: f, Action: r.Request().URL.RequestURI(), Button: "Read and preview", Uploads: true}
	return r.run(page, func() (outcome, error) {
		var ids []string
		for _, file := range uploads {
			id, err := r.app.KeepUpload(r.ctx, r.actor, desk.EditLibrary, file.name, file.data)
			if err != nil {
				return outcome{}, err
			}
			ids = append(ids, id)
		}
		return outcome{url: previewURL(ids, r.QueryParam("for"))}, nil
	})
}

// previewURL leads to the first of some uploads, and carries the rest.
func previewURL(ids []string, replaces string) string {
	if len(ids) == 0 {
		return "/library"
	}
	return "/library/upload/" + url.PathEscape(ids[0]) + "?" + url.Values{"then": ids[1:], "for": {replaces}}.Encode()
}

func bindChoices(f *form.Form, choices *ratetable.Choices) {
	g := f.Group("", "")
	g.Text("sheet", "Sheet", &choices.Sheet).Like("All")
	g.Text("range", "Cells", &choices.Range).Like("All, or like B4:F80")
	form.Pick(g, "rows", "The first column holds", &choices.Rows, form.None("As headed"), form.Opt(ratetable.AgesDown, "Ages"), form.Opt(ratetable.YearsDown, "Policy years"))
	form.Pick(g, "ultimate_age", "Ultimate rates are by", &choices.UltimateAge, form.None("As headed"), form.Opt(ratetable.AsKeyed, "Attained age"), form.Opt(ratetable.AfterSelect, "Issue age"))
	form.Pick(g, "decimal", "Decimal mark", &choices.Decimal, form.None("As found"), form.Opt(ratetable.DecimalPoint, "Point"), form.Opt(ratetable.DecimalComma, "Comma"))
}

// previewTables holds how the file is read in the address, so that what is saved is always what was shown.
func previewTables(r *request, shelf *library.Shelf) error {
	file, err := r.app.Upload(r.ctx, r.actor, r.Param("upload"))
	if err != nil {
		return err
	}
	then := r.QueryParams()["then"]
	preview := templates.TablePreview{Name: file.Name, Query: r.QueryParams(), Choices: r.queryForm(), Next: previewURL(then, ""), Waiting: len(then)}
	var choices ratetable.Choices
	bindChoices(preview.Choices, &choices)
	preview.File, preview.Fault = ratetable.Read(file.Data, choices)
	if preview.File == nil {
		preview.File = &ratetable.File{}
	}
	tables := preview.File.Tables
	preview.Index, preview.Sheet = min(max(0, int(number(r.QueryParam("table")))-1), max(0, len(tables)-1)), choices.Sheet

	page := templates.FormPage{Title: "Preview of " + file.Name, Back: toLibrary, Form: r.form(), Action: r.Request().URL.RequestURI(), Above: preview.Draw(r.page)}
	if preview.Fault != nil || !slices.ContainsFunc(tables, usable) {
		return r.draw(page.Draw)
	}
	page.Button = "Save as a draft"
	edits := bindTables(page.Form, shelf, file.Name, tables, shelf.Find(number(r.QueryParam("for"))))
	return r.run(page, func() (outcome, error) {
		if len(edits) == 0 {
			return outcome{}, field.Refuse("", "Tick at least one table.")
		}
		_, err := r.app.SaveDrafts(r.ctx, r.actor, edits...)
		if ps, ok := errors.AsType[field.Problems](err); ok && len(edits) == 1 {
			var nested field.Problems
			nested.NestAt("draft", 0, ps)
			err = nested
		}
		return outcome{preview.Next, "Saved " + templates.Count(len(edits), "table") + " in draft."}, err
	})
}

func usable(table *ratetable.Table) bool { return table.Fault == nil && table.Doubt == nil }

func bindTables(f *form.Form, shelf *library.Shelf, fileName string, tables []*ratetable.Table, replaces *library.Version) (edits []app.Edit) {
	description, effective := tables[slices.IndexFunc(tables, usable)].Description, firstEffective(f.Act.Today())
	description.Source = cmp.Or(description.Source, fileName)
	if slices.ContainsFunc(tables, func(t *ratetable.Table) bool { return usable(t) && t.Unit != description.Unit }) {
		description.Unit = ""
	}
	newVersions := replaces != nil
	if newVersions {
		if old, ok := replaces.Item.(*library.Table); ok {
			description.Content, description.Unit = cmp.Or(description.Content, old.Content), cmp.Or(description.Unit, old.Unit)
			description.AgeBasis, effective = cmp.Or(description.AgeBasis, old.AgeBasis), f.Act.Today()
		}
	}
	g := f.Group("Confirm what the figures mean", "What is filled in came from the file. It applies to every table saved here.")
	libraryform.Description(g, &description)
	bindEffective(g, &effective)

	names := f.Group("Save as", "")
	for i, table := range tables {
		if !usable(table) {
			continue
		}
		name, wanted := cmp.Or(table.Name, strings.TrimSuffix(fileName, path.Ext(fileName))), len(tables) <= maxFilesAtOnce
		if len(tables) == 1 && replaces != nil {
			name = replaces.Name
		}
		nameField := field.At("table", i) + ".name"
		if len(tables) > 1 {
			names.Check(field.At("table", i)+".save", fmt.Sprintf("Save table %d", i+1), &wanted).Wide()
			names.Text(nameField, fmt.Sprintf("Name of table %d", i+1), &name).Wide()
		} else {
			names.Text(nameField, "Name", &name).Wide()
		}
		if wanted {
			at := field.At("draft", len(edits)) + "."
			f.Alias(at+"name", nameField)
			f.Alias(at+"rates", "In "+name)
			f.Alias(at, "")
			description.Name = name
			edits = append(edits, app.Edit{Entry: library.Entry{Effective: effective, Item: &library.Table{Description: description, Rates: table.Rates}}})
		}
	}
	// The preview above judged the file's own unit, and not one that was chosen here.
	for _, edit := range edits {
		if cautions := edit.Item.(*library.Table).UnitCautions(); len(cautions) > 0 {
			var meant bool
			g.Check("unit_meant", "That unit is meant", &meant).Wide().Check(meant, "must be ticked, or the unit changed. "+cautions[0])
			break
		}
	}
	if existing := shelf.Current(library.KindTable, f.Act.Today()); len(existing) > 0 {
		names.Check("new_versions", "A table with the name of one in the library is a new version of it", &newVersions).Wide()
		for i := range edits {
			if j := slices.IndexFunc(existing, func(v *library.Version) bool { return v.Name == shelf.NameOf(edits[i].Entry) }); j >= 0 && newVersions {
				edits[i].Key = existing[j].Key
			}
		}
	}
	return edits
}
