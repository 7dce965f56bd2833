package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

type projectCommand struct {
	worksheetFile
	Issue             *float64 `placeholder:"PERCENT" help:"${project_issue}"`
	Flat              []string `placeholder:"5x3" help:"${project_flat}"`
	Reinsurer         string   `placeholder:"NAME" help:"${project_reinsurer}"`
	Retention         *float64 `placeholder:"SHARE" help:"${project_retention}"`
	ReducedCommission bool     `help:"${project_reduced_commission}"`
	Premium           *float64 `placeholder:"PER_1000" help:"${project_premium}"`
	Class             string   `placeholder:"CLASS" help:"${project_class}"`
	Uninsurable       bool     `help:"${project_uninsurable}"`
	SecondIssue       *float64 `placeholder:"PERCENT" help:"${project_second_issue}"`
	SecondFlat        []string `placeholder:"5x3" help:"${project_second_flat}"`
	SecondClass       string   `placeholder:"CLASS" help:"${project_second_class}"`
	SecondUninsurable bool     `help:"${project_second_uninsurable}"`
}

var projectHelp = kong.Vars{
	"project_issue": "Issue at this percent, with no flat extras. Default: the own rating, else the actual. " +
		"Example: --issue 150",
	"project_flat":               "Add a flat extra per 1,000 for some years, or for life. May repeat. Example: --flat 5x3 --flat 2.5",
	"project_reinsurer":          "Cede to this reinsurer; needs --retention. Example: --reinsurer E",
	"project_retention":          "The share of the face to keep, from 0 to 1. Example: --retention 0.4",
	"project_reduced_commission": "Give up the commission on the extra premium. Example: --reduced-commission",
	"project_premium":            "Fix a universal life premium, yearly per 1,000, in place of solving it. Example: --premium 32.5",
	"project_class":              "Issue in this class of the worksheet. Default: the own rating's. Example: --class smoker",
	"project_uninsurable":        "Issue with the first of two lives uninsurable. Example: --uninsurable",
	"project_second_issue":       "As --issue, for the second of two lives. Example: --second-issue 150",
	"project_second_flat":        "As --flat, for the second of two lives. Example: --second-flat 5x3",
	"project_second_class":       "As --class, for the second of two lives. Example: --second-class smoker",
	"project_second_uninsurable": "Issue with the second of two lives uninsurable. Example: --second-uninsurable",
}

func (c *projectCommand) Help() string {
	return "With no flags, the ledger is the recommendation's. With flags, no limit applies and nothing is ceded unless named."
}

func (c *projectCommand) Run(terminal console) error {
	worksheet, err := c.read(terminal)
	if err != nil {
		return err
	}
	trial, err := c.trial(worksheet)
	if err != nil {
		return err
	}
	ledger, err := worksheet.Ledger(trial)
	if err != nil {
		return err
	}
	return audit.LedgerCSV(terminal.out, ledger)
}

func (c *projectCommand) trial(worksheet *placement.Worksheet) (placement.Trial, error) {
	first := lifeFlags{prefix: "--", percent: c.Issue, flats: c.Flat, class: c.Class, uninsurable: c.Uninsurable}
	second := lifeFlags{prefix: "--second-", percent: c.SecondIssue, flats: c.SecondFlat, class: c.SecondClass}
	second.uninsurable = c.SecondUninsurable
	trial := placement.Trial{IssueRating: worksheet.OwnOrActual(), ReducedCommission: c.ReducedCommission, KeptShare: 1, Premium: c.Premium}
	switch {
	case !first.given() && !second.given() && c.Reinsurer == "" && c.Retention == nil && !c.ReducedCommission && c.Premium == nil:
		return recommended(worksheet)
	case second.given() && worksheet.Basis.SecondLife == nil:
		return trial, errors.New("the flags that begin --second- are for two lives, and the worksheet has one")
	case c.Reinsurer != "" && c.Retention == nil:
		return trial, errors.New("--reinsurer needs --retention, the share of the face to keep")
	case c.Reinsurer == "" && c.Retention != nil && *c.Retention != 1:
		return trial, errors.New("--retention needs --reinsurer, to take the rest")
	case c.Reinsurer != "":
		trial.KeptShare = *c.Retention
		trial.Parts = []placement.Part{{Reinsurer: c.Reinsurer, Share: 1}}
	}
	for index, flags := range []lifeFlags{first, second}[:trial.IssueRating.LifeCount()] {
		life, err := flags.change(trial.IssueRating.Life(index), worksheet.Basis.ClassesOf(index))
		if err != nil {
			return trial, err
		}
		trial.IssueRating = trial.IssueRating.WithLife(index, life)
	}
	return trial, nil
}

// lifeFlags is what the flags say of one life's issue rating.
type lifeFlags struct {
	prefix      string
	percent     *float64
	flats       []string
	class       string
	uninsurable bool
}

func (f lifeFlags) rated() bool { return f.percent != nil || len(f.flats) > 0 || f.class != "" }

func (f lifeFlags) given() bool { return f.rated() || f.uninsurable }

func (f lifeFlags) change(life pricing.Rating, classes pricing.Classes) (pricing.Rating, error) {
	switch {
	case f.uninsurable && f.rated():
		return life, fmt.Errorf("%[1]suninsurable stands in place of %[1]sissue, %[1]sflat and %[1]sclass", f.prefix)
	case f.uninsurable:
		return pricing.Rating{Uninsurable: true}, nil
	case f.percent != nil:
		life = pricing.Rating{Percent: *f.percent}
	case life.Uninsurable && f.rated():
		return life, fmt.Errorf("that life is uninsurable, so give it a percent with %sissue", f.prefix)
	}
	if class := pricing.Class(f.class); class != "" {
		if classes.Next(class) != "" && life.Percent != pricing.StandardPercent {
			return life, fmt.Errorf("%[1]sclass: %[2]s takes no tables, so give %[1]sissue 100, or name %[3]s",
				f.prefix, class, classes.Last(class))
		}
		life.Class = class
	}
	for _, text := range f.flats {
		extra, err := parseFlatExtra(text)
		if err != nil {
			return life, fmt.Errorf("%sflat: %q is not like 5x3 (5 per 1,000 for 3 years) or 5 (for life)", f.prefix, text)
		}
		life.FlatExtras = append(slices.Clip(life.FlatExtras), extra)
	}
	return life, nil
}

func parseFlatExtra(text string) (extra pricing.FlatExtra, err error) {
	amount, years, temporary := strings.Cut(strings.ToLower(text), "x")
	extra.PerThousand, err = strconv.ParseFloat(strings.Trim(amount, "$ "), 64)
	if err != nil || !temporary {
		return extra, err
	}
	extra.Years, err = strconv.Atoi(strings.TrimSpace(years))
	return extra, err
}

func recommended(worksheet *placement.Worksheet) (placement.Trial, error) {
	result, err := placement.Place(worksheet)
	if err != nil {
		return placement.Trial{}, err
	}
	if result.Recommendation == nil {
		return placement.Trial{}, errors.New("there is no placement to project: " +
			"see why with place, or name terms with --issue and --reinsurer")
	}
	return result.Recommendation.Trial(worksheet), nil
}
