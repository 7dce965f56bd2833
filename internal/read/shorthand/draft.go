package shorthand

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/pricing"
)

// A draft is what a reply has said so far.
type draft struct {
	Reading
	// isOneOfTwo is true of one life's part of a reply, where a decline means that the life is uninsurable.
	isOneOfTwo bool

	percent         float64
	ratingAt        int
	extras          []pricing.FlatExtra
	class           class
	tiersAt         []int
	named           *className
	impliesStandard bool // as "smoker rates" does, with no rating

	refusal        refusal
	postponed      bool
	noCapacity     bool
	awaitsEvidence bool

	remarks        []remark
	laterPercent   float64 // the worst rating named as a later prospect
	smokingMention string
	unknown        string // words that pass only as the reason for making no offer

	// A hedge, such as "likely T4", is the offer unless the reply has another answer. Then it is a later prospect.
	hedgesAreLater bool
	hasHedge       bool
	hedge          string

	question        Question
	questionIfOffer Question
}

func newQuestion(format string, args []string) Question {
	values := make([]any, len(args))
	for i, arg := range args {
		values[i] = arg
	}
	return Question(fmt.Sprintf(format, values...))
}

// ask keeps the first question.
func (d *draft) ask(format string, args ...string) {
	if d.question == "" {
		d.question = newQuestion(format, args)
	}
}

// doubtIfOffered keeps a question that matters only if the reply turns out to be an offer.
func (d *draft) doubtIfOffered(format string, args ...string) {
	if d.questionIfOffer == "" {
		d.questionIfOffer = newQuestion(format, args)
	}
}

func (d *draft) keep(m remark) { d.remarks = append(d.remarks, m) }

// last is the latest remark, or the zero remark.
func (d *draft) last() remark {
	if len(d.remarks) == 0 {
		return remark{}
	}
	return d.remarks[len(d.remarks)-1]
}

func (d *draft) hasRemarkSince(at int) bool { return d.last().words.to > at }

func (d *draft) hasRemark(roles ...role) bool {
	return slices.ContainsFunc(d.remarks, func(m remark) bool { return slices.Contains(roles, m.role) })
}

func (d *draft) offered() bool {
	return d.percent != 0 || d.extras != nil || d.class.tier != "" || d.named != nil || d.impliesStandard
}

func (d *draft) refused() bool {
	return d.refusal != notRefused || d.postponed || d.noCapacity || d.awaitsEvidence
}
