package demo

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
)

// scriptedCase has fixed replies, so that it shows one plan or term whatever the chances. Each is played twice: once until
// the policy is in force, and once, lately, only as far as its open story goes.
type scriptedCase struct {
	impairment string
	code       library.Key
	product    library.Key
	age        int
	class      library.Class
	face       money.Dollars
	own        string
	replies    []scriptedReply
	override   func(*desk.CaseView) *placement.Terms
	reason     string // for the override
	open       story
}

type scriptedReply struct {
	reinsurer library.Key
	words     string
}

var scriptedCases = []scriptedCase{
	{
		impairment: FirstCaseImpairment, code: "diabetes",
		product: universalLife, age: 54, class: "nonsmoker", face: 2_000_000, own: "T4",
		replies: []scriptedReply{{"alder", "T4"}, {"birch", "T6"}, {"cedar", "T2"}, {"elm", "T4"}, {"hazel", "T3"}},
		open:    staysUndecided,
	},
	{
		impairment: "He: coronary stent. She: build", code: "coronary",
		product: survivorship, age: 66, class: "nonsmoker", face: 5_000_000,
		own:     "M T4 / F T2",
		replies: []scriptedReply{{"alder", "M T4 / F Std"}, {"cedar", "M T2 / F Std"}, {"elm", "M T4 / F T2"}, {"hazel", "M T3 / F T2"}},
		open:    staysUndecided,
	},
	{
		impairment: "He: heart failure. She: sleep apnea", code: "other-heart",
		product: survivorship, age: 68, class: "nonsmoker", face: 3_000_000,
		own:     "M uninsurable / F T2",
		replies: []scriptedReply{{"alder", "M uninsurable / F T2"}, {"elm", "M uninsurable / F T2"}, {"hazel", "M uninsurable / F Std"}},
		open:    staysUndecided,
	},
	{
		impairment: "Treated blood pressure", code: "blood-pressure",
		product: term, age: 47, class: "preferred_plus", face: 3_000_000, own: "Std NT",
		replies: []scriptedReply{{"alder", "Preferred NT"}, {"elm", "Std NT"}, {"hazel", "Preferred NT"}},
		open:    staysUndecided,
	},
	{
		impairment: "A cigar on weekends", code: tobacco,
		product: term, age: 52, class: "smoker", face: 4_000_000, own: "Std smoker",
		replies: []scriptedReply{{"alder", "Std NT"}, {"elm", "Std smoker"}, {"hazel", "Std smoker"}},
		open:    staysUndecided,
	},
	{
		impairment: "Asthma, on daily steroids", code: "lung",
		product: term, age: 55, class: "nonsmoker", face: 2_000_000, own: "T3",
		replies: []scriptedReply{{"alder", "T3"}, {"elm", "T4"}, {"rowan", "T1"}},
		open:    staysUndecided,
	},
	{
		impairment: "Atrial fibrillation, with much cover elsewhere", code: "other-heart",
		product: universalLife, age: 58, class: "nonsmoker",
		face: 9_000_000, own: "T4",
		replies: []scriptedReply{
			{"alder", "T4 up to $2.5M"}, {"birch", "T4"}, {"cedar", "T3 up to $2.5M"}, {"elm", "T4 up to $2.5M"},
			{"hazel", "T4 up to $2.5M"},
		},
		open: staysUndecided,
	},
	{
		impairment: "Ulcerative colitis", code: "digestive",
		product: wholeLife, age: 49, class: "nonsmoker", face: 4_000_000, own: "T4",
		replies:  []scriptedReply{{"alder", "T4"}, {"elm", "T4"}},
		override: evenShares,
		reason:   "Both already share this family's business cover equally.",
		open:     awaitsApproval,
	},
	{
		impairment: "Hepatitis C, treated", code: "liver",
		product: term, age: 50, class: "nonsmoker", face: 3_000_000, own: "T6",
		replies:  []scriptedReply{{"alder", "T4"}, {"hazel", "decline"}},
		override: atOwnRating,
		reason:   "The agent has already quoted our own rating, and the last test results support it.",
		open:     awaitsConsent,
	},
	{
		impairment: "Epilepsy, controlled", code: "neurological",
		product: term, age: 44, class: "nonsmoker", face: 2_500_000, own: "T6",
		replies:  []scriptedReply{{"alder", "T4"}, {"hazel", "decline"}},
		override: atOwnRating,
		reason:   "The agent has already quoted our own rating, and the last test results support it.",
		open:     staysDecided,
	},
}

// evenShares keeps an eighth of the face, and gives each offer the same amount by hand.
func evenShares(view *desk.CaseView) *placement.Terms {
	w := view.Live.Worksheet
	terms := &placement.Terms{IssueRating: *w.OwnRating, Retained: w.Face / 8}
	for _, offer := range w.Offers {
		terms.Reinsurers = append(terms.Reinsurers, offer.Reinsurer)
		terms.Ceded = append(terms.Ceded, (w.Face-terms.Retained)/money.Dollars(len(w.Offers)))
	}
	return terms
}

// atOwnRating issues above the only offer, which takes that reinsurer's consent.
func atOwnRating(view *desk.CaseView) *placement.Terms {
	w := view.Live.Worksheet
	return &placement.Terms{IssueRating: *w.OwnRating, Reinsurers: []string{w.Offers[0].Reinsurer}, Retained: w.RetentionLimit}
}

func (s *seeder) planScriptedCases(last civil.Date) {
	for i, script := range scriptedCases {
		s.on(last.AddDays(-170+9*i), func() { s.beginScripted(script, goesInForce) })
		s.on(last.AddDays(-14-i), func() { s.beginScripted(script, script.open) })
	}
}

func (s *seeder) beginScripted(script scriptedCase, story story) {
	n := s.applicant(script.product, script.age, script.face, script.code, script.impairment)
	n.Class = script.class
	n.OwnRating = s.ownRating(n, script.own)
	n.SendTo = nil
	for _, reply := range script.replies {
		n.SendTo = append(n.SendTo, reply.reinsurer)
	}
	c := s.open(s.underwriters[0], n)
	c.sendEvidence(n.SendTo)
	s.after(1, 3, func() {
		for _, reply := range script.replies {
			c.reply(reply.reinsurer, reply.words)
		}
		if story != staysUndecided {
			c.decide(script.override, script.reason)
			c.followDecision(story)
		}
	})
}
