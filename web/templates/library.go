package templates

import (
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
)

// LibraryPage is the library's items as they stand today.
type LibraryPage struct {
	HasVersions, HasApproved, HasReinsurers bool
	Drafts                                  int
	// SetUp is nil once the library can price a case.
	SetUp                             *LibrarySetUp
	Products, Treaties, Pools, Tables LibrarySection
	// Rules are the retention schedule and the placement rules.
	Rules []VersionRow
	// Impairments is the desk's own list, if it has one. ShippedImpairments is nil once that is in effect.
	Impairments        []VersionRow
	ShippedImpairments *library.Impairments
}

// LibrarySection is the items of one kind. Retired are those left only for old cases.
type LibrarySection struct {
	Used, Retired []VersionRow
	// WithoutTreaty is for the treaties' section alone.
	WithoutTreaty []library.Reinsurer
	// AutomaticTreaties, for the pools' section alone, are those with an automatic binding limit of their own.
	AutomaticTreaties []*library.Version
}

// VersionRow is a version in a list. Pending are the item's other versions that are in draft or scheduled.
type VersionRow struct {
	*library.Version
	Badge   Badge
	Pending []*library.Version
}

// LibrarySetUp is how far a new desk has got.
type LibrarySetUp struct {
	Has map[library.Kind]bool
	// FirstReinsurer is empty while there is none.
	FirstReinsurer library.Key
}

// setUpStep is one of the things that a new desk needs, in order.
type setUpStep struct {
	Title, Text string
	Do          Link
	Done        bool
}

func (s *LibrarySetUp) steps() []setUpStep {
	treaty := Link{Label: "Add a reinsurer", URL: "/library/new/reinsurer"}
	if s.FirstReinsurer != "" {
		treaty = Link{Label: "Enter the treaty", URL: "/library/new/treaty?reinsurer=" + string(s.FirstReinsurer)}
	}
	return []setUpStep{{
		Title: "Upload rate tables",
		Text: "Your pricing mortality, a valuation table or your rate book, and each reinsurer's rates. " +
			"The Society of Actuaries' tables are at mort.soa.org.",
		Do:   Link{Label: "Add rate tables", URL: "/library/upload"},
		Done: s.Has[library.KindTable],
	}, {
		Title: "Describe a product",
		Text:  "Its classes, premiums, lapses, expenses and tax.",
		Do:    Link{Label: "New product", URL: "/library/new/product"},
		Done:  s.Has[library.KindProduct],
	}, {
		Title: "Add reinsurers and their treaties",
		Text:  "Each treaty's page works out a premium, to check against the contract.",
		Do:    treaty,
		Done:  s.Has[library.KindTreaty],
	}, {
		Title: "Set the retention schedule",
		Text:  "The most that you keep on one life.",
		Do:    Link{Label: "Enter the schedule", URL: "/library/new/retention"},
		Done:  s.Has[library.KindRetention],
	}, {
		Title: "Set the placement policy",
		Text:  "The profit goals, and how offers are chosen.",
		Do:    Link{Label: "Enter the policy", URL: "/library/new/policy"},
		Done:  s.Has[library.KindPlacementRules],
	}, {
		Title: "Check the coverage, and have the drafts approved",
		Text:  "Another actuary or a manager approves them. Then underwriters can open cases.",
		Do:    Link{Label: "Review the drafts", URL: "/library/drafts"},
	}}
}

// about sums an item up in one line.
func about(item library.Item) string {
	switch item := item.(type) {
	case *library.Table:
		meaning := prose.Words(fmt.Sprintf("%s, %s, %s", item.Content, item.Unit, item.AgeBasis))
		return strings.TrimSuffix(meaning, ", ") + ". " + item.Rates.Shape()
	case *library.Product:
		count := len(item.ClassNames())
		classes := money.Grouped(float64(count), 0) + when(count == 1, " class", " classes")
		return fmt.Sprintf("%s, ages %s, %s", prose.Words(item.Plan), item.IssueAges, classes)
	case *library.Treaty:
		return item.InBrief() + productsCovered(len(item.Products))
	case *library.Retention:
		return "Up to " + highestLimit(item.Limits).String() + " on a life"
	case *library.Pool:
		basis := when(item.Basis == library.FirstDollar, "First dollar", "Excess of retention")
		members := prose.Count(len(item.Members), "member")
		limit := highestLimit(item.BindingLimits)
		return fmt.Sprintf("%s, %s, up to %s on a life%s", basis, members, limit, productsCovered(len(item.Products)))
	case *library.Impairments:
		return prose.Count(len(item.List), "impairment")
	case *library.PlacementRules:
		return prose.Words(item.Method) + ", aiming for " + item.Goals[0].String()
	}
	return ""
}

func highestLimit(limits library.Limits) money.Dollars {
	var most money.Dollars
	for _, row := range limits {
		most = max(most, *row.Amount)
	}
	return most
}

func impairmentNames(list *library.Impairments) string {
	var names []string
	for _, impairment := range list.List {
		names = append(names, impairment.Name)
	}
	return strings.Join(names, " · ")
}

func productsCovered(count int) string {
	if count == 0 {
		return ""
	}
	return ", for " + prose.Count(count, "product")
}

func furtherTreatyURL(reinsurer library.Key) string {
	return "/library/new/treaty?further=yes&reinsurer=" + string(reinsurer)
}
