package inbox

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/read/typed"
)

func TestANameIsFoundOnlyWithItsWordsTogether(t *testing.T) {
	for text, want := range map[string]bool{
		"Re: John Smith":                     true,
		"SMITH, JOHN":                        true,
		"John Q. Smith's file":               true,
		"John Paul Smith":                    true,
		"John Doe writes about Mary Smith":   false,
		"Johnson Smithers, and John Smithey": false,
	} {
		words := typed.Folded(text)
		assert.Equal(t, want, Names(words, "Mr John Paul Smith Jr"), text)
	}
}
