package main

import (
	"errors"
	"fmt"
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
}

var projectHelp = kong.Vars{
	"project_issue": "Issue at this percent, with no flat extras. Default: the own rating, else the actual. " +
		"Example: --issue 150",
	"project_flat":               "Add a flat extra per 1,000 for some years, or for life. May repeat. Example: --flat 5x3 --flat 2.5",
	"project_reinsurer":          "Cede to this reinsurer; needs --retention. Example: --reinsurer E",
	"project_retention":          "The share of the face to keep, from 0 to 1. Example: --retention 0.4",
	"project_reduced_commission": "Give up the commission on the extra premium. Example: --reduced-commission",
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
	trial := placement.Trial{IssueRating: worksheet.OwnOrActual(), ReducedCommission: c.ReducedCommission, KeptShare: 1}
	switch {
	case c.Issue == nil && len(c.Flat) == 0 && c.Reinsurer == "" && c.Retention == nil && !c.ReducedCommission:
		return recommended(worksheet)
	case c.Reinsurer != "" && c.Retention == nil:
		return trial, errors.New("--reinsurer needs --retention, the share of the face to keep")
	case c.Reinsurer == "" && c.Retention != nil && *c.Retention != 1:
		return trial, errors.New("--retention needs --reinsurer, to take the rest")
	case c.Reinsurer != "":
		trial.KeptShare = *c.Retention
		trial.Parts = []placement.Part{{Reinsurer: c.Reinsurer, Share: 1}}
	}
	if c.Issue != nil {
		trial.IssueRating = pricing.Rating{Percent: *c.Issue}
	}
	for _, text := range c.Flat {
		extra, err := parseFlatExtra(text)
		if err != nil {
			return trial, fmt.Errorf("--flat: %q is not like 5x3 (5 per 1,000 for 3 years) or 5 (for life)", text)
		}
		trial.IssueRating.FlatExtras = append(trial.IssueRating.FlatExtras, extra)
	}
	return trial, nil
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
