package main

import (
	"encoding/json"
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
