package app

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
)

var errCorrectingErased = field.Refuse("", "The life has been erased, so the policy's particulars cannot be changed.")

// describeCorrection gives its event the particulars on either side of it.
func (s *policyStep) describeCorrection(e *inforce.Event, given inforce.Particulars) error {
	if s.r.Erased() {
		return errCorrectingErased
	}
	before := s.r.Particulars()
	after, ps := before.With(given)
	for i, life := range after.Lives {
		problems := desk.Life{Name: life.Name, Birth: life.Birth, Sex: life.Sex}.Problems(s.Today())
		if len(problems) == 0 && life.Birth > s.r.Terms.PolicyDate {
			problems.Add("birth", "reads as %s, which is after the policy date, %s", life.Birth, s.r.Terms.PolicyDate)
		}
		ps.NestAt("lives", i, problems)
	}
	if len(ps) > 0 {
		return ps
	}
	if len(s.r.ChangesBetween(before, after)) == 0 {
		return field.Refuse("", "Nothing differs from what is on record, so there is nothing to correct.")
	}
	e.On = cmp.Or(e.On, s.Today())
	e.Before = &before
	e.After = &after
	if after.Number != before.Number {
		e.NewNumber = after.Number
	}
	return nil
}

// describeReversal gives that of a correction the particulars that it restores.
func (s *policyStep) describeReversal(e *inforce.Event) error {
	reversed := s.r.Events.Find(e.Reverses)
	switch {
	case reversed == nil || reversed.Kind != inforce.Correction:
	case s.r.Erased():
		return errCorrectingErased
	case reversed.Before != nil:
		e.Before = new(s.r.Particulars())
		e.After = new(e.Before.Without(reversed))
	}
	return nil
}

// storeParticulars stores a corrected life at once, so that every line of the command has it.
func (s *policyStep) storeParticulars(e *inforce.Event) error {
	if e.After == nil {
		return nil
	}
	s.r.SetParticulars(*e.After)
	for i, now := range s.r.Lives {
		was := s.was.Lives[i]
		if now == was {
			continue
		}
		correction := lifeCorrection{
			before: desk.Life{ID: was.ID, Name: was.Name, Birth: was.Birth, Sex: was.Sex},
			after:  desk.Life{ID: now.ID, Name: now.Name, Birth: now.Birth, Sex: now.Sex},
		}
		if err := s.SaveLife(&correction.after); err != nil {
			return err
		}
		s.corrected = append(s.corrected, correction)
	}
	s.followLives()
	return nil
}

func (s *policyStep) warnOfCorrectedLives(preview *inforce.StepPreview) error {
	for _, c := range s.corrected {
		if c.before.LooksReplacedBy(c.after) {
			preview.Warn("Both the name and the date of birth change, on all the life's records. Check that it is the same person.")
		}
		if c.before.Birth != c.after.Birth || c.before.Sex != c.after.Sex {
			preview.Warn("Where the issue age or the sex changes, every year is billed again. The face and the ratings stay as they are.")
		}
		same, err := s.SameLives(c.after)
		if err != nil {
			return fmt.Errorf("looking for the same life on file: %w", err)
		}
		if slices.ContainsFunc(same, func(id int64) bool { return id != c.after.ID }) {
			preview.Warn("Another life on file has this name, date of birth and sex. If they are one, ask an underwriter to merge them.")
		}
	}
	return nil
}
