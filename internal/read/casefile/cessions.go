package casefile

import (
	"context"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/read/typed"
)

var (
	policyNumberColumn = requiredColumn("policy", "Policy number", "policy", "policyno", "polno", "policyid", "contractnumber")
	reinsurerColumn    = requiredColumn("reinsurer", "Reinsurer", "reinsurername", "reinsurancecompany")
	basisHeadings      = []string{"basis", "autofac", "autoorfac", "cessiontype", "cessionbasis"}
)

// Cessions is the layout of cessions from before the desk. It is imported by itself, and so is not among Layouts.
// A heading that is only Rating or Amount is not read, since a row has several of each.
var Cessions = &Layout{
	Name:  "Cessions",
	About: "A row for each cession. A policy with two reinsurers has two rows, which agree on all but the cession.",
	Columns: slices.Concat([]Column{
		policyNumberColumn,
		nameColumn,
		birthColumn,
		sexColumn,
		classColumn,
		productColumn,
		requiredColumn("policy_date", "Policy date", "issuedate", "dateofissue"),
		requiredColumn("face", "Face", "faceamount", "sumassured", "suminsured"),
		requiredColumn("kept", "Amount kept", "kept", "retained", "retention", "amountretained"),
		requiredColumn("issue_rating", "Customer's rating", "customerrating", "issuerating", "issuedrating", "policyrating"),
		reinsurerColumn,
		requiredColumn("basis", "Automatic or facultative", basisHeadings...),
		requiredColumn("ceded", "Amount ceded", "ceded", "cededamount", "amountreinsured", "reinsuredamount"),
		requiredColumn("words", "Reinsurer's rating", "reinsurerrating", "reinsurancerating", "cessionrating", "acceptedrating"),
		optionalColumn("rate_percent", "Percent of rates", "ratepercent", "ofrates"),
		optionalColumn("reference", "Reference", "reinsurersreference", "reinsurerreference", "cessionnumber"),
		optionalColumn("own_rating", "Own rating", "ourrating"),
		optionalColumn("impairment_code", "Impairment code", "impairment"),
		secondNameColumn,
		secondBirthColumn,
		secondSexColumn,
		secondClassColumn,
	}, Cases.columnsFor("option", "premium_years", "funded_to_age")),
}

func (l *Layout) columnsFor(fields ...string) []Column {
	return slices.DeleteFunc(slices.Clone(l.Columns), func(c Column) bool { return !slices.Contains(fields, c.Field) })
}

// CessionRow is one cession with its policy. Its Words are the reinsurer's rating.
type CessionRow struct {
	Row
	IssueRating string
	Automatic   bool
	Ceded       money.Dollars
	// RatePercent is 0 for a blank.
	RatePercent float64
	Reference   string
}

// CessionFile is a file's rows. Its Contents has only what is said of the file as a whole.
type CessionFile struct {
	Contents
	Cessions []CessionRow
}

// ReadCessions is ReadFile for the layout Cessions.
func ReadCessions(ctx context.Context, data []byte, act desk.Act, options Options) (*CessionFile, error) {
	file := &CessionFile{}
	err := file.readLayout(ctx, data, act, options, Cessions, MaxRows, func(r *cellReader) {
		file.Cessions = append(file.Cessions, r.readCession())
	})
	if err != nil {
		return nil, err
	}
	return file, nil
}

func (r *cellReader) readCession() CessionRow {
	r.Policy.Number = required(r, "policy", r.identifier)
	r.readLife()
	r.readSecondLife()
	r.Class = required(r, "class", r.words)
	r.SecondClass = optional(r, "second_class", r.words)
	r.Product = required(r, "product", r.words)
	r.Terms.PolicyDate = required(r, "policy_date", r.birth) // a year of two digits is in the past, as a birth's is
	r.Policy.Face = required(r, "face", r.amount)
	r.Policy.Retained = required(r, "kept", r.amount)
	r.OwnRating = optional(r, "own_rating", r.rating)
	r.ImpairmentCode = optional(r, "impairment_code", r.words)
	r.readFunding()
	r.Reinsurer = required(r, "reinsurer", r.words)
	r.Words = required(r, "words", r.words)
	row := CessionRow{
		IssueRating: required(r, "issue_rating", r.words),
		Automatic:   required(r, "basis", isAutomatic),
		Ceded:       required(r, "ceded", r.amount),
		RatePercent: optional(r, "rate_percent", r.ratePercent),
		Reference:   optional(r, "reference", r.identifier),
	}
	r.checkWidth()
	row.Row = *r.Row
	return row
}

func isAutomatic(c cell) (bool, error) {
	switch Squeezed(c.Value) {
	case "a", "auto", "automatic":
		return true, nil
	case "f", "fac", "facultative":
		return false, nil
	}
	return false, fmt.Errorf("must be Automatic or Facultative, not %.30q", c.Value)
}

// A percent of rates outside these is more likely a share, as 0.9 is, or a slip.
const (
	leastRatePercent = 10
	mostRatePercent  = 500
)

func (r *cellReader) ratePercent(c cell) (float64, error) {
	text, err := r.words(c)
	if err != nil {
		return 0, err
	}
	percent, err := typed.Percent(text)
	if err != nil || percent < leastRatePercent || percent > mostRatePercent {
		return 0, fmt.Errorf("must be from %d%% to %d%%, or blank for 100%%, not %.30q", leastRatePercent, mostRatePercent, text)
	}
	return percent, nil
}
