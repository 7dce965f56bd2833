// Package libraryform describes each kind of library item once, for editing, showing and comparing.
package libraryform

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/grid"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/trail"
	"github.com/facdesk/facdesk/web/form"
)

// Bind adds an item's fields to a form, and gives a copy of the item that holds what was posted.
// What a change of plan or of form of reinsurance leaves without a field is set aside.
func Bind(f *form.Form, versions *library.AllVersions, item library.Item) (library.Item, error) {
	bound, err := bindFields(f, versions, item)
	if err != nil {
		return nil, err
	}
	var earlier *form.Form
	if f.Reshaped() {
		earlier = f.AsDrawn(func(shape string) string { return choiceOfShape(item, shape) })
		_, err = bindFields(earlier, versions, item)
	}
	f.SetAside(earlier)
	return bound, err
}

// choiceOfShape is blank for YRT, unless the stored treaty spells it out.
func choiceOfShape(stored library.Item, shape string) string {
	treaty, isTreaty := stored.(*library.Treaty)
	if isTreaty && shape == string(library.YearlyRenewableTerm) && treaty.Form != library.YearlyRenewableTerm {
		return ""
	}
	return shape
}

func bindFields(f *form.Form, versions *library.AllVersions, item library.Item) (library.Item, error) {
	body, err := strictjson.Encode(item)
	if err == nil {
		item, err = library.Decode(item.Kind(), body) // a stored item is shared, and must not change
	}
	c := choices{versions: versions, today: f.Act.Today()}
	switch item := item.(type) {
	case *library.Table:
		description(f.Group("The table", ""), &item.Description)
	case *library.Product:
		c.product(f, item)
	case *library.Treaty:
		c.treaty(f, item)
	case *library.Retention:
		retention(f, item)
	case *library.PlacementRules:
		placementRules(f, item)
	case *library.Pool:
		c.pool(f, item)
	case *library.Impairments:
		impairments(f, item)
	}
	return item, err
}

// Shown is a version's fields, for reading.
func Shown(act desk.Act, versions *library.AllVersions, v *library.Version) (*form.Form, error) {
	f := form.New(act, nil)
	_, err := Bind(f, versions, v.Item)
	return f, err
}

// Compare lists how a version's fields differ from those of the one that it replaces.
func Compare(act desk.Act, versions *library.AllVersions, replaced, v *library.Version) ([]trail.Change, error) {
	before, err := Shown(act, versions, replaced)
	if err != nil {
		return nil, err
	}
	after, err := Shown(act, versions, v)
	if err != nil {
		return nil, err
	}
	return form.Compare(before, after), nil
}

// choices offers what the library holds, drafts too.
type choices struct {
	versions *library.AllVersions
	today    civil.Date
}

func (c choices) tables(none string, contents ...ratetable.Content) []form.Option {
	options := []form.Option{form.None(none)}
	for _, v := range c.versions.Current(library.KindTable, c.today) {
		if table, ok := v.Item.(*library.Table); ok && slices.Contains(contents, table.Content) {
			options = append(options, form.Opt(v.Key, v.Name))
		}
	}
	return TellApart(options)
}

func (c choices) products() []grid.Product {
	var products []grid.Product
	for _, v := range c.versions.Current(library.KindProduct, c.today) {
		products = append(products, grid.Product{Key: v.Key, Product: v.Item.(*library.Product)})
	}
	return products
}

// pickProducts leaves the keys in their stored order unless the choice has changed.
func (c choices) pickProducts(g *form.Group, keys *[]library.Key) *form.Field {
	var options []form.Option
	for _, p := range c.products() {
		options = append(options, form.Opt(p.Key, p.Name))
	}
	stored := *keys
	field := form.PickSome(g, "products", "Products covered", keys, options...)
	if slices.Equal(slices.Sorted(slices.Values(stored)), slices.Sorted(slices.Values(*keys))) {
		*keys = stored
	}
	var names []string
	for _, option := range options {
		if field.IsTicked(option) {
			names = append(names, option.Label)
		}
	}
	if names != nil {
		field.Value = prose.Join(names)
	}
	return field
}

// pickOr is a choice whose first option is the default, which an item may name or leave out. It stays as the item has it.
func pickOr[T ~string](g *form.Group, name, label string, target *T, options ...form.Option) *form.Field {
	if string(*target) != options[0].Value {
		options[0].Value = ""
	}
	field := form.Pick(g, name, label, target, options...).Usually(options[0].Value)
	field.ShowsDefault = true
	return field
}

func sexes(none string) []form.Option { return form.Codes(none, library.Male, library.Female) }

// Reinsurer adds a reinsurer's name and contacts.
func Reinsurer(f *form.Form, r *library.Reinsurer) {
	f.Group("", "").Text("name", "Name", &r.Name).Required().Wide()
	g := f.Group("Contacts", "They are shown beside each notice.")
	form.Rows(g, "contact", "Contacts", &r.Contacts, func(row *form.Group, contact *library.Contact) {
		row.Text("name", "Name", &contact.Name)
		row.Text("email", "Email", &contact.Email)
		row.Text("phone", "Phone", &contact.Phone)
	})
}
