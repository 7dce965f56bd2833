package desk

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/trail"
)

// File is a case with all that is needed to show it.
type File struct {
	*Case
	Act        Act
	Library    *library.Library
	Reinsurers []library.Reinsurer
	Limits     Limits
	// Live is the case priced as it stands. Fault says why it cannot be.
	Live  *Pricing
	Fault string
	// Record and Recorded are those of the decision that stands, if one does.
	Record     *Record
	Recorded   *Pricing
	Duplicates []Life
	// CanMail says that a mail server is set up. Mails are those of the case's notices.
	CanMail bool
	Mails   []Mail
}

// Pricing is the one to show: what was decided on, or else the case as it stands. It may be nil.
func (f *File) Pricing() *Pricing {
	if f.Recorded != nil {
		return f.Recorded
	}
	return f.Live
}

// Placement is the one decided on, or else the one recommended. It may be nil.
func (f *File) Placement() *placement.Placement {
	switch {
	case f.Record != nil:
		return f.Record.Choice
	case f.Live != nil:
		return f.Live.Result.Recommendation
	}
	return nil
}

// Outbid is the placement that offers received since the decision would now bring, or nil.
func (f *File) Outbid() *placement.Placement {
	if f.Record == nil || f.Live == nil || !f.State.In(AwaitingApproval, Decided) {
		return nil
	}
	if now := f.Live.Result.Recommendation; now != nil && !now.Same(f.Record.Result.Recommendation) && !now.Same(f.Record.Choice) {
		return now
	}
	return nil
}

// Misstated says how the life, since corrected, differs from the one that the standing decision priced, or is empty.
func (f *File) Misstated() string {
	if f.Record == nil || f.Life.Erased() || f.Limits.IssueAge == 0 || f.Limits.IssueAge == f.Record.Origin.IssueAge && f.Life.Sex == f.Record.Origin.Sex {
		return ""
	}
	return fmt.Sprintf("This was priced and ceded as %s, %d, but the life is now on file as %s, %d. The bordereau gives what was priced. Tell the reinsurer, and reopen the case if it is not yet in force.",
		f.Record.Origin.Sex, f.Record.Origin.IssueAge, f.Life.Sex, f.Limits.IssueAge)
}

// Warnings lists what anyone who acts on the case should know.
func (f *File) Warnings() []string {
	warnings := f.Flags(f.Library, f.Act.Today(), f.Limits, f.Reinsurers)
	if misstated := f.Misstated(); misstated != "" {
		warnings = append(warnings, misstated)
	}
	return warnings
}

// IfFinal prices the case as if a conditional offer were final. It is nil if that cannot be done.
func (f *File) IfFinal(s *Submission) *Pricing {
	p, err := f.PriceWith(f.Library, append(f.Standing(f.Act.Today(), FinalOffer), s), f.Limits.Kept)
	if err != nil || p.ResultOf(s.Reinsurer) == nil {
		return nil
	}
	return p
}

// Unshopped lists the reinsurers that could still be sent the case.
func (f *File) Unshopped() []library.Reinsurer {
	return slices.DeleteFunc(slices.Clone(f.Reinsurers), func(r library.Reinsurer) bool {
		treaty := f.Library.Find(library.KindTreaty, r.Key)
		return treaty == nil || treaty.ClosedBy(f.Library.Date) || f.Submission(r.Key) != nil
	})
}

// ProductName is the product as the library names it.
func (f *File) ProductName() string {
	if product := f.Library.Product(f.Product); product != nil {
		return product.Name
	}
	return string(f.Product)
}

// LifeFile is a life with everything that uses its retention.
type LifeFile struct {
	Life
	Cases    []Summary
	Holdings []Holding
	Exposure Exposure
	// Breach says how the retention is exceeded, if it is.
	Breach     string
	Duplicates []Life
}

// OnRecord is a decision as the trail has it, with the worksheet that it names.
type OnRecord struct {
	Event   trail.Event
	Record  *Record
	Pricing *Pricing
	// Accepted is the entry that accepted it, if one did.
	Accepted *trail.Event
}
