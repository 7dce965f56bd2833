package inbox

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestANameIsFoundOnlyWithItsWordsTogether(t *testing.T) {
	for text, want := range map[string]bool{
		"Re: John Smith":                     true,
		"SMITH, JOHN":                        true,
		"John Q. Smith's file":               true,
		"John Smiths":                        false,
		"John Paul Smith":                    true,
		"John Doe writes about Mary Smith":   false,
		"Johnson Smithers, and John Smithey": false,
	} {
		words := Fold(text)
		assert.Equal(t, want, Names(words, "Mr John Paul Smith Jr"), text)
	}
}
