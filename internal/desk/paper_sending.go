package desk

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/trail"
)

// Sending is the day on which a paper went to a reinsurer. On is zero if it was recorded by mistake.
type Sending struct {
	Reinsurer library.Key
	On        civil.Date
}

// SentOn is the day on which the paper went to a reinsurer, or zero.
func (p *Paper) SentOn(reinsurer library.Key) civil.Date {
	for _, sending := range p.Sendings {
		if sending.Reinsurer == reinsurer {
			return sending.On
		}
	}
	return 0
}

func (p *Paper) setSent(reinsurer library.Key, on civil.Date) {
	p.Sendings = slices.DeleteFunc(p.Sendings, func(s Sending) bool { return s.Reinsurer == reinsurer })
	p.Sendings = append(p.Sendings, Sending{Reinsurer: reinsurer, On: on})
}

// SendingWords says to whom a paper went, and when.
func (c *Case) SendingWords(p *Paper) []string {
	var words []string
	for _, s := range c.Submissions {
		if on := p.SentOn(s.Reinsurer); on != 0 {
			words = append(words, s.Name+" on "+on.String())
		}
	}
	return words
}

// PaperNumbers words some papers without their names, as in "papers 2 and 3".
func PaperNumbers(papers []*Paper) string {
	numbers := make([]string, len(papers))
	for i, p := range papers {
		numbers[i] = strconv.Itoa(p.Number)
	}
	if len(papers) == 1 {
		return "paper " + numbers[0]
	}
	return "papers " + prose.Join(numbers)
}

func (c *Case) papersFor(reinsurer library.Key, numbers []int) (*Submission, []*Paper, error) {
	s := c.Submission(reinsurer)
	if s == nil {
		return nil, nil, refuse("The case has not been sent to that reinsurer.")
	}
	if len(numbers) == 0 {
		return nil, nil, field.Refuse("papers", "choose at least one")
	}
	var papers []*Paper
	for _, number := range slices.Compact(slices.Sorted(slices.Values(numbers))) {
		p := c.Paper(number)
		if p == nil {
			return nil, nil, field.Refuse("papers", "the case has no paper %d", number)
		}
		papers = append(papers, p)
	}
	return s, papers, nil
}

// MarkPapersSent records that papers went to a reinsurer. One that has gone already keeps its day. A zero day is today.
func (c *Case) MarkPapersSent(act Act, reinsurer library.Key, numbers []int, on civil.Date) error {
	s, papers, err := c.papersFor(reinsurer, numbers)
	if err != nil {
		return err
	}
	if on == 0 {
		on = act.Today()
	}
	if on < c.AppliedOn || on > act.Today() {
		return field.Problems{dayOutOfRange("sent_on", "the application date", c.AppliedOn, act.Today())}
	}
	papers = slices.DeleteFunc(papers, func(p *Paper) bool { return p.SentOn(reinsurer) != 0 })
	for _, p := range papers {
		if why := c.WhyHeldBack(p); why != "" {
			return field.Refuse("papers", "paper %d is not to be sent, since %s", p.Number, why)
		}
		p.setSent(reinsurer, on)
	}
	if len(papers) > 0 {
		entry := c.logAbout(s, "paper.sent", "Sent %s to %s", PaperNumbers(papers), s.Name)
		entry.Changes = []trail.Change{{Field: "Sent on", After: on.String()}}
	}
	return nil
}

// MarkPapersUnsent takes back a record that papers went to a reinsurer.
func (c *Case) MarkPapersUnsent(reinsurer library.Key, numbers []int) error {
	s, papers, err := c.papersFor(reinsurer, numbers)
	if err != nil {
		return err
	}
	for _, p := range papers {
		if on := p.SentOn(reinsurer); on != 0 {
			p.setSent(reinsurer, 0)
			entry := c.logAbout(s, "paper.unsent", "Took back the record that paper %d went to %s", p.Number, s.Name)
			entry.Changes = []trail.Change{{Field: "Sent on", Before: on.String()}}
		}
	}
	return nil
}

// AddedLate says whether a paper came after the case first went to a reinsurer.
func (c *Case) AddedLate(p *Paper) bool {
	return slices.ContainsFunc(c.Submissions, func(s *Submission) bool { return s.SentAt.Before(p.AddedAt) })
}

// takesEvidence says whether a reinsurer's offer is alive or accepted. Acceptance closes out the others.
func (c *Case) takesEvidence(today civil.Date, s *Submission) bool {
	if c.State.In(Accepted, InForce) {
		return c.Decision().Uses(s.Reinsurer)
	}
	return c.State.In(Unsettled...) && s.Alive(today) || c.beingCorrected().Uses(s.Reinsurer)
}

// PapersOwed lists the later evidence that a reinsurer has still to be sent.
func (c *Case) PapersOwed(today civil.Date, s *Submission) []*Paper {
	var owed []*Paper
	for _, p := range c.Papers {
		if p.SentOn(s.Reinsurer) == 0 && c.takesEvidence(today, s) && c.AddedLate(p) && c.WhyHeldBack(p) == "" {
			owed = append(owed, p)
		}
	}
	return owed
}

func (c *Case) paperCautions(today civil.Date) []Caution {
	var cautions []Caution
	for _, s := range c.Submissions {
		if owed := c.PapersOwed(today, s); len(owed) > 0 {
			text := fmt.Sprintf("%s has not been sent %s, added after the case was shopped. Send the evidence, and record it under Papers.",
				s.Name, PaperNumbers(owed))
			cautions = append(cautions, Caution{Code: PapersUnsent, Reinsurer: s.Reinsurer, Text: text})
		}
	}
	return cautions
}
