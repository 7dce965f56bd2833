package inbox

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/read/letter"
	"github.com/facdesk/facdesk/internal/read/mailfile"
	"github.com/facdesk/facdesk/internal/read/shorthand"
)

func TestARememberedReadingIsThatOfTheSameItemAndVocabulary(t *testing.T) {
	var readings Readings
	lettered := shorthand.Vocabulary{Letters: []shorthand.Letter{{Letter: "Q", Tables: 3}}}
	items := []*Item{
		{ID: 1, Message: mailfile.Message{Text: "We offer Table Q."}},
		{ID: 2, Message: mailfile.Message{Text: "We decline."}},
	}
	assert.NotEqual(t, readings.read(items[0], shorthand.Vocabulary{}), readings.read(items[0], lettered))
	for range 2 {
		for _, item := range items {
			assert.Equal(t, letter.Read(&item.Message, lettered), readings.read(item, lettered))
		}
	}
	assert.Len(t, readings.known, 3)

	long := letter.Letter{Passages: []letter.Passage{{Text: strings.Repeat("x", maxRememberedBytes/2)}}}
	readings.remember(readingKey{id: 3}, long)
	readings.remember(readingKey{id: 4}, long)
	assert.Len(t, readings.known, 1, "it starts afresh when it is full")
}
