package templates

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
)

// setUpStep is one of the things that a new desk needs, in order.
type setUpStep struct {
	Title, Text string
	Do          Link
	Done        bool
}

// setUpSteps is nil once the library can price a case.
func setUpSteps(shelf *library.AllVersions, today civil.Date) []setUpStep {
	has := func(kind library.Kind) bool { return len(shelf.Current(kind, today)) > 0 }
	if !slices.ContainsFunc(library.Kinds, func(kind library.Kind) bool { return len(shelf.On(today).Of(kind)) == 0 }) {
		return nil
	}
	treaty := Link{Label: "Add a reinsurer", URL: "/library/new/reinsurer"}
	if len(shelf.Reinsurers) > 0 {
		treaty = Link{Label: "Enter the treaty", URL: "/library/new/treaty?reinsurer=" + string(shelf.Reinsurers[0].Key)}
	}
	return []setUpStep{
		{"Upload rate tables", "Your pricing mortality, a valuation table or your rate book, and each reinsurer's rates. The Society of Actuaries' tables are at mort.soa.org.",
			Link{Label: "Add rate tables", URL: "/library/upload"}, has(library.KindTable)},
		{"Describe a product", "Its classes, premiums, lapses, expenses and tax.", Link{Label: "New product", URL: "/library/new/product"}, has(library.KindProduct)},
		{"Add reinsurers and their treaties", "Each treaty's page works out a premium, to check against the contract.", treaty, has(library.KindTreaty)},
		{"Set the retention schedule", "The most that you keep on one life.", Link{Label: "Enter the schedule", URL: "/library/new/retention"}, has(library.KindRetention)},
		{"Set the placement policy", "The profit goals, and how offers are chosen.", Link{Label: "Enter the policy", URL: "/library/new/policy"}, has(library.KindPolicy)},
		{"Check the coverage, and have the drafts approved", "Another actuary or a manager approves them. Then underwriters can open cases.", Link{Label: "Review the drafts", URL: "/library/drafts"}, false},
	}
}

// standing says where a version is in its life.
func standing(shelf *library.AllVersions, v *library.Version, today civil.Date) (Tone, string) {
	switch current := shelf.Of(v.Kind, v.Key).On(max(today, v.Effective)).Find(v.Kind, v.Key); {
	case v.Status == library.Draft:
		return Warn, "Draft"
	case current.ID != v.ID:
		return Plain, "Replaced"
	case v.Effective > today:
		return Good, "Scheduled"
	case v.ClosedBy(today):
		return Plain, "Closed"
	}
	return Good, "In effect"
}

// about sums an item up in one line.
func about(item library.Item) string {
	switch item := item.(type) {
	case *library.Table:
		return strings.TrimSuffix(prose.Words(fmt.Sprintf("%s, %s, %s", item.Content, item.Unit, item.AgeBasis)), ", ") + ". " + item.Rates.Shape()
	case *library.Product:
		return fmt.Sprintf("%s, ages %s, %s", prose.Words(item.Plan), item.IssueAges, strings.ReplaceAll(Count(len(item.Classes), "class"), "classs", "classes"))
	case *library.Treaty:
		text := "No limit of capacity"
		if item.Capacity != nil {
			text = "Capacity " + item.Capacity.String()
		}
		return text + when(item.AutomaticLimit > 0, ", automatic to "+item.AutomaticLimit.String(), "")
	case *library.Retention:
		most := *item.Limits[0].Amount
		for _, row := range item.Limits {
			most = max(most, *row.Amount)
		}
		return "Up to " + most.String() + " on a life"
	case *library.PlacementRules:
		return prose.Words(item.Method) + ", aiming for " + item.Goals[0].String()
	}
	return ""
}

// inUse parts the items of a kind into those that price new cases or soon will, and those left only for old ones.
func inUse(shelf *library.AllVersions, kind library.Kind, today civil.Date) (used, retired []*library.Version) {
	users := slices.Concat(shelf.Current(library.KindProduct, today), shelf.Current(library.KindTreaty, today))
	for _, v := range shelf.Current(kind, today) {
		named := func(closed bool) bool {
			return slices.ContainsFunc(users, func(user *library.Version) bool {
				return user.ClosedBy(today) == closed && library.Uses(user.Item, kind, v.Key)
			})
		}
		if v.ClosedBy(today) || kind == library.KindTable && named(true) && !named(false) {
			retired = append(retired, v)
		} else {
			used = append(used, v)
		}
	}
	return used, retired
}
