package server

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

const allConfirmed = `"confirmed":["normal_underwriting","residence","not_shopped_outside"]`

// openForPool opens a case at Table 4 on a life with no other cover, and gives its path.
func openForPool(uma apiclient.Client, name string, face money.Dollars) string {
	body := strings.Replace(application(name, `,"other_cover_known":true`), "2000000", fmt.Sprint(int64(face)), 1)
	return "/cases/" + string(uma.Post("/cases", body).Case().Ref)
}

type coverRead struct {
	Pools []struct {
		Qualifies, Worksheet string
		Retained, Ceded      money.Dollars
		ToShop               money.Dollars `json:"to_shop"`
	}
}

func automaticByAPI(t *testing.T, uma, maria apiclient.Client) {
	c := openForPool(uma, "Wilma Whole", 3_000_000)
	cover := apiclient.As[coverRead](maria.Get(c + "/automatic")).Pools[0]
	assert.Equal(t, "wholly", cover.Qualifies)
	assert.Equal(t, money.Dollars(3_000_000), cover.Retained+cover.Ceded)
	uma.Post(c+"/automatic", `{}`).Refused(http.StatusUnprocessableEntity, "invalid", "worksheet")
	uma.Post(c+"/automatic", fmt.Sprintf(`{"worksheet":%q}`, cover.Worksheet)).Refused(http.StatusUnprocessableEntity, "invalid", "confirm")
	placing := fmt.Sprintf(`{"worksheet":%q,%s}`, cover.Worksheet, allConfirmed)
	placed := uma.Post(c+"/automatic", placing).Case()
	assert.Equal(t, desk.Accepted, placed.State)
	assert.Empty(t, placed.Offers)
	assert.True(t, placed.Decision.Cessions[0].Automatic)
	assert.Equal(t, 1, uma.Post(c+"/automatic", placing).Case().Decisions, "a repeat decides nothing more")
	assert.NotEmpty(t, apiclient.As[api.Decision](maria.Get(c+"/decisions/1")).Record.CoverTests)

	c = openForPool(uma, "Pablo Part", 13_000_000)
	assert.EqualValues(t, "sample-pool", uma.Post(c+"/take-pool", "{"+allConfirmed+"}").Case().Pool)
	assert.Empty(t, uma.Post(c+"/give-up-pool", "").Case().Pool)
}

func TestAnAutomaticPlacementFromANewCaseToTheBordereau(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	b := browser.New(t, s.url).Audited()
	s.signIn(b, s.Uma)
	b.Press("New case")
	b.Fill("Name", "Sam Sample", "Date of birth", "10 Jan 1981", "Sex", "Male")
	b.Fill("Product", "Sample Term 20", "Class", "Nonsmoker", "Face amount", "$3M", "Own rating", "T4")
	b.Press("Open the case")
	b.Sees("until every test can be made", "Cannot be made")
	b.Screenshot("automatic-unknown", 1280, 360)
	b.Press("Give the cover with other companies")
	b.Fill("Cover with other companies", "0")
	b.Press("Save")
	b.Sees("It can go automatically to Sample Pool", "Issue at Table 4", "Binding limit", "Profit")
	b.Screenshot("automatic-qualifies", 1280, 360)
	b.Press("Choose whom to shop")
	b.Sees("Sending it to any reinsurer gives that up")
	b.Press("See its automatic cover")

	b.Click("The case was underwritten", "The life resides")
	b.Press("Place automatically")
	b.Sees("There is a problem", "has not been shopped")
	b.Screenshot("automatic-check", 1280, 360)
	b.Click("The life has not been shopped")
	b.Press("Place automatically")
	b.Sees("Placed automatically by Uma", "Alder Sample Re (automatic)")
	b.Press("Mark in force")
	b.Fill("Policy number", "P-1001", "Elm Sample Re (automatic)'s reference", "EL-7")
	b.Press("Mark in force")
	b.Sees("Policy P-1001", "EL-7", "Ceded automatically to Sample Pool")
	b.Screenshot("automatic-in-force", 1280, 360)
	b.Press("Decision record")
	b.Sees("every choice is the same", "Automatic")

	const c = "/cases/FAC-2026-0001"
	maria := s.as(s.Maria)
	everyTabDraws(t, maria, c)
	bordereau := maria.get("/reports/for/2026-03/elm/bordereau.csv").text
	assert.Regexp(t, `FAC-2026-0001,New,Sam Sample,.*,P-1001,EL-7,.*,Automatic`, bordereau)
	report := maria.get("/reports/for/2026-03").words()
	assert.Contains(t, report, "All of it was placed automatically")
	assert.Contains(t, report, "No case has been sent to a reinsurer")
}

func everyTabDraws(t *testing.T, user client, c string) {
	t.Helper()
	for _, tab := range []string{"", "/chosen", "/methods", "/surplus", "/what-if", "/papers", "/notices", "/history"} {
		page := user.get(c + tab)
		assert.Equal(t, http.StatusOK, page.StatusCode, "%s: %.600s", tab, page.words())
	}
}

