package server

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/web/templates"
)

func TestTypingAnotherPersonOverALifeAsksFirst(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	joint := uma.openThroughPages(survivorshipFields)
	before := joint.View()
	application := testdesk.Application("", 2_000_000)
	application.Life = *before.SecondLife
	sues := s.Open(application)
	application.Life = before.Life
	sams := s.Open(application)
	edit := templates.CaseURL(joint.Ref, "edit")
	typeOver := func(pairs ...string) reply { return uma.post(edit, uma.get(edit).form(t, pairs...)) }

	asked := typeOver("second_name", "Wanda Holm", "second_birth", "1 Jan 1980")
	asked.says(t, "would also put Wanda Holm in place of Sue Sample on "+string(sues.Ref))
	require.Equal(t, before.Lives(), joint.View().Lives())
	assert.Contains(t, uma.post(edit, asked.form(t, "second_person", "another")).receipt(), "with Wanda Holm as its second life")
	assert.Equal(t, *before.SecondLife, sues.View().Life)
	assert.Equal(t, "Wanda Holm", joint.View().SecondLife.Name)

	uma.post(edit, uma.get(edit).form(t, "second_name", "Sue Sample", "second_birth", "3 Feb 1983", "second_person", "another"))
	require.Equal(t, before.Lives(), joint.View().Lives())
	asked = typeOver("second_name", "Wanda Holm", "second_birth", "1 Jan 1980")
	uma.post(edit, asked.form(t, "second_person", "same"))
	assert.Equal(t, "Wanda Holm", sues.View().Life.Name)
	typeOver("second_person", "namesake")
	assert.NotEqual(t, before.SecondLife.ID, joint.View().SecondLife.ID)

	asked = typeOver("name", "Hal Holm", "birth", "2 Feb 1979")
	asked.says(t, "on "+string(sams.Ref), "withdraw this case")
	require.Equal(t, before.Life, sams.View().Life)
	uma.post(edit, asked.form(t, "same_person", "on"))
	assert.Equal(t, "Hal Holm", sams.View().Life.Name)
}

func TestAPatchCanGiveANamesakeButCannotSwapTheLives(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	uma := s.program(s.Uma)
	opened := uma.Post("/cases", jointApplication).Case()
	c := "/cases/" + string(opened.Ref)
	const swap = `{"name":"Wyn Sample","birth":"1961-09-20","sex":"female",` +
		`"second_name":"Hal Sample","second_birth":"1958-04-02","second_sex":"male"}`
	uma.Call(http.MethodPatch, c, swap).Refused(http.StatusConflict, "refused", "would swap the two lives")
	namesake := uma.Call(http.MethodPatch, c, `{"second_namesake":true}`).Case()
	assert.Equal(t, opened.SecondName, namesake.SecondName)
	assert.NotEqual(t, opened.SecondLifeID, namesake.SecondLifeID)
}
