package form

import (
	"errors"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/grid"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/internal/trail"
)

// GridCodec reads rows from a grid's text, and sets them out again.
type GridCodec[T any] struct {
	Read  func(text string) (rows T, notes []string, err error)
	Table func(rows T) grid.Table
}

// GridReading is how a grid was understood.
type GridReading struct {
	grid.Table
	Notes []string
	// IsNew is set until the user has been shown this reading.
	IsNew bool
}

// Attach gives the form the files that came with it, by the names of their controls. Call it before binding.
func (f *Form) Attach(files map[string][]byte) { f.files = files }

// FileName is that of the control which takes a grid as a file.
func (f *Field) FileName() string { return f.Name + ".file" }

// BindGrid adds a grid, which is pasted or uploaded. Rows whose figures have not changed are left as they are, in their order.
func BindGrid[T any](g *Group, name, label string, target *T, codec GridCodec[T]) *Field {
	f := g.add(name, label, Grid).Wide()
	stored := codec.Table(*target)
	f.Grid = &GridReading{Table: stored}
	f.Value = g.text(name, stored.Text())
	if data, uploaded := g.form.files[f.FileName()]; uploaded {
		text, err := grid.Text(data)
		if err != nil {
			f.refuseGrid(err)
			return f
		}
		f.Value = text
	}
	if typed.Lines(f.Value) == typed.Lines(stored.Text()) {
		return f
	}
	var rows T
	var notes []string
	if typed.Lines(f.Value) != "" {
		var err error
		rows, notes, err = codec.Read(f.Value)
		if err != nil {
			f.refuseGrid(err)
			return f
		}
	}
	f.Grid = &GridReading{Table: codec.Table(rows), Notes: notes}
	if len(compareGrids(label, stored, f.Grid.Table)) > 0 {
		*target = rows
	}
	reading := checksum.SHA256(fmt.Append(nil, f.Grid.Figures, notes))
	f.Grid.IsNew = g.form.Carry(name+".read", reading) != reading && len(f.Grid.Rows) > 0
	return f
}

func (f *Field) refuseGrid(err error) {
	f.Grid = &GridReading{}
	problems, ok := errors.AsType[field.Problems](err)
	if !ok {
		problems = field.Problems{{Message: err.Error()}}
	}
	for _, p := range problems {
		f.group.form.Problems.Add(f.Name, "%s", p.Message)
	}
}

// GridsToCheck lists the grids whose readings must be seen before a form that is otherwise sound is saved.
func (f *Form) GridsToCheck() []*Field {
	if f.Growing() || len(f.Problems) > 0 {
		return nil
	}
	return slices.DeleteFunc(f.fields(), func(fl *Field) bool { return fl.Grid == nil || !fl.Grid.IsNew })
}

// TakesFiles says whether the form has a grid.
func (f *Form) TakesFiles() bool {
	return slices.ContainsFunc(f.fields(), func(fl *Field) bool { return fl.Grid != nil })
}

func compareGrids(title string, before, after grid.Table) []trail.Change {
	var changes []trail.Change
	indexes := map[string]int{}
	change := func(figure grid.Figure) *trail.Change {
		if _, listed := indexes[figure.Place]; !listed {
			indexes[figure.Place] = len(changes)
			changes = append(changes, trail.Change{Field: title + ": " + figure.Place})
		}
		return &changes[indexes[figure.Place]]
	}
	for _, figure := range after.Figures {
		change(figure).After = figure.Value
	}
	for _, figure := range before.Figures {
		change(figure).Before = figure.Value
	}
	return trail.Changed(changes...)
}

// ShowsReading says whether a new reading is to be shown at its field, since the form has come back for some other reason.
func (f *Field) ShowsReading() bool { return f.Grid.IsNew && len(f.group.form.GridsToCheck()) == 0 }

// RepeatsTitle says whether the field's label is its group's title, which need not be shown twice.
func (f *Field) RepeatsTitle() bool { return f.Label == f.group.Title }
