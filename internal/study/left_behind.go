package study

import (
	"fmt"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/strictjson"
)

// Copy gives inputs that share nothing with the first.
func Copy(inputs Inputs) (Inputs, error) {
	body, err := strictjson.Encode(inputs)
	if err != nil {
		return nil, fmt.Errorf("copying a study's inputs: %w", err)
	}
	return Decode(inputs.Kind(), body)
}

// LeftBehind lists the typed figures that are as they were at the start, although what they were given for has changed.
// They may still be meant, so each is a question for the user and no fault in the inputs.
func LeftBehind(start, now Inputs) field.Problems {
	var questions field.Problems
	switch now := now.(type) {
	case *Premium:
		if start, ok := start.(*Premium); ok {
			now.leftBehind(start, &questions)
		}
	case *CreditLife:
		if start, ok := start.(*CreditLife); ok {
			now.leftBehind(start, &questions)
		}
	case *Macro:
		if start, ok := start.(*Macro); ok {
			now.leftBehind(start, &questions)
		}
	}
	return questions
}

// changes names the inputs that differ from the start.
type changes []string

func (c changes) and(changed bool, name string) changes {
	if changed {
		return append(slices.Clip(c), name)
	}
	return c
}

// ask questions a field that has not followed the changes, if there are any.
func (c changes) ask(questions *field.Problems, name, remedy string) {
	if len(c) > 0 {
		questions.Add(name, "is unchanged, but you changed %s. %s To keep it, tick the box at the end.", prose.Join(c), remedy)
	}
}

// near allows for a figure's trip through a form, where a share is a percent.
func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Abs(a) }

func sameFigures(a, b pricing.Series) bool { return slices.EqualFunc(a, b, near) }

func stillTyped(was, now pricing.Series) bool { return len(now) > 0 && sameFigures(was, now) }

func stillGiven(was, now *float64) bool { return was != nil && now != nil && near(*was, *now) }

func (t *LifeTable) sameAs(other LifeTable) bool {
	a, b := t.Makeham, other.Makeham
	return t.Table == other.Table && (t.Table != "" || near(a.A, b.A) && near(a.B, b.B) && near(a.C, b.C))
}

func (in *Premium) leftBehind(start *Premium, questions *field.Problems) {
	mortality := changes{}.and(in.IssueAge != start.IssueAge, "the issue age").and(!in.sameAs(start.LifeTable), "the mortality table")
	if stillTyped(start.Deaths, in.Deaths) {
		block := mortality.and(in.OpeningPolicies != start.OpeningPolicies, "the number of policies")
		block = block.and(!sameFigures(in.SurrenderRate, start.SurrenderRate), "the surrender rates")
		block.ask(questions, "deaths", "Clear it to take deaths from the table, or type new counts.")
	}
	if stillGiven(start.Actual.DeathRate, in.Actual.DeathRate) {
		year := mortality.and(in.GainYear != start.GainYear, "the year analysed")
		year.ask(questions, "actual.death_rate", "Clear it if deaths were as expected, or type a new rate.")
	}
	policy := mortality.and(in.SumInsured != start.SumInsured, "the sum insured")
	if in.TrialPremium != 0 && near(in.TrialPremium, start.TrialPremium) {
		policy.ask(questions, "trial_premium", "Clear it to have it worked out, or type a new premium.")
	}
	if stillGiven(start.TargetAssetShare, in.TargetAssetShare) {
		target := policy.and(in.TargetYear != start.TargetYear, "the year of the target")
		target.ask(questions, "target_asset_share", "Clear it to aim at the legal reserve, or type a new target.")
	}
}

// forerunner finds the group that one began as: by its name, or else by its rates, since rows can be renamed and removed.
func (in *CreditLife) forerunner(g Borrowers) *Borrowers {
	for _, matches := range []func(Borrowers) bool{
		func(was Borrowers) bool { return was.Name == g.Name },
		func(was Borrowers) bool { return stillTyped(was.DeathsPerThousand, g.DeathsPerThousand) },
		func(was Borrowers) bool { return stillTyped(was.PremiumPerThousand, g.PremiumPerThousand) },
	} {
		if i := slices.IndexFunc(in.Groups, matches); i >= 0 {
			return &in.Groups[i]
		}
	}
	return nil
}

func (in *CreditLife) leftBehind(start *CreditLife, questions *field.Problems) {
	for i, g := range in.Groups {
		was := start.forerunner(g)
		at := field.At("groups", i)
		if was == nil {
			continue
		}
		age := changes{}.and(g.Age != was.Age, "the group's age")
		if stillTyped(was.DeathsPerThousand, g.DeathsPerThousand) {
			mortality := age.and(in.Table != start.Table && in.Table != "", "the mortality table")
			mortality.ask(questions, at+".deaths_per_thousand", "Clear it to take the rates from the mortality table, or type new ones.")
		}
		if stillTyped(was.PremiumPerThousand, g.PremiumPerThousand) {
			age.ask(questions, at+".premium_per_thousand", "Type the premiums for the new age.")
		}
	}
}

func (a *AverageCase) sameAs(b AverageCase) bool {
	sameLife := a.Product == b.Product && a.Age == b.Age && near(a.Rating, b.Rating) && a.Face == b.Face && a.Partner == b.Partner
	sameOverhead := near(a.OverheadOfPremium, b.OverheadOfPremium) &&
		sameFigures(a.OverheadPerPolicy, b.OverheadPerPolicy) && sameFigures(a.OverheadPerThousand, b.OverheadPerThousand)
	return sameLife && sameOverhead && near(a.KeptShare, b.KeptShare)
}

// leftBehind asks once for each list, since an example has many rows.
func (in *Macro) leftBehind(start *Macro, questions *field.Problems) {
	sameClasses := slices.EqualFunc(in.Classes, start.Classes, func(a, b MacroClass) bool { return a.Cohort == b.Cohort })
	basis := changes{}.and(!in.sameAs(start.AverageCase), "the average case").and(!sameClasses, "the classes")
	if i := slices.IndexFunc(in.Typed, start.hasMargins); i >= 0 {
		basis.ask(questions, field.At("typed", i)+".margins", "Type new margins in each row, or use structures with projected margins.")
	}
	if i := slices.IndexFunc(in.Classes, start.hasAnnuity); i >= 0 {
		life := changes{}.and(in.Product != start.Product, "the product").and(in.Age != start.Age, "the issue age")
		life = life.and(!near(in.Rating, start.Rating), "the rating")
		life.ask(questions, field.At("classes", i)+".annuity", "Clear each annuity to have it projected, or type new ones.")
	}
}

func (in *Macro) hasMargins(s Typed) bool {
	return slices.ContainsFunc(in.Typed, func(was Typed) bool { return stillTyped(was.Margins, s.Margins) })
}

func (in *Macro) hasAnnuity(c MacroClass) bool {
	return c.Annuity != 0 && slices.ContainsFunc(in.Classes, func(was MacroClass) bool { return near(was.Annuity, c.Annuity) })
}
