package library

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
)

// Period is a part of a term policy. A plan with no level period is all in it.
type Period string

// The periods. An empty one matches both.
const (
	LevelPeriod Period = "level"
	AfterLevel  Period = "after_level"
)

// PayRow is the percent of the table that is charged, or under coinsurance the percent given back. A term left out matches any.
type PayRow struct {
	Product   Key       `json:"product,omitzero"`
	Sex       Sex       `json:"sex,omitzero"`
	Class     Class     `json:"class,omitzero"`
	IssueAges Band      `json:"issue_ages,omitzero"`
	Years     Band      `json:"years,omitzero"`
	Faces     FaceRange `json:"faces,omitzero"`
	Period    Period    `json:"period,omitzero"`
	Percent   *float64  `json:"percent"`
}

// FaceRange is a run of faces, with both ends in it. An end of 0 is open.
type FaceRange struct {
	From money.Dollars `json:"from,omitzero"`
	To   money.Dollars `json:"to,omitzero"`
}

func (f FaceRange) has(face money.Dollars) bool { return face >= f.From && (f.To == 0 || face <= f.To) }

func (f FaceRange) overlaps(other FaceRange) bool {
	start := max(f.From, other.From)
	return f.has(start) && other.has(start)
}

func (f FaceRange) String() string {
	switch {
	case f == FaceRange{}:
		return "any"
	case f.To == 0:
		return f.From.String() + " and over"
	}
	return f.From.String() + " to " + f.To.String()
}

// MaxScaleRows bounds a pay scale. A real one has about 300 cells.
const MaxScaleRows = 2000

// The highest percents that a scale may have.
const (
	MaxPayPercent       = 2000
	MaxAllowancePercent = 300
)

func checkScale(ps *field.Problems, name string, rows []PayRow, leastRows int, mostPercent float64) {
	ps.Count(name, len(rows), leastRows, MaxScaleRows)
	for i := range min(len(rows), MaxScaleRows) {
		inner := rows[i].problems(mostPercent)
		if earlier := slices.IndexFunc(rows[:i], rows[i].Overlaps); earlier >= 0 {
			inner.Add("years", "overlaps row %d: a life may have one percent in a year", earlier+1)
		}
		ps.NestAt(name, i, inner)
	}
}

func (row *PayRow) problems(mostPercent float64) field.Problems {
	var ps field.Problems
	checkSexAndClass(&ps, row.Sex, row.Class)
	row.IssueAges.check(&ps, "issue_ages")
	row.Years.check(&ps, "years")
	if faces := row.Faces; faces.From < 0 || faces.To != 0 && faces.To < faces.From {
		ps.Add("faces", "must run upwards, not %s", faces)
	}
	field.OneOf(&ps, "period", row.Period, "", LevelPeriod, AfterLevel)
	if row.CountsFromLevelEnd() {
		ps.Add("years", "count from issue, so those after a level period cannot start at 1. "+
			"Give the policy years, such as 11 for the first after 10 level years")
	}
	if row.Percent == nil {
		ps.Add("percent", "is required; write 0 for a year that is free")
	} else {
		ps.Within("percent", *row.Percent, 0, mostPercent)
	}
	return ps
}

// Overlaps says whether two rows would both apply to some life in some year.
func (row *PayRow) Overlaps(other PayRow) bool {
	return row.IssueAges.Overlaps(other.IssueAges) && row.Years.Overlaps(other.Years) && row.Faces.overlaps(other.Faces) &&
		overlap(row.Product, other.Product) && overlap(row.Sex, other.Sex) && overlap(row.Class, other.Class) &&
		overlap(row.Period, other.Period)
}

// lifeScale is the rows of a scale that apply to one life on one policy.
type lifeScale struct {
	rows       []*PayRow
	levelYears int // 0 for a plan with no level period
	// These are for naming a gap.
	risk     Risk
	life     Insured
	issueAge int
	byFace   bool
}

func (r *reader) scaleFor(rows []PayRow, risk Risk, life Insured, issueAge int) lifeScale {
	scale := lifeScale{risk: risk, life: life, issueAge: issueAge}
	if product := r.Product(risk.Product); product != nil {
		scale.levelYears = product.TermYears
	}
	for i := range rows {
		row := &rows[i]
		if !row.IssueAges.has(issueAge) || !matches(row.Product, risk.Product) || !matches(row.Sex, life.Sex) {
			continue
		}
		if matches(row.Class, life.Class) {
			scale.byFace = scale.byFace || row.Faces != FaceRange{}
			scale.rows = append(scale.rows, row)
		}
	}
	face := risk.Face
	if face == 0 && scale.byFace {
		banded := slices.DeleteFunc(slices.Clone(scale.rows), func(row *PayRow) bool { return row.Faces == FaceRange{} })
		face = slices.MinFunc(banded, func(a, b *PayRow) int { return cmp.Compare(a.Faces.From, b.Faces.From) }).Faces.From
	}
	scale.rows = slices.DeleteFunc(scale.rows, func(row *PayRow) bool { return !row.Faces.has(face) })
	return scale
}

// percentIn fails the reading if the scale has a gap, which it calls a missing one of what.
func (r *reader) percentIn(scale lifeScale, year int, what string) float64 {
	period := LevelPeriod
	if scale.levelYears != 0 && year > scale.levelYears {
		period = AfterLevel
	}
	for _, row := range scale.rows {
		if row.Years.has(year) && matches(row.Period, period) {
			return *row.Percent
		}
	}
	face := ""
	if scale.byFace && scale.risk.Face != 0 {
		face = fmt.Sprintf(", at a face of %s", scale.risk.Face)
	}
	r.fail("the treaty has no %s for %s, %s %s, issue age %d, year %d%s",
		what, scale.risk.Product, scale.life.Sex, scale.life.Class, scale.issueAge, year, face)
	return 0
}

// CountsFromLevelEnd spots years that are numbered afresh after the level period. Years count from issue, so the row could never apply.
func (row *PayRow) CountsFromLevelEnd() bool {
	return row.Period == AfterLevel && row.Years.From <= 1 && row.Years.To != nil
}
