package study

import (
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/internal/study/assetshare"
)

// LifeTable is one of the company's mortality tables or, with none named, Makeham's law.
type LifeTable struct {
	Table   library.Key        `json:"table"`
	Makeham assetshare.Makeham `json:"makeham"`
}

// OnPaper is part of Inputs.
func (*LifeTable) OnPaper() bool { return false }

func checkMortalityTable(ps *field.Problems, source *Source, key library.Key) {
	if table := source.Table(key); table == nil || table.Content != ratetable.Mortality {
		ps.Add("table", "must be an approved mortality table")
	}
}

func (t *LifeTable) problems(source *Source) field.Problems {
	var ps field.Problems
	if t.Table != "" {
		checkMortalityTable(&ps, source, t.Table)
		return ps
	}
	checkNumber(&ps, "makeham.a", t.Makeham.A, 0, 0.1)
	checkNumber(&ps, "makeham.b", t.Makeham.B, 1e-9, 0.01)
	checkNumber(&ps, "makeham.c", t.Makeham.C, 1.001, 1.5)
	return ps
}

// rates run from an issue age to the end of the table.
func (t *LifeTable) rates(source *Source, issueAge int) (pricing.Series, []library.Ref, error) {
	if t.Table == "" {
		return t.Makeham.Rates(issueAge), nil, nil
	}
	return source.Mortality(t.Table, issueAge)
}
