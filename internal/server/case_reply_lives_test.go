package server

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func TestAReplyOnTwoLivesInWordsAndInFields(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	application := testdesk.Application("Sam Sample", 5_000_000)
	application.SecondLife = &desk.Life{Name: "Alex Sample", Birth: civil.On(1979, 5, 1), Sex: library.Female}
	application.Terms.Product = "survivorship"
	application.Terms.SecondClass = "preferred"
	application.Terms.OwnRating.Second = &pricing.Rating{Percent: 100}
	c := s.Open(application)
	page := "/cases/" + string(c.Ref) + "/offers/elm"
	latest := func() string { return c.View().Submission("elm").Latest().String() }
	b := browser.New(t, s.url).Audited()
	s.signIn(b, s.Uma)

	b.Go(page)
	b.Fill("The reply", "T4")
	b.Press("Record the reply")
	b.Sees("the case has two lives")
	b.Fill("The reply", "F Pref NT / M T4 smoker, up to $3M")
	b.Press("Record the reply")
	assert.Equal(t, "Table 4 smoker (200%) / Preferred (100%), up to $3,000,000", latest())

	b.Go(page)
	assert.Equal(t, "Standard", b.Value("Second life's rating"))
	b.Fill("First life's rating", "uninsurable", "Second life's rating", "T2")
	b.Press("Record the reply")
	b.Sees("takes no tables")
	b.Fill("Second life's class", "None named")
	b.Press("Record the reply")
	assert.Equal(t, "Uninsurable / Table 2 nonsmoker (150%), up to $3,000,000", latest())
}
