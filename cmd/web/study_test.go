package main

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestStudy(t *testing.T) {
	var rated struct {
		Capped      []float64 `json:"multiplicative_capped"`
		Exponential []float64
	}
	out := facdesk(t, `{"standard_per_thousand": [50], "extra_mortality": 3}`, "study", "rated-charges", "-").ok(t)
	require.NoError(t, json.Unmarshal([]byte(out), &rated))
	assert.InDeltaSlice(t, []float64{1000.0 / 12, 185.49375}, append(rated.Capped, rated.Exponential...), 1e-9)

	facdesk(t, `{"standard_per_thousand": [50]}`, "study", "rated-charges", "-").refused(t, "extra_mortality: is required")
	facdesk(t, `{}`, "study", "astrology", "-").refused(t, "gain-by-source")
}

func TestStudyOffers(t *testing.T) {
	const answer = `{"case":%s,"impairment":"build","own_percent":200,"reinsurer":"%s","percent":%s}`
	var history []string
	for number := range 30 {
		label := strconv.Itoa(number)
		history = append(history, fmt.Sprintf(answer, label, "A", "150"), fmt.Sprintf(answer, label, "B", "null"))
	}
	const ask = `"ask":[{"impairment":"build","own_percent":300,"reinsurer":"A"},{"impairment":"build","own_percent":200,"reinsurer":"B"},
		{"impairment":"build","own_percent":null,"reinsurer":"A"}]`
	run := func(history ...string) string { return `{"history":[` + strings.Join(history, ",") + `],` + ask + `}` }
	var got struct {
		Forecasts []struct {
			Decline, Low, Median, High float64
			Cases                      int
			Thin                       bool
		}
	}
	require.NoError(t, json.Unmarshal([]byte(facdesk(t, run(history...), "study", "offers", "-").ok(t)), &got))
	require.Len(t, got.Forecasts, 3)
	assert.Equal(t, 250.0, got.Forecasts[0].Median)
	assert.Equal(t, 30, got.Forecasts[0].Cases)
	assert.Greater(t, got.Forecasts[1].Decline, 0.85)
	assert.True(t, got.Forecasts[2].Thin)
	assert.Contains(t, facdesk(t, run(), "study", "offers", "-").ok(t), `"thin": true`)

	for document, fault := range map[string]string{
		`{` + ask + `}`:                                                    "history: is required",
		`{"history":[]}`:                                                   "ask: is required",
		run(history[0], history[0]):                                        "history[1].reinsurer: has answered this case already",
		run(fmt.Sprintf(answer, `"X-1"`, "A", "0")):                        "history[0].percent",
		run(fmt.Sprintf(answer, "1", "A", `"T4"`)):                         "history[0].percent: must be a number",
		run(fmt.Sprintf(answer, "null", "A", "150")):                       "history[0].case",
		run(fmt.Sprintf(answer, "1", "", "150")):                           "history[0].reinsurer: is required",
		run(`{"case":1,"own_percent":200,"reinsurer":"A"}`):                "history[0].percent: is required",
		run(history[0], strings.Replace(history[1], "build", "stroke", 1)): "history[1].case",
	} {
		facdesk(t, document, "study", "offers", "-").refused(t, fault)
	}
}
