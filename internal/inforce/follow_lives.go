package inforce

import "github.com/facdesk/facdesk/internal/library"

// FollowLives corrects the terms to the ages and sexes that the lives now have, so that every year is billed again. It says whether
// any was wrong. An erased life stays as it was.
func (r *Record) FollowLives() bool {
	if r.Terms == nil || r.Terms.Withdrawn {
		return false
	}
	corrected := *r.Terms
	wasWrong := false
	for index, billed := range r.Terms.Risk.Lives() {
		life := r.Lives[index]
		if life.Birth == 0 {
			continue
		}
		age := library.AgeOn(life.Birth, corrected.PolicyDate)
		if age != billed.Age || life.Sex != billed.Sex {
			corrected.Risk = corrected.Risk.WithLife(index, life.Sex, age)
			wasWrong = true
		}
	}
	if wasWrong {
		corrected.KeepAtRisk(nil) // the decision's values were those of the wrong life
		r.ChangeTerms(corrected)
	}
	return wasWrong
}
