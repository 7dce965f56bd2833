package server

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/web/form"
)

// personMeant says whom an edit to the second life stands for.
type personMeant string

const (
	samePerson    personMeant = "same"
	anotherPerson personMeant = "another"
	aNamesake     personMeant = "namesake"
)

const correctsEverywhere = "A correction here applies to all of this life's cases."

func (r *request) bindEditedLife(f *caseForm, view *desk.CaseView) error {
	g := f.bindLife(correctsEverywhere)
	doubt, err := r.doubtAboutEdit(f, view, view.Life, f.Life)
	if doubt == "" {
		return err
	}
	var same bool
	g.Check("same_person", "This is the same person, to be corrected everywhere", &same).Wide().
		Check(same, "must be ticked to save this. "+doubt+" To insure another person, withdraw this case and open a new one.")
	return nil
}

func (r *request) bindEditedSecondLife(f *caseForm, view *desk.CaseView) (meant personMeant, err error) {
	if view.SecondLife == nil {
		if g := f.bindSecondLife("This joins the life on file with the same name, birth date and sex, if there is one."); g != nil {
			g.Check("second_namesake", secondNamesakeLabel, &f.SecondNamesake).Wide()
		}
		if f.SecondNamesake {
			return aNamesake, nil
		}
		return samePerson, nil
	}
	g := f.bindSecondLife(correctsEverywhere)
	if g == nil {
		return samePerson, nil
	}
	doubt, err := r.doubtAboutEdit(f, view, *view.SecondLife, *f.SecondLife)
	if doubt == "" && f.Sent("second_person") == "" { // an answer once given holds, even if the details are then changed
		return samePerson, err
	}
	same := form.Opt(samePerson, "The same person. Correct them everywhere")
	another := form.Opt(anotherPerson, "Another person, on this case only")
	another.Hint = "They join the life on file with the same name, birth date and sex, if there is one."
	namesake := form.Opt(aNamesake, "Another person, on this case only, who is different from anyone on file")
	form.Pick(g, "second_person", "Who the second life is", &meant, same, another, namesake).As(form.Radios).Wide().
		Check(meant != "", "needs an answer. "+doubt)
	return meant, err
}

// doubtAboutEdit names what else would change, if what was typed over a life looks like another person. Otherwise it is empty.
func (r *request) doubtAboutEdit(f *caseForm, view *desk.CaseView, before, after desk.Life) (string, error) {
	unreadable := after.Name == "" || after.Birth == 0
	if unreadable || swapsLives(f, view) || !before.LooksReplacedBy(after) || view.Erased() {
		return "", nil
	}
	life, err := r.app.LifeView(r.ctx, r.actor, before.ID)
	if err != nil {
		return "", err
	}
	others := life.Besides(view.Ref)
	if len(others) == 0 {
		return "", nil
	}
	return fmt.Sprintf("Both the name and the date of birth have changed. A correction would also put %s in place of %s on %s.",
		after.Name, before.Name, prose.Join(others)), nil
}

// swapsLives needs no question, since the command refuses it in its own words.
func swapsLives(f *caseForm, view *desk.CaseView) bool {
	return view.RequireLivesInPlace(f.Life, f.SecondLife) != nil
}
