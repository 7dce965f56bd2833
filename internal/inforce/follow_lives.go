package inforce

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
)

// FollowLives corrects the terms to the ages and sexes that the lives now have, at issue and at any conversion, so that every year
// is billed again. It says whether any was wrong.
func (r *Record) FollowLives() bool {
	if r.Terms == nil || r.Terms.Withdrawn {
		return false
	}
	corrected := *r.Terms
	risk, wasWrong := r.withLivesOn(corrected.Risk, corrected.PolicyDate)
	if wasWrong {
		corrected.Risk = risk
		corrected.KeepAtRisk(nil) // the decision's values were those of the wrong life
	}
	for _, e := range r.Events.Standing() {
		if e.Converted == nil {
			continue
		}
		if risk, differs := r.withLivesOn(corrected.correctConversion(e).Converted.Risk, e.On); differs {
			corrected.CorrectedConversion = &CorrectedConversion{Event: e.Number, Risk: risk}
			wasWrong = true
		}
	}
	if wasWrong {
		r.ChangeTerms(corrected)
	}
	return wasWrong
}

// withLivesOn gives a risk the lives' sexes, and their ages on a date. An erased life stays as it was.
func (r *Record) withLivesOn(risk library.Risk, on civil.Date) (corrected library.Risk, differs bool) {
	for index, billed := range risk.Lives() {
		life := r.Lives[index]
		if life.Birth == 0 {
			continue
		}
		age := library.AgeOn(life.Birth, on)
		if age != billed.Age || life.Sex != billed.Sex {
			risk = risk.WithLife(index, life.Sex, age)
			differs = true
		}
	}
	return risk, differs
}
