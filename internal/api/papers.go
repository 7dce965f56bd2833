package api

import (
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
)

// Paper is a file of evidence on a case.
type Paper struct {
	Number          int        `json:"number"`
	Name            string     `json:"name"`
	Bytes           int64      `json:"bytes"`
	SHA256          string     `json:"sha256"`
	AddedBy         Person     `json:"added_by"`
	AddedAt         time.Time  `json:"added_at"`
	WithdrawnAt     *time.Time `json:"withdrawn_at"`
	WithdrawnReason string     `json:"withdrawn_reason"`
	// HeldBack is why it is in no package, or is empty.
	HeldBack string         `json:"held_back"`
	Sent     []PaperSending `json:"sent"`
	OwedTo   []library.Key  `json:"owed_to"`
}

// PaperSending is the day on which a paper went to a reinsurer.
type PaperSending struct {
	Reinsurer library.Key `json:"reinsurer"`
	SentOn    civil.Date  `json:"sent_on"`
}

// Papers is all of a case's.
type Papers struct {
	Items []Paper `json:"items"`
}

// PapersOf lists them in the order added.
func PapersOf(c *desk.Case, today civil.Date) Papers {
	owedTo := map[*desk.Paper][]library.Key{}
	for _, s := range c.Submissions {
		for _, p := range c.PapersOwed(today, s) {
			owedTo[p] = append(owedTo[p], s.Reinsurer)
		}
	}
	papers := Papers{Items: []Paper{}}
	for _, p := range c.Papers {
		paper := paperOf(c, p)
		paper.OwedTo = append(paper.OwedTo, owedTo[p]...)
		papers.Items = append(papers.Items, paper)
	}
	return papers
}

func paperOf(c *desk.Case, p *desk.Paper) Paper {
	paper := Paper{
		Number: p.Number, Name: p.Name, Bytes: p.Bytes, SHA256: p.Hash, AddedBy: personOf(p.AddedBy), AddedAt: p.AddedAt.UTC(),
		WithdrawnReason: p.WithdrawnReason, HeldBack: c.WhyHeldBack(p), Sent: []PaperSending{}, OwedTo: []library.Key{},
	}
	if p.WithdrawnAt != nil {
		paper.WithdrawnAt = new(p.WithdrawnAt.UTC())
	}
	for _, s := range c.Submissions {
		if on := p.SentOn(s.Reinsurer); on != 0 {
			paper.Sent = append(paper.Sent, PaperSending{Reinsurer: s.Reinsurer, SentOn: on})
		}
	}
	return paper
}

// PaperWithdrawal says why a paper should not have been added.
type PaperWithdrawal struct {
	Reason Lines `json:"reason"`
}

// PaperChoice names some of a case's papers by number.
type PaperChoice struct {
	Papers []int `json:"papers"`
}

// PapersSent says which papers went to a reinsurer, and when.
type PapersSent struct {
	Papers []int      `json:"papers"`
	SentOn civil.Date `json:"sent_on"`
}

// AgentLetter is the letter to the agent, as the case stands today.
type AgentLetter struct {
	Text   string `json:"text"`
	Stands bool   `json:"stands"`
	Masked bool   `json:"masked"`
}