func TestAMemberThatAlsoWinsTheExcessHasTwoLines(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	b := browser.New(t, s.url)
	s.signIn(b, s.Uma)
	uma := s.program(s.Uma)
	ulrich := s.as(s.Ulrich)
	c := openForPool(uma, "Pablo Part", 13_000_000)
	b.Go(c)
	b.Sees("$10,000,000 of it can go automatically")
	b.Press("Take the pool's part")
	b.Click("The case was underwritten", "The life resides", "The life has not been shopped")
	b.Press("Take the pool's part")
	b.Sees("Send the rest of this case")
	b.Screenshot("automatic-part-taken", 1280, 360)
	everyTabDraws(t, ulrich, c)
	uma.Post(c+"/shop", `{"reinsurers":["alder","cedar"]}`).Case()
	everyTabDraws(t, ulrich, c)
	givingUp := ulrich.get(c + "/give-up-pool").words()
	assert.Contains(t, givingUp, "Sample Pool would no longer take $10,000,000")
	assert.Contains(t, givingUp, "This cannot be undone")
	uma.Post(c+"/offers/cedar", `{"words":"T4, up to $1M"}`).Case()
	everyTabDraws(t, ulrich, c)
	uma.Post(c+"/offers/cedar", `{"kind":"decline"}`).Case()
	uma.Post(c+"/offers/alder", `{"words":"T4"}`).Case()
	everyTabDraws(t, ulrich, c)
	uma.Get(c + "/recommendation")
	b.Go(c + "/what-if")
	b.Press("Recalculate")
	b.Screenshot("automatic-part-offers", 1280, 360)
	b.Press("Decide on these terms")
	b.Sees("As recommended", "Shares in Sample Pool")
	b.Screenshot("automatic-part-review", 1280, 360)
	b.Press("Record the decision")
	b.Sees("Partly automatic")
	b.Press("Accept the offer")
	b.Sees("binds the pool")
	uma.Post(c+"/decisions/1/accept", "").Case()
	const issued = `{"policy_number":"P-1","issued_on":"2026-03-02","references":[` +
		`{"reinsurer":"alder","reference":"FAC-9"},{"reinsurer":"alder","automatic":true,"reference":%q}]}`
	uma.Post(c+"/decisions/1/in-force", fmt.Sprintf(issued, "POOL-1")).Case()
	everyTabDraws(t, ulrich, c)
	b.Go(c + "/decisions/1")
	b.Sees("every choice is the same")

	uma.Post(c+"/decisions/1/in-force", fmt.Sprintf(issued, "POOL-2")).Case()
	maria := s.program(s.Maria)
	type tables struct {
		Tables []struct {
			Name string
			Rows [][]any
		}
	}
	aldersRow := map[string][]any{}
	for _, table := range apiclient.As[tables](maria.Get("/reports/2026-03")).Tables {
		for _, row := range table.Rows {
			if row[0] == "Alder Sample Re" {
				aldersRow[table.Name] = row
			}
		}
	}
	assert.Equal(t, []any{1.0, 1.0, 0.0, 1.0, 1.0, 1.0}, aldersRow["Scorecard"][1:7], "only its offer is scored")
	assert.Equal(t, 2.0, aldersRow["Exposure by reinsurer"][1])
	assert.Equal(t, []any{1.0, 5_000_000.0}, aldersRow["Shares in pools, in force"][1:])

	uma.Post(c+"/close", `{"outcome":"not_taken"}`).Case()
	bordereau := apiclient.As[api.Bordereau](maria.Get("/reports/2026-03/bordereaux/alder"))
	var lines []string
	for _, line := range bordereau.Lines {
		lines = append(lines, fmt.Sprint(line.Kind, " ", line.Reference, " ", line.Automatic))
	}
	require.Equal(t, []string{
		"new FAC-9 false", "new POOL-1 true",
		"reversed_to_correct POOL-1 true", "corrected POOL-2 true",
		"not_taken FAC-9 false", "not_taken POOL-2 true",
	}, lines)
	assert.Zero(t, bordereau.Total)
	everyTabDraws(t, ulrich, c)
}

func TestACheckPageThatIsOvertakenPlacesNothing(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	program := s.program(s.Uma)
	for name, overtake := range map[string]func(c string){
		"Larry Larger":   func(c string) { program.Call(http.MethodPatch, c, `{"face":14000000}`).Case() },
		"Sheila Shopped": func(c string) { program.Post(c+"/shop", `{"reinsurers":["elm"]}`).Case() },
		"Walt Withdrawn": func(c string) { program.Post(c+"/close", `{"outcome":"withdrawn"}`).Case() },
	} {
		c := openForPool(program, name, 3_000_000)
		values := uma.get(c + "/automatic").form(t)
		values["confirmed"] = []string{"normal_underwriting", "residence", "not_shopped_outside", "no_duplicate"}
		overtake(c)
		page := uma.post(c+"/automatic", values)
		assert.Contains(t, []int{http.StatusConflict, http.StatusUnprocessableEntity}, page.StatusCode, name)
		after := program.Get(c).Case()
		assert.Zero(t, after.Decisions, name)
		assert.Empty(t, after.Pool, name)
	}
}
