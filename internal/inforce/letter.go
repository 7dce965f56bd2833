package inforce

import (
	"cmp"
	"fmt"
)

// LetterSubject names the policy to the reinsurer of some of its cessions, a line for each fact. It has nothing of any other cession.
func (r *Record) LetterSubject(course *Course, cessions ...CessionInForce) []string {
	var lines []string
	for _, life := range r.Lives {
		if life.Birth == 0 {
			lines = append(lines, "Insured: erased")
			continue
		}
		lines = append(lines, fmt.Sprintf("Insured: %s, %s, born %s", life.Name, life.Sex, life.Birth))
	}
	plan := string(r.Terms.Risk.Product)
	if product := r.Library().Product(r.Terms.Risk.Product); product != nil {
		plan = product.Name
	}
	if course.Conversion != nil {
		plan += ", converted on " + course.Conversion.On.String()
	}
	lines = append(lines,
		"Policy: "+cmp.Or(r.Identity(CessionKey{}).PolicyNumber, "number erased"),
		"Plan: "+plan,
		"Policy date: "+r.Terms.PolicyDate.String(),
		"Face amount: "+course.Face.String(),
	)
	for _, cession := range cessions {
		basis := "facultative"
		if cession.Automatic {
			basis = "automatic"
		}
		line := fmt.Sprintf("Your %s cession: %s at %s", basis, cession.Ceded, cession.Rating)
		if reference := r.Identity(cession.CessionKey).Reference; reference != "" {
			line += ", your reference " + reference
		}
		lines = append(lines, line)
	}
	return lines
}
