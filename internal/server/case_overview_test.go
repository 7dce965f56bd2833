package server

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/demo"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/web/templates"
)

func TestACasesAnswerAndFiveOffersFitALaptopsScreen(t *testing.T) {
	t.Parallel()
	s, everyone := sampleSite(t)
	shopped := must(s.FindCases(t.Context(), everyone, desk.Filter{States: []desk.State{desk.Shopped}}))[0].Cases
	i := slices.IndexFunc(shopped, func(c desk.Summary) bool {
		return must(s.CaseView(t.Context(), everyone, c.Ref)).Impairment == demo.FirstCaseImpairment
	})
	require.GreaterOrEqual(t, i, 0)
	b := browser.New(t, s.url).Audited()
	s.signIn(b, s.Add("Una", access.Underwriter))
	b.Resize(1440, 900)
	b.Go(templates.CaseURL(shopped[i].Ref))
	b.Screenshot("case", 1440, 390)
	b.Sees("We assessed Table 4", "They offered Table 2 to Table 6", "The lowest rating is not the cheapest")
	for selector, count := range map[string]int{
		".main-facts": 1, ".answer .primary": 1, ".stages": 1, ".cost-chart .offer": 5, ".offers tbody tr": 5,
	} {
		const inSight = `selector => [...document.querySelectorAll(selector)].map(e => e.getBoundingClientRect())
			.filter(box => box.height > 0 && box.top >= 0 && box.bottom <= innerHeight).length`
		assert.Equal(t, count, browser.Eval[int](b, inSight, selector), selector)
	}
	assert.Empty(t, browser.Eval[string](b, `() => {
		const texts = [...document.querySelectorAll(".cost-chart text")].map(e => [e.textContent, e.getBoundingClientRect()]);
		const touch = (a, b) => a.left < b.right && b.left < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom;
		return texts.flatMap(([one, a], i) => texts.slice(0, i).filter(([, b]) => touch(a, b)).map(([other]) => one + other)).join();
	}`), "the chart's labels touch")

	const tabsTop = `() => document.querySelector(".tabs").getBoundingClientRect().top`
	for _, window := range []struct {
		width    int64
		scrolled string
	}{{1440, "0"}, {390, "300"}} {
		width := window.width
		b.Resize(width, 900)
		b.Go(templates.CaseURL(shopped[i].Ref))
		browser.Eval[bool](b, `top => !scrollTo(0, top)`, window.scrolled)
		before := browser.Eval[float64](b, tabsTop)
		b.Press("How it was chosen")
		assert.Equal(t, before, browser.Eval[float64](b, tabsTop), "the tabs moved, %d wide", width)
	}
	assert.Equal(t, 1, browser.Eval[int](b, `() => {
		const words = document.createRange();
		words.selectNodeContents(document.querySelector(".steps tbody th"));
		return words.getClientRects().length;
	}`), "a name in the goal's table is broken over lines")

	b.Go(templates.CaseURL(must(s.FindCases(t.Context(), everyone, desk.Filter{Tray: desk.NotCovered}))[0].Cases[0].Ref))
	b.Press("record its agreement in a note")
	b.Sees("Add the note")

	twoLives := 0
	for _, listed := range shopped {
		if view := must(s.CaseView(t.Context(), everyone, listed.Ref)); view.SecondLife != nil && view.Placement() != nil {
			twoLives++
			b.Go(templates.CaseURL(listed.Ref))
			b.Sees("They offered First life: ")
			assert.NotRegexp(t, "Priced like|rates are those of", browser.Eval[string](b, `() => document.body.innerText`))
		}
	}
	assert.Positive(t, twoLives)
}

func TestALosingOfferHasOneReasonAndAQuestionThatNamesNoRival(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	c := uma.openThroughPages(nil, "alder", "T8", "cedar", "T2", "elm", "T4", "birch", "T3 subj to EKG", "hazel", "")
	path := templates.CaseURL(c.Ref)
	page := uma.get(path).says(t,
		"We assessed Table 4 Our own rating They offered Table 2 to Table 8 3 offers priced, of 5 asked",
		"Elm wins", "Not shown: Birch Sample Re.", "At its rates, issuing at Table 2 misses the goal. To win: Could you")
	assert.NotContains(t, page.words(), "Needs a higher rating")
	assert.Contains(t, page.text, `href="#hazel-f-words">Skip to the next reply`)

	counter := c.View().Live.Counter("alder")
	require.NotNil(t, counter.Rating)
	question := fmt.Sprintf("Could you offer %s, or cut your rates by %g%%?", counter.Rating, 100-counter.RatePercent)
	assert.Contains(t, page.text, `<q id="alder-counter">`+question+`</q>`)

	history := uma.get(path+"/history").says(t, desk.DescribePlacement(c.View().Placement()), "Review and decide")
	assert.NotContains(t, history.words(), "To win")
	uma.enterReply(c, "alder", counter.Rating.String()).says(t, "Alder wins")

	tied := uma.openThroughPages(nil, "cedar", "T2", "hazel", "T2", "elm", "T4")
	uma.get(templates.CaseURL(tied.Ref)).says(t, "tie for the lowest rating, Table 2. Issuing at that rating with")
	tied.Decided()
	assert.NotContains(t, uma.get(templates.CaseURL(tied.Ref)).words(), ", as decided")
	tied.Reply("cedar", "T8")
	uma.get(templates.CaseURL(tied.Ref)).says(t, "They offered, as decided Table 2 to Table 4", "drawn as before: Cedar Sample Re.")
}

func TestEveryAddressThatOnlyTakesAFormLeadsToAPage(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	c := s.Offered("Sam Sample")
	quick := templates.CaseURL(c.Ref, "offers", "elm", "quick")
	assert.Equal(t, http.StatusUnprocessableEntity, uma.post(quick, url.Values{"words": {"T2 or T4"}}).StatusCode)
	uma.follow(uma.get(quick)).says(t, "Review and decide")
	assert.Equal(t, http.StatusNotFound, uma.get(quick+"er").StatusCode)

	var pages []string
	for _, route := range routes {
		if slices.Contains(route.methods, http.MethodGet) {
			pages = append(pages, parameter.ReplaceAllString(route.path, "9999"))
		}
	}
	for _, route := range routes {
		path := parameter.ReplaceAllString(route.path, "9999")
		if !slices.Contains(pages, path) {
			answer := uma.get(path)
			assert.Equal(t, http.StatusSeeOther, answer.StatusCode, path)
			assert.Contains(t, pages, answer.Header.Get("Location"), path)
			assert.False(t, strings.HasPrefix(path, "/cases/9999") && answer.Header.Get("Location") == "/cases", path)
		}
	}
}
