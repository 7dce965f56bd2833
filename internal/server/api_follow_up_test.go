package server

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// followUpByAPI takes a case through requirements, a diary date, a doubted reading and a breach.
func followUpByAPI(t *testing.T, s *site, uma, maria apiclient.Client) {
	opened := uma.Post("/cases", application("Follow Sample", `,"applied_on":"2026-03-02","reinsurers":["alder","cedar","elm"]`)).Case()
	c := "/cases/" + string(opened.Ref)
	assert.Equal(t, 3, uma.Post(c+"/offers/elm/sent", `{"sent_at":"2026-03-03T10:00:00Z"}`).Case().Offers[2].SentAt.Day())
	assert.Equal(t, desk.OutOfCapacity, uma.Post(c+"/offers/cedar", `{"kind":"no_capacity"}`).Case().Offers[1].Standing)
	asked := uma.Post(c+"/offers/elm", `{"kind":"requirements","conditions":["APS"]}`).Case()
	assert.Equal(t, []desk.Step{desk.StepSendRequirements, desk.StepAwaitReply}, asked.NextSteps)
	assert.Equal(t, desk.Waiting, uma.Post(c+"/offers/elm/follow-up", "").Case().Offers[2].Standing)
	assert.Equal(t, "2026-04-05", uma.Post(c+"/offers/elm", `{"words":"Postpone until 5 Apr 2026"}`).Case().Diary[0].On.ISO())
	uma.Post(c+"/offers/elm", `{"words":"T9","received_at":"2026-03-04T10:00:00Z"}`).Refused(http.StatusConflict, "stale", "for_the_record")
	filed := uma.Post(c+"/offers/elm", `{"words":"T9","received_at":"2026-03-04T10:00:00Z","late":"for_the_record"}`).Case()
	assert.Equal(t, "T9", filed.Offers[2].Earlier[0].Words)
	s.Pass(3 * 24 * time.Hour)
	assert.Equal(t, opened.Ref, apiclient.As[api.Page[api.Case]](uma.Get("/cases?step=diary_date")).Items[0].Ref)
	assert.Empty(t, uma.Post(c+"/diary", "").Case().Diary)

	uma.Post(c+"/offers/alder", `{"kind":"offer","rating":"T5","words":"T5 with aviation exclusion"}`).Case()
	testdb.Exec(t, s.URL, `UPDATE replies SET reading = 'unchecked' WHERE words LIKE 'T5 with%'; UPDATE cases SET recheck = true`)
	require.NoError(t, s.RunMaintenance(t.Context()))
	assert.True(t, uma.Get(c).Case().Offers[0].Replies[0].ReadingInDoubt)
	assert.Len(t, uma.Post(c+"/offers/alder/reading", `{"take":"new"}`).Case().Offers[0].Replies[1].Exclusions, 1)

	uma.Post(c+"/decisions", fmt.Sprintf(`{"worksheet":%q}`, apiclient.As[recommended](uma.Get(c+"/recommendation")).Worksheet)).Case()
	uma.Post(c+"/decisions/1/accept", "").Case()
	const oldPolicy = `{"policy":"OLD-9","face":1000000,"kept":1000000}`
	life := apiclient.As[api.Life](uma.Post(fmt.Sprint("/lives/", opened.LifeID, "/policies"), oldPolicy))
	require.Len(t, life.Excesses, 1)
	assert.Equal(t, opened.LifeID, apiclient.As[api.Page[api.ListedLife]](maria.Get("/lives?policy_number=old-9")).Items[0].ID)
	breached := apiclient.As[api.Page[api.Case]](maria.Get("/cases?step=answer_breach")).Items[0]
	assert.Equal(t, desk.RetentionExceeded, breached.Warnings[0].Code)
	maria.Post(c+"/breach", `{"kept":5,"answer":"Another"}`).Refused(http.StatusConflict, "stale", "no longer")
	answered := maria.Post(c+"/breach", fmt.Sprintf(`{"kept":%d,"answer":"Agreed"}`, int64(breached.Breaches[0].Kept))).Case()
	assert.Equal(t, "Maria", answered.Breaches[0].AnsweredBy.Name)
	assert.Empty(t, answered.Warnings)
}

// A generated client sends null for each nullable field that it leaves unset, unless the document says to omit it.
func TestAStockClientCanAmendWithoutSendingANull(t *testing.T) {
	document, err := apiclient.Document()
	require.NoError(t, err)
	nullable := 0
	for name, property := range document.Components.Schemas["Amendment"].Value.Properties {
		if property.Value.Nullable {
			nullable++
			assert.Equal(t, true, property.Value.Extensions["x-omitempty"], name)
		}
	}
	assert.Equal(t, 2, nullable)

	s := serving(t, testdesk.New(t), false)
	uma := s.program(s.Uma)
	c := "/cases/" + string(uma.Post("/cases", application("Sam Sample", "")).Case().Ref)
	patch := func(body string) apiclient.Answer { return uma.Call(http.MethodPatch, c, body) }
	assert.NotNil(t, patch(`{"agent":"North"}`).Case().OwnRating)
	assert.Nil(t, patch(`{"own_rating":null}`).Case().OwnRating)
	patch(`{"own_rating":"T2","would_decline":true}`).Refused(http.StatusUnprocessableEntity, "invalid", "would_decline")
	assert.NotNil(t, patch(`{"own_rating":"T2","actual_rating":"T6","actual_reason":"A second opinion"}`).Case().ActualRating)
	cleared := patch(`{"would_decline":true,"default_actual_rating":true}`).Case()
	assert.True(t, cleared.OwnRating == nil && cleared.ActualRating == nil)
}

func TestARefusalIsSmallWhateverWasSent(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	c := "/cases/" + string(s.Offered("Sam Sample").Ref)
	uma := s.program(s.Uma)
	uma.Post("/cases", application("Sam Sample", `,"life_id":99`)).
		Refused(http.StatusUnprocessableEntity, "invalid", "not the life that you chose")
	many := strings.Repeat(`"x",`, 150_000) + `"x"`
	for path, body := range map[string]string{
		"/what-if":    `{"issue_rating":"T4","retained":1,"reinsurers":[` + many + `]}`,
		"/offers/elm": `{"kind":"offer","rating":"T4","exclusions":[` + many + `]}`,
		"/close":      `{"outcome":"` + strings.Repeat("x", 900_000) + `"}`,
	} {
		refused := uma.Post(c+path, body)
		assert.Equal(t, http.StatusUnprocessableEntity, refused.StatusCode, path)
		assert.Less(t, len(refused.Text), 10_000, path)
	}
	flood := "issue_rating=T4&retained=1" + strings.Repeat("&reinsurer=x", 9_000)
	page := s.as(s.Uma).send(http.MethodPost, c+"/what-if", strings.NewReader(flood))
	assert.Equal(t, http.StatusUnprocessableEntity, page.StatusCode)
	assert.Less(t, len(page.text), 100_000)
}
