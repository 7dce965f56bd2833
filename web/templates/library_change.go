package templates

import (
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/internal/trail"
	"github.com/facdesk/facdesk/web/chart"
)

// VersionChange is a version beside the one that it takes over from, which is nil for a first version.
type VersionChange struct {
	*library.Version
	Before *library.Version
	Terms  []trail.Change
	// Rates, Curves and Users are a table's alone.
	Rates    *library.RateChange
	Curves   []library.RiseCurve
	Users    library.Catalogue
	Cautions []string
}

// DraftEffects is what approving some drafts together would do.
type DraftEffects struct {
	Changes    []VersionChange
	Problems   field.Problems
	Unused     library.Catalogue
	Gaps       []string
	Repricings []*audit.Repricing
	// DatesPassed counts the drafts' earliest dates, on which nothing was tried.
	DatesPassed int
	// Rebills is set when the drafts reach business in force.
	Rebills bool
}

// warnings is all that the person who saves or approves should have seen.
func (e *DraftEffects) warnings() []string {
	var lines []string
	for _, v := range e.Unused {
		lines = append(lines, library.UnusedWarning(v))
	}
	for _, change := range e.Changes {
		for _, caution := range change.Cautions {
			lines = append(lines, change.Name+": "+caution)
		}
	}
	return lines
}

func (e *DraftEffects) rateChanges() []VersionChange {
	var changes []VersionChange
	for _, change := range e.Changes {
		if change.Rates != nil {
			changes = append(changes, change)
		}
	}
	return changes
}

// against names what a version takes over from.
func (c VersionChange) against() string {
	if c.Before.Item == library.ShippedImpairments().Item {
		return "the list that comes with Facdesk"
	}
	if c.Before.Key == c.Key {
		return fmt.Sprintf("version %d", c.Before.Number)
	}
	return fmt.Sprintf("“%s”, version %d", c.Before.Name, c.Before.Number)
}

func (c VersionChange) userNames() string {
	if len(c.Users) == 0 {
		return "Nothing"
	}
	names := make([]string, len(c.Users))
	for i, user := range c.Users {
		names[i] = user.Name
	}
	return prose.Join(names)
}

// rise writes a pair's change with its sign. One too small to show is not called zero.
func rise(pair *library.RatePair) string {
	if pair == nil {
		return "–"
	}
	share, ok := pair.Rise()
	size := percent(max(share, -share))
	switch {
	case !ok:
		return "–"
	case share == 0:
		return "None"
	case max(share, -share) < 0.0005:
		return when(share > 0, "Up", "Down") + " under 0.1%"
	}
	return when(share > 0, "+", "−") + size
}

func rateCounts(c *library.RateChange) string {
	if c.Same() {
		return "None"
	}
	parts := []string{fmt.Sprintf("%s of %s", money.Grouped(float64(c.Changed), 0), money.Grouped(float64(c.Changed+c.Unchanged), 0))}
	if c.Added > 0 {
		parts = append(parts, money.Grouped(float64(c.Added), 0)+" added")
	}
	if c.Removed > 0 {
		parts = append(parts, money.Grouped(float64(c.Removed), 0)+" removed")
	}
	return strings.Join(parts, ", ")
}

// sampleWriter gives a sample's rates as many decimals as the longest, so that they line up and none is rounded.
func sampleWriter(c *library.RateChange) func(ratetable.Rate) string {
	var rates ratetable.Rates
	for _, pair := range c.Sample {
		rates.ByYear = append(rates.ByYear, pair.Before, pair.After)
	}
	return rateWriter(&rates)
}

// changeChart draws the change and not the rates, whose two lines would lie on top of each other.
func changeChart(c *library.RateChange, curves []library.RiseCurve) *chart.Chart {
	drawn := &chart.Chart{
		Title: "The change in each rate",
		X:     chart.Axis{Title: when(len(c.After.Rates.ByYear) > 0, "Policy year", "Attained age"), Format: money.Plain},
		Y:     chart.Axis{Title: "Change", Format: func(value float64) string { return money.Plain(value) + "%" }},
	}
	for _, curve := range curves {
		line := chart.Line{Label: when(curve.IssueAge == nil, "All rates", "")}
		if curve.IssueAge != nil {
			line.Label = fmt.Sprint("Issued at ", *curve.IssueAge)
		}
		for _, point := range curve.Points {
			line.Points = append(line.Points, chart.Point{X: float64(point.At), Y: 100 * point.Rise})
		}
		drawn.Lines = append(drawn.Lines, line)
	}
	return drawn.Fit()
}
