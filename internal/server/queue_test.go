package server

import (
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/web/templates"
)

func TestTheDemosQueueAndSearch(t *testing.T) {
	t.Parallel()
	s, everyone := sampleSite(t)
	c := s.as(everyone)

	t.Run("each case of each tray has one row", func(t *testing.T) {
		q := must(s.Queue(t.Context(), everyone, desk.QueueFilter{Page: 1, Size: 1000}))
		rows := map[desk.Ref]int{}
		for _, row := range q.Rows {
			rows[row.Case.Ref]++
			assert.NotEqual(t, row.Step.Words()+".", row.Why, "%s has a reason of its own", row.Case.Ref)
		}
		for _, tray := range desk.Trays {
			for _, listed := range must(s.FindCases(t.Context(), everyone, desk.Filter{Tray: tray}))[0].Cases {
				assert.Equal(t, 1, rows[listed.Ref], "%s in %s", listed.Ref, tray)
			}
		}
		assert.Positive(t, q.Counts.Groups[desk.GroupConfirm])
		mine := must(s.Queue(t.Context(), everyone, desk.QueueFilter{Mine: true, Page: 9, Size: 1000}))
		assert.Equal(t, len(rows), mine.Counts.Everyone)
		require.NotEmpty(t, mine.Rows)
		for _, row := range mine.Rows {
			assert.Contains(t, desk.ApproverSteps, row.Steps[0], "someone with no cases has only what an approver must do")
		}
	})

	t.Run("each button leads to a page", func(t *testing.T) {
		button := regexp.MustCompile(`href="([^"#]+)[^"]*" data-key="d"`)
		for _, group := range desk.QueueGroups {
			links := button.FindAllStringSubmatch(c.get("/queue?all=yes&show="+string(group)).text, -1)
			assert.NotEmpty(t, links, group)
			for _, link := range links {
				assert.Equal(t, http.StatusOK, c.get(link[1]).StatusCode, link[1])
			}
		}
		c.get("/queue?show=shop").says(t, "Nothing of this kind is waiting")
	})

	t.Run("a row says who, what and why", func(t *testing.T) {
		const row = ` [MF] \d\d FAC-\d{4}-\d{4} Uma Sample Sample [\w ]+ · \$[\d.]+M .*? Retention breached on \d+ \w+`
		assert.Regexp(t, row, c.get("/queue?show=check&all=yes").words())
	})

	t.Run("a list says where a page stands", func(t *testing.T) {
		c.get("/cases?page=2").says(t, "26 to 50 of ")
		c.get("/lives?page=2").says(t, "26 to 50, and more follow")
		c.get("/cases?page=900").says(t, "The list ends before this page.")
		assert.Regexp(t, `\d,\d01 to \d,\d\d0 of \d,\d{3}`, c.get("/audit/log?page=21").words())
	})

	t.Run("search", func(t *testing.T) {
		analyst := s.as(s.Add("Anna", access.Analyst))
		find := func(who client, text string) reply { return who.post("/search", url.Values{"q": {text}}) }
		leads := func(who client, text string) string { return find(who, text).Header.Get("Location") }
		row := testdb.Column[string](t, s.URL, `SELECT concat_ws('|', p.id, p.number, ref, reference, name) FROM policies p
			JOIN cases c ON c.id = case_id JOIN policy_cessions ON policy_id = p.id JOIN lives l ON l.id = p.life_id
			WHERE reference IN (SELECT reference FROM policy_cessions GROUP BY 1 HAVING count(*) = 1) ORDER BY p.id DESC LIMIT 1`)
		parts := strings.Split(row[0], "|")
		policyURL := templates.PolicyURL(number(parts[0]))
		policy, ref, reference, name := parts[1], parts[2], parts[3], parts[4]

		assert.Equal(t, "/cases/"+ref, leads(c, " "+strings.ToLower(ref)))
		assert.Equal(t, policyURL, leads(c, strings.ToLower(policy)))
		assert.Equal(t, policyURL, leads(analyst, strings.ToLower(reference)))
		find(analyst, ref).says(t, "Nothing matches")
		find(c, name).says(t, ref, policy, "Lives")
		find(analyst, policy[1:]).says(t, policy)
		byName := find(analyst, name)
		byName.says(t, policy)
		assert.NotRegexp(t, `href="/(cases|lives)/`, byName.text)
		find(c, "% _").says(t, "Nothing matches")

		former := testdb.Column[string](t, s.URL, `SELECT policy_id || '|' || (private ->> 'former_number') FROM policy_events
			WHERE private ->> 'former_number' <> '' LIMIT 1`)
		id, formerNumber, _ := strings.Cut(former[0], "|")
		assert.Equal(t, "/policies/"+id, leads(analyst, formerNumber))

		testdb.Exec(t, s.URL, `UPDATE cases SET application = 'App-77' WHERE ref = 'FAC-1994-0001'`)
		assert.Equal(t, "/cases/FAC-1994-0001", leads(c, "APP-77"))
		testdb.Exec(t, s.URL, `UPDATE cases SET application = '`+policy+`' WHERE ref = 'FAC-1994-0001'`)
		find(c, policy).says(t, "With exactly this number", "FAC-1994-0001", "Policy "+policy)
		assert.Equal(t, policyURL, leads(analyst, policy))
		assert.NotContains(t, s.log.String(), name)
	})

	t.Run("a laptop shows eight cases, and the keys lead to a step", func(t *testing.T) {
		b := browser.New(t, s.url)
		b.Resize(1440, 900)
		b.Go("/sign-in")
		browser.Eval[bool](b, `() => {
			const request = new XMLHttpRequest();
			request.open("POST", "/sign-in/sample", false);
			request.send(new URLSearchParams({role: "underwriter"}));
			return true;
		}`)
		b.Go("/queue")
		shown := browser.Eval[int](b, `() => [...document.querySelectorAll(".queue tbody tr")]
			.filter(row => row.getBoundingClientRect().bottom <= innerHeight).length`)
		assert.GreaterOrEqual(t, shown, 8)
		second := browser.Eval[string](b, `() => document.querySelectorAll(".queue .button")[1].pathname`)
		b.Type("jj")
		b.TypeToLoad("d")
		assert.Equal(t, second, b.Path())
	})
}
