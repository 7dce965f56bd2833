// Package study holds the actuary's pricing studies. Each takes typed inputs and a library, and gives a conclusion
// with the tables behind it. docs/studies.md describes them.
//
// A study has two files. One, such as treaties.go, has its inputs, checks and arithmetic. The other, such as
// treaties_findings.go, puts the figures into sentences and tables.
package study

import (
	"fmt"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/strictjson"
)

// Kind is a sort of study.
type Kind string

// The kinds.
const (
	KindReinsurers Kind = "reinsurers"
	KindMethods    Kind = "methods"
	KindTreaties   Kind = "treaties"
	KindMacro      Kind = "macro"
	KindPremium    Kind = "premium"
	KindCreditLife Kind = "credit-life"
	KindCharges    Kind = "rated-charges"
	KindProjection Kind = "projection"
	KindExperience Kind = "experience"
)

// Description introduces a kind of study.
type Description struct {
	Kind                   Kind
	Title, Question, Paper string
}

// Descriptions lists the kinds in the order of an actuary's work.
var Descriptions = []Description{
	{
		Kind:     KindReinsurers,
		Title:    "Compare reinsurers",
		Question: "Whose low ratings rest on high rates, and what cut would make them competitive?",
		Paper:    "Reynolds (1994), section 3.1",
	},
	{
		Kind:     KindMethods,
		Title:    "Choose a placement method",
		Question: "Which method meets the profit goal at the lowest rating?",
		Paper:    "Reynolds (1994), sections 3.2 to 3.7",
	},
	{
		Kind:     KindTreaties,
		Title:    "Automatic treaties and coinsurance",
		Question: "How do they compare with shopping each case?",
		Paper:    "Reynolds (1994), section 3.8",
	},
	{
		Kind:     KindMacro,
		Title:    "Macro pricing",
		Question: "How much must each price structure sell to repay its start-up cost?",
		Paper:    "Reynolds (1994), section 4",
	},
	{
		Kind:     KindPremium,
		Title:    "Test a premium",
		Question: "What fund does a whole life premium build, and what premium reaches a target?",
		Paper:    "Ji and Huang",
	},
	{
		Kind:     KindCreditLife,
		Title:    "Credit life on home equity lines",
		Question: "What does the cover earn, and how many accounts make a profit likely?",
		Paper:    "Adelsky (1990)",
	},
	{
		Kind:     KindCharges,
		Title:    "Charges on rated lives",
		Question: "Where do multiplicative, capped and exponential charges part?",
		Paper:    "Lotter (1998)",
	},
}

// BlockDescriptions lists the kinds that study the desk's own policies. They have no paper's example to start from.
var BlockDescriptions = []Description{
	{
		Kind:     KindProjection,
		Title:    "Project the block",
		Question: "What should the policies in force bring in, pay out and earn in each year to come?",
		Paper:    "Reynolds (1994), section 6",
	},
	{
		Kind:     KindExperience,
		Title:    "Actual against expected",
		Question: "Have deaths and lapses been as assumed, and whose ratings were nearest?",
		Paper:    "Reynolds (1994), section 6",
	},
}

// OnBlock says whether the kind studies the desk's own policies.
func (k Kind) OnBlock() bool { return k == KindProjection || k == KindExperience }

// About is empty for a kind that does not exist.
func (k Kind) About() Description {
	for _, d := range slices.Concat(Descriptions, BlockDescriptions) {
		if d.Kind == k {
			return d
		}
	}
	return Description{}
}

// Inputs is all that one study is told: a pointer to the struct of its kind.
type Inputs interface {
	Kind() Kind
	// OnPaper says whether it runs on the library of the 1994 example, in place of the company's.
	OnPaper() bool
	// Problems lists what is wrong, given the library that it would run on.
	Problems(*Source) field.Problems
	run(*run) error
}

func blank(kind Kind) Inputs {
	switch kind {
	case KindReinsurers:
		return &Reinsurers{}
	case KindMethods:
		return &Methods{}
	case KindTreaties:
		return &Treaties{}
	case KindMacro:
		return &Macro{}
	case KindPremium:
		return &Premium{}
	case KindCreditLife:
		return &CreditLife{}
	case KindCharges:
		return &Charges{}
	case KindProjection:
		return &Projection{}
	case KindExperience:
		return &Experience{}
	}
	return nil
}

// Decode reads stored inputs.
func Decode(kind Kind, body []byte) (Inputs, error) {
	inputs := blank(kind)
	if inputs == nil {
		return nil, fmt.Errorf("unknown kind of study %q", kind)
	}
	return inputs, strictjson.Decode(body, &inputs)
}

// State is how far a run has got.
type State string

// The states.
const (
	Running   State = "running"
	Finished  State = "finished"
	Cancelled State = "cancelled"
	Failed    State = "failed"
)

// Summary is a study as a list shows it.
type Summary struct {
	ID        int64
	Kind      Kind
	State     State
	By        access.Person
	StartedAt time.Time
	// HeardAt is when a running study last reported its progress, which is Done of Total cases.
	HeardAt     time.Time
	Done, Total int
	// Headline is the first sentence of the conclusion, or why there is none.
	Headline string
	// Name is empty until the study is saved, after which it never changes.
	Name string
}

// Title is the study's name, or its kind's until it has one.
func (s *Summary) Title() string {
	if s.Name == "" {
		return s.Kind.About().Title
	}
	return s.Name
}

// Study is one run. It has a Result once it has Finished.
type Study struct {
	Summary
	Inputs Inputs
	Result *Result
}

// Record is what the trail keeps of a saved study, so that it can be checked later.
type Record struct {
	ID          int64         `json:"id"`
	Kind        Kind          `json:"kind"`
	InputsHash  string        `json:"inputs_hash"`
	ResultHash  string        `json:"result_hash"`
	LibraryDate civil.Date    `json:"library_date,omitzero"`
	Versions    []library.Ref `json:"versions"`
}
