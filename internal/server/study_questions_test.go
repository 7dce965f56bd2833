package server

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func TestAStudyAsksAboutTypedFiguresThatAChangeLeftBehind(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	const example, copied = "/studies/new/premium?from=paper", "/studies/1/copy"
	asked := akira.post(example, akira.get(example).form(t, "issue_age", "55"))
	assert.Contains(t, asked.text, "Deaths by year: is unchanged, but you changed the issue age")
	asked = akira.post(example, asked.form(t))
	assert.Contains(t, asked.text, "Deaths by year: is unchanged", "sending it again is no answer")

	assert.Equal(t, "/studies/1", akira.post(example, asked.form(t, "keep_typed", "on")).Header.Get("Location"))
	kept := s.awaitStudy(1).Result
	assert.Contains(t, akira.get("/studies/1").text, "Deaths are the typed counts")
	assert.Equal(t, "/studies/2", akira.post(example, asked.form(t, "deaths", "", "actual.death_rate", "")).Header.Get("Location"))
	assert.Less(t, s.awaitStudy(2).Result.Measures[1].Value.Number, kept.Measures[1].Value.Number, "more die at 55, which leaves less")

	onCopy := akira.post(copied, akira.get(copied).form(t, "opening_policies", "50000"))
	assert.Contains(t, onCopy.text, "you changed the number of policies")
}

func TestAStudysPanelAndSecondLifeFollowItsProduct(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	const onTerm, onTwoLives = "/studies/new/reinsurers?product=term-20", "/studies/new/reinsurers?product=survivorship"
	changed := akira.post(onTerm, akira.get(onTerm).form(t, "product", "whole-life"))
	assert.Contains(t, changed.text, "Rowan Sample Re has no open treaty that covers Sample Whole Life")
	assert.Contains(t, changed.form(t)["reinsurers"], "rowan", "it is there to be unticked")

	start := akira.get(onTwoLives)
	assert.NotContains(t, start.text, "Birch Sample Re")
	sent := akira.post(onTwoLives, start.form(t, "partner_years_younger", "-3", "partner_rated_alike", "on"))
	require.Equal(t, "/studies/1", sent.Header.Get("Location"))
	s.awaitStudy(1)
	assert.Contains(t, akira.get("/studies/1").text, "3 years older, who is rated alike")
}
