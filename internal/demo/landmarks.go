package demo

import "github.com/facdesk/facdesk/internal/desk"

// FirstCaseImpairment marks the case that a newcomer is shown first. It has five offers, and the lowest rating loses.
// It is found by a search, so no other story may have all of these words.
const FirstCaseImpairment = "Type 2 diabetes, on metformin"

// PaperCase is the example in Reynolds (1994).
const PaperCase desk.Ref = "FAC-1994-0001"

// The names of the saved studies that repeat a paper's example.
const (
	reynoldsStudy = "Methods in the 1994 example"
	jiHuangStudy  = "Ji and Huang's premium"
	adelskyStudy  = "Adelsky's portfolio"
)

// PaperStudies names the saved studies that come from the papers, and not from the sample insurer.
var PaperStudies = []string{reynoldsStudy, jiHuangStudy, adelskyStudy}
