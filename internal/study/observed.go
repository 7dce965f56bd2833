package study

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/study/exposure"
)

// observed is what an experience study saw of one policy.
type observed struct {
	// spells are in order, and none is empty.
	spells []spell
	// ending is a death or a lapse that ended the last spell, or is empty. lastDay is then the last that was covered.
	ending  inforce.Kind
	lastDay civil.Date
}

// spell is a run of days with the same amounts.
type spell struct {
	exposure.Span
	face money.Dollars
	// ceded has one for each of the terms' cessions, which is 0 once that has ended.
	ceded []money.Dollars
}

// firstObserved is the first day on which a death would have come to the desk's notice. The life had to survive until then to be here
// at all, so counting the days before it would make mortality look light.
func (p *Policy) firstObserved() civil.Date {
	if p.HasCase {
		return max(p.Terms.PolicyDate, p.Policy.IssuedOn)
	}
	return max(p.Terms.PolicyDate, p.Terms.Takeover.BillFrom)
}

// observe follows the events that stand, through a window of days. Its error is an *inforce.Conflict.
func (p *Policy) observe(window exposure.Span) (observed, error) {
	var o observed
	current := spell{Span: window, face: p.Terms.Risk.Face}
	for _, cession := range p.Terms.Cessions {
		current.ceded = append(current.ceded, cession.Ceded)
	}
	inForce := true
	deaths := 0
	for _, e := range p.Events.Standing() {
		on := max(e.On, p.Terms.PolicyDate)
		if on >= window.Until {
			break
		}
		switch e.Kind {
		case inforce.Reduction:
			o.close(current, on)
			current.From = max(window.From, on)
			if err := p.reduce(&current, e.On); err != nil {
				return o, err
			}
		case inforce.Lapse, inforce.Surrender:
			inForce = false
			o.end(inforce.Lapse, current, on.AddDays(-1))
		case inforce.Reinstatement: // only those who lived are reinstated, so the days between are not exposed
			inForce = true
			o.ending = ""
			current.From = max(window.From, on)
		case inforce.Expiry, inforce.Conversion:
			o.close(current, on)
			return o, nil
		case inforce.Death:
			deaths++
			if deaths == p.Terms.IssueRating.LifeCount() {
				o.end(inforce.Death, current, on)
				return o, nil
			}
		}
	}
	if inForce {
		o.close(current, window.Until)
	}
	return o, nil
}

func (o *observed) close(s spell, until civil.Date) {
	if s.From < until {
		s.Until = until
		o.spells = append(o.spells, s)
	}
}

// end counts an ending only if the policy's last day of cover was observed.
func (o *observed) end(kind inforce.Kind, s spell, lastDay civil.Date) {
	until := lastDay.AddDays(1)
	o.close(s, until)
	if n := len(o.spells); n > 0 && o.spells[n-1].Until == until {
		o.ending = kind
		o.lastDay = lastDay
	}
}

// reduce takes the amounts from the policy's course, which knows each treaty's rule.
func (p *Policy) reduce(s *spell, on civil.Date) error {
	reduced := p.Record // with no other events, so that an ending on the same day does not hide what was ceded
	reduced.Events = slices.DeleteFunc(p.Events.Standing(), func(e inforce.Event) bool { return e.Kind != inforce.Reduction })
	course, err := reduced.Course(on)
	if err != nil {
		return err
	}
	s.face = course.Face
	s.ceded = make([]money.Dollars, len(course.Cessions))
	for i, cession := range course.Cessions {
		if cession.Until == 0 {
			s.ceded[i] = cession.Ceded
		}
	}
	return nil
}
