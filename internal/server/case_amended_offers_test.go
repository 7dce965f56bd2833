package server

import (
	"fmt"
	"net/url"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/web/templates"
)

func (c client) editThroughPage(on testdesk.Case, fields ...string) reply {
	c.t.Helper()
	edit := templates.CaseURL(on.Ref, "edit")
	return c.follow(c.post(edit, c.get(edit).form(c.t, fields...)))
}

func TestOffersAndTheOwnRatingKeepTheirClassWhenTheCaseChangesIts(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	c := uma.openThroughPages([]string{"class", "smoker", "own_rating", "T4 smoker"}, "alder", "T2 smoker", "elm", "T4")
	premium := c.View().Placement().FirstYearPremium

	uma.editThroughPage(c, "class", "preferred").says(t, "Issue at Table 2 smoker", "Assumed mortality Table 4 smoker")
	uma.get(templates.CaseURL(c.Ref, "history")).says(t, "Kept Elm Sample Re's offer in the class that it was made in")
	assert.Equal(t, premium, c.View().Placement().FirstYearPremium)

	uma.editThroughPage(c, "own_rating", "T4").says(t, "Now reads differently")
	uma.follow(uma.post(templates.CaseURL(c.Ref, "offers", "elm", "reconfirm"), url.Values{"seen": {fmt.Sprint(c.View().Revision)}}))
	check := templates.CaseURL(c.Ref, "offers", "elm", "reading")
	uma.follow(uma.post(check, uma.get(check).says(t, "The reinsurer is still paid as smoker").form(t)))
	view := c.View()
	assert.EqualValues(t, "nonsmoker", view.Submission("elm").Latest().Class)
	assert.EqualValues(t, "smoker", view.Submission("alder").Latest().Class)
	assert.Empty(t, view.DoubtedReplies())
}

func TestSwappingTheSexesIsWarnedOfUpToTheDecision(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	couple := []string{"product", "survivorship", "own_rating", "M T8 / F Std",
		"second_name", "Sam Sample", "second_birth", "1 Oct 1978", "second_sex", "female", "second_class", "nonsmoker"}
	c := uma.openThroughPages(couple, "elm", "F T2 / M T4")
	const warning = "It is Table 8 on the first life (female) and Standard on the second (male)"

	uma.editThroughPage(c, "sex", "female", "second_sex", "male").says(t, warning, "Now reads differently")
	uma.get(templates.CaseURL(c.Ref, "decide")).says(t, warning, "would now be read differently")
	uma.get(templates.CaseURL(c.Ref, "offers", "elm", "reading")).says(t, "names the lives by sex", "Table 2 (150%) / Table 4 (200%)")
}
