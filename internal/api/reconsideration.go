package api

import (
	"cmp"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/reconsider"
)

// Reconsiderations is a policy's, with what it has in force.
type Reconsiderations struct {
	PolicyID int64       `json:"policy_id"`
	DiaryOn  *civil.Date `json:"diary_on"`
	// WhyNot says why the rating cannot be reconsidered now.
	WhyNot *string           `json:"why_not"`
	Items  []Reconsideration `json:"items"`
	// Requests are those of the open one. A list leaves them out.
	Requests []ReconsiderationRequest `json:"requests,omitempty"`
	// Reading is that of the reply which was just sent.
	Reading string `json:"reading,omitzero"`
}

// ReconsiderationRequest is the letter to the reinsurer of one cession.
type ReconsiderationRequest struct {
	inforce.CessionKey
	Text string `json:"text"`
}

// Reconsideration is one look at a rating.
type Reconsideration struct {
	Number   int                  `json:"number"`
	Status   reconsider.Status    `json:"status"`
	Cause    reconsider.Cause     `json:"cause"`
	Grounds  string               `json:"grounds"`
	OpenedOn civil.Date           `json:"opened_on"`
	Replies  []reconsider.Reply   `json:"replies"`
	ClosedOn *civil.Date          `json:"closed_on"`
	Reason   string               `json:"reason"`
	Decision *reconsider.Decision `json:"decision"`
}

// ListedReconsiderationsOf leaves out the requests.
func ListedReconsiderationsOf(f *reconsider.File) Reconsiderations {
	out := Reconsiderations{PolicyID: f.Record.Policy.ID, DiaryOn: orNull(f.DiaryOn), WhyNot: orNull(f.WhyNot())}
	out.Items = each(f.All, func(r *reconsider.Reconsideration) Reconsideration {
		return Reconsideration{
			Number: r.Number, Status: f.StatusOf(r), Cause: r.Cause, Grounds: r.Grounds, OpenedOn: r.OpenedOn, Replies: r.Replies,
			ClosedOn: orNull(r.ClosedOn), Reason: r.Reason, Decision: r.Decision,
		}
	})
	return out
}

// ReconsiderationsOf has the requests, from a company.
func ReconsiderationsOf(f *reconsider.File, company string) Reconsiderations {
	out := ListedReconsiderationsOf(f)
	if _, whyNot := f.Workable(); whyNot != nil {
		return out
	}
	for _, cession := range f.Course.Covering() {
		out.Requests = append(out.Requests, ReconsiderationRequest{CessionKey: cession.CessionKey, Text: f.Request(cession, company)})
	}
	return out
}

// NewReconsideration opens one.
type NewReconsideration struct {
	Cause   reconsider.Cause `json:"cause"`
	Grounds Lines            `json:"grounds"`
}

// NewReconsideredReply is a reinsurer's, in shorthand.
type NewReconsideredReply struct {
	inforce.CessionKey
	Words  Line `json:"words"`
	DryRun bool `json:"dry_run"`
}

// ReconsiderationWithdrawal closes one with no decision.
type ReconsiderationWithdrawal struct {
	Reason Lines `json:"reason"`
}

// ReconsiderationChoice is a decision, to be reviewed or recorded.
type ReconsiderationChoice struct {
	Assumed   *Rating    `json:"assumed"`
	Effective civil.Date `json:"effective"`
	Rating    *Rating    `json:"rating"`
	Reason    Lines      `json:"reason"`
	NextOn    civil.Date `json:"next_on"`
	Hash      Line       `json:"hash"`
}

// Read takes a policy that has terms.
func (c ReconsiderationChoice) Read(f *reconsider.File) (reconsider.Choice, error) {
	var ps field.Problems
	read := func(name string, given *Rating) *pricing.Rating {
		return given.read(&ps, name, f.Record.Library(), f.Record.Terms.Risk.Product, f.Insured())
	}
	choice := reconsider.Choice{Rating: read("rating", c.Rating), Reason: string(c.Reason), NextOn: c.NextOn, Seen: string(c.Hash)}
	choice.Effective = cmp.Or(c.Effective, f.Today)
	if c.Assumed == nil {
		ps.Add("assumed", "is required: the mortality to price the years that remain on")
	} else if assumed := read("assumed", c.Assumed); assumed != nil {
		choice.Assumed = *assumed
	}
	return choice, ps.Err()
}

// ReconsiderationReview is what a decision would do.
type ReconsiderationReview struct {
	Hash     string               `json:"hash"`
	Summary  string               `json:"summary"`
	Decision *reconsider.Decision `json:"decision"`
	Lines    []StatementLine      `json:"lines"`
	Warnings []string             `json:"warnings"`
}

// ReconsiderationReviewOf has lines for a month's statements.
func ReconsiderationReviewOf(r *reconsider.Review, month civil.Month) ReconsiderationReview {
	return ReconsiderationReview{
		Hash: r.Fingerprint, Summary: r.Decision.Summary(), Decision: r.Decision,
		Lines: linesToBookIn(month, r.Lines), Warnings: r.Warnings,
	}
}
