package pricing

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/strictjson"
)

func TestAccountsAgreeWithLifelib(t *testing.T) {
	var v struct {
		Cases []struct {
			Name             string
			Face             money.Dollars
			Percent, Premium float64
			UniversalLife    json.RawMessage `json:"universal_life"`
			AccountValue     []float64       `json:"account_value"`
		}
	}
	data, err := os.ReadFile("testdata/universal-life-accounts.json")
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(data, &v))
	require.Len(t, v.Cases, 5)
	for _, c := range v.Cases {
		b := &Basis{Years: len(c.AccountValue), Mortality: Mortality{Standard: Series{0.01}}, UniversalLife: &UniversalLife{}}
		b.Interest = Series{0.05}
		require.NoError(t, strictjson.Decode(c.UniversalLife, b.UniversalLife))
		require.Empty(t, b.Problems())
		values, err := NewModel(b, c.Face, Rating{Percent: 100}).ValuesPaying(Rating{Percent: c.Percent}, c.Premium)
		require.NoError(t, err, c.Name)
		for index, want := range c.AccountValue {
			assert.InDelta(t, want, values[index].Account, 0.00001, "%s, year %d", c.Name, index+1)
		}
	}
}
