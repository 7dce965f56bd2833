package studyform

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/library"
)

func TestAReinsurersNameMayHaveAComma(t *testing.T) {
	codec := spread([]library.Reinsurer{
		{Key: "oak", Name: "Oak Sample Re, Inc."}, {Key: "ash", Name: "Ash Sample Re"}, {Key: "ash-2", Name: "Ash Sample Re Europe"},
		{Key: "fir", Name: "Fir Sample Re"}, {Key: "yew", Name: "Yew Sample Re"}, {Key: "both", Name: "Fir, Yew and Samples"},
		{Key: "box", Name: "Box; Sample Re"},
	})
	for text, want := range map[string]string{
		"Oak Sample Re, Inc.":                        "oak",
		"Oak Sample Re, Inc. 60%, Ash Sample Re 40%": "oak 60%; ash 40%",
		"ash sample re e 40 %;oak sample re,inc 60%": "ash-2 40%; oak 60%",
		"Fir, Yew and Samples, Oak,":                 "both; oak",
		"Fir; Yew":                                   "fir; yew",
		"Fir 50%, Yew 50%":                           "fir 50%; yew 50%",
		"Box; Sample Re, Oak":                        "box; oak",
		"":                                           "",
	} {
		parts, err := codec.Read(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, codec.Write(parts), text)
		again, err := codec.Read(want)
		require.NoError(t, err, want)
		assert.Equal(t, parts, again, want)
	}
	for text, want := range map[string]string{
		"Fir, Yew":                   "can be read two ways",
		"Oak Sample Re, Inc., Larch": `"Larch" must name one reinsurer`,
		"Ash Sam":                    `"Ash Sam" must name one reinsurer`,
		"Oak 0%":                     "the share of Oak must be a number above 0%",
		strings.Repeat("oak, ", 200): "more than 100 parts",
	} {
		_, err := codec.Read(text)
		assert.ErrorContains(t, err, want, text)
	}
}
