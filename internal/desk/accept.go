package desk

import (
	"cmp"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/trail"
)

// KindAccepted is the entry of a decision's acceptance.
const KindAccepted trail.Kind = "case.accepted"

// Accept binds the offers of the decision that the user saw, and writes to the winners and the losers.
func (c *Case) Accept(act Act, lib *library.Library, number int, on civil.Date, excess *Excess) error {
	d := c.Decision()
	if d == nil || d.Number != number {
		return ErrStale
	}
	if err := c.require("accept an offer", Decided); err != nil {
		return err
	}
	if why := WhyUnacceptable(c.Cautions(act.Today(), excess)); why != "" {
		return refuse("%s", why)
	}
	decidedOn := act.Settings.DateOf(*cmp.Or(d.ApprovedAt, &d.DecidedAt))
	if on < decidedOn || on > act.Today() {
		return field.Problems{dayOutOfRange("accepted_on", "the day of the decision", decidedOn, act.Today())}
	}
	c.bind(act, lib, on)
	return nil
}

// bind accepts the standing decision. A pool's members get no notice, since they learn of a cession from the bordereau.
func (c *Case) bind(act Act, lib *library.Library, on civil.Date) {
	d := c.Decision()
	d.AcceptedOn = on
	d.PlaceBy = c.lastDayToPlace(act, lib, d.Cessions, on)
	var winners []*Submission
	for _, cession := range facultative(d.Cessions) {
		s := c.Submission(cession.Reinsurer)
		s.Accepted = cession.Reply
		c.cancelDue(s.Reinsurer, Withdrawal) // sent now, it would read as cancelling this acceptance
		c.writeAcceptance(act, lib, s, cession)
		winners = append(winners, s)
	}
	c.closeOut(act, d.Cessions)
	entry := c.log(KindAccepted, "Accepted the offer of %s", Names(winners))
	if d.WhollyAutomatic() {
		entry.Summary = "Bound the pool automatically"
	} else if d.Automatic() {
		entry.Summary += ", and bound the pool automatically"
	}
	if d.PlaceBy != 0 && d.PlaceBy < on {
		entry.Summary += ", after the last day to place it"
	}
	entry.Reinsurer = string(d.Cessions[0].Reinsurer)
	entry.Changes = trail.Changed(
		trail.Change{Field: "Accepted on", After: on.String()},
		trail.Change{Field: "Place by", After: d.PlaceBy.String()},
	)
	for _, cession := range c.MissingConsents() {
		entry.Changes = append(entry.Changes, trail.Change{Field: cession.Name + "'s consent", After: "Not yet on record"})
	}
	c.move(entry, Accepted)
}

// lastDayToPlace is the earliest that any of the cessions' treaties allows. A share in a pool has no last day.
func (c *Case) lastDayToPlace(act Act, lib *library.Library, cessions []Cession, acceptedOn civil.Date) civil.Date {
	var earliest civil.Date
	for _, cession := range facultative(cessions) {
		treaty := lib.Treaty(cession.Reinsurer, c.Product)
		if treaty == nil {
			continue
		}
		offeredOn := act.Settings.DateOf(c.ReplyOf(cession.OfferRef).ReceivedAt)
		if day := treaty.PlaceBy(offeredOn, acceptedOn); earliest == 0 || day < earliest {
			earliest = day
		}
	}
	return earliest
}
