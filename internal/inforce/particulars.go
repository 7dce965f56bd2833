package inforce

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/trail"
)

// Particulars are what a correction can change.
type Particulars struct {
	Number     string             `json:"number"`
	Lives      []LifeParticulars  `json:"lives"`
	References []CessionReference `json:"references"`
}

// LifeParticulars are one insured's.
type LifeParticulars struct {
	Name  string      `json:"name"`
	Birth civil.Date  `json:"birth"`
	Sex   library.Sex `json:"sex"`
}

// CessionReference is a reinsurer's own for its cession.
type CessionReference struct {
	CessionKey
	Reference string `json:"reference"`
}

// Particulars are those of a policy with terms, as they stand.
func (r *Record) Particulars() Particulars {
	p := Particulars{Number: r.Policy.Number}
	for _, life := range r.Lives {
		p.Lives = append(p.Lives, LifeParticulars{Name: life.Name, Birth: life.Birth, Sex: life.Sex})
	}
	for _, cession := range r.Terms.Cessions {
		if stored := r.StoredCession(cession.CessionKey); stored != nil {
			p.References = append(p.References, CessionReference{CessionKey: cession.CessionKey, Reference: stored.Reference})
		}
	}
	return p
}

// SetParticulars gives the record the lives' and the references. The number comes with the event.
func (r *Record) SetParticulars(p Particulars) {
	r.Lives = slices.Clone(r.Lives)
	for i, life := range p.Lives {
		r.Lives[i] = Life{ID: r.Lives[i].ID, Name: life.Name, Birth: life.Birth, Sex: life.Sex}
	}
	for _, reference := range p.References {
		r.StoredCession(reference.CessionKey).Reference = reference.Reference
	}
}

func (p Particulars) clone() Particulars {
	return Particulars{Number: p.Number, Lives: slices.Clone(p.Lives), References: slices.Clone(p.References)}
}

func (p Particulars) reference(key CessionKey) *string {
	if i := slices.IndexFunc(p.References, func(r CessionReference) bool { return r.CessionKey == key }); i >= 0 {
		return &p.References[i].Reference
	}
	return nil
}

// With takes in what is given, and keeps whatever is left out. A reference that is given as blank is removed.
func (p Particulars) With(given Particulars) (Particulars, field.Problems) {
	var ps field.Problems
	p = p.clone()
	p.Number = cmp.Or(given.Number, p.Number)
	ps.Text("number", p.Number, MaxNumber)
	ps.Count("lives", len(given.Lives), 0, len(p.Lives))
	for i, life := range given.Lives[:min(len(given.Lives), len(p.Lives))] {
		was := p.Lives[i]
		p.Lives[i] = LifeParticulars{
			Name: cmp.Or(life.Name, was.Name), Birth: cmp.Or(life.Birth, was.Birth), Sex: cmp.Or(life.Sex, was.Sex),
		}
	}
	for i, reference := range given.References {
		ps.Text(field.At("references", i), reference.Reference, MaxNumber)
		if stored := p.reference(reference.CessionKey); stored != nil {
			*stored = reference.Reference
		} else {
			ps.Add(field.At("references", i), "is not for one of the policy's cessions")
		}
	}
	return p, ps
}

// Without takes a correction back. A value that has been changed again since is kept.
func (p Particulars) Without(correction *Event) Particulars {
	p = p.clone()
	before, after := correction.Before, correction.After
	restore(&p.Number, before.Number, after.Number)
	for i := range min(len(p.Lives), len(before.Lives)) {
		restore(&p.Lives[i].Name, before.Lives[i].Name, after.Lives[i].Name)
		restore(&p.Lives[i].Birth, before.Lives[i].Birth, after.Lives[i].Birth)
		restore(&p.Lives[i].Sex, before.Lives[i].Sex, after.Lives[i].Sex)
	}
	for i, was := range before.References {
		if now := p.reference(was.CessionKey); now != nil {
			restore(now, was.Reference, after.References[i].Reference)
		}
	}
	return p
}

func restore[T comparable](value *T, before, after T) {
	if *value == after {
		*value = before
	}
}

// ChangesBetween lists how two sets of the policy's particulars differ. They are private.
func (r *Record) ChangesBetween(before, after Particulars) []trail.Change {
	changes := []trail.Change{{Field: "Policy number", Before: before.Number, After: after.Number}}
	for i, was := range before.Lives[:min(len(before.Lives), len(after.Lives))] {
		now := after.Lives[i]
		which := ""
		if len(before.Lives) > 1 {
			which = []string{", first life", ", second life"}[i]
		}
		changes = append(changes,
			trail.Change{Field: "Name" + which, Before: was.Name, After: now.Name},
			trail.Change{Field: "Date of birth" + which, Before: was.Birth.String(), After: now.Birth.String()},
			trail.Change{Field: "Sex" + which, Before: prose.Words(was.Sex), After: prose.Words(now.Sex)},
		)
	}
	for _, was := range before.References {
		if now := after.reference(was.CessionKey); now != nil {
			label := "Reference of " + r.CessionName(was.CessionKey)
			changes = append(changes, trail.Change{Field: label, Before: was.Reference, After: *now})
		}
	}
	return trail.Changed(changes...)
}
