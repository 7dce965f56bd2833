package inbox

import (
	"fmt"
	"sync"

	"github.com/facdesk/facdesk/internal/read/letter"
	"github.com/facdesk/facdesk/internal/read/shorthand"
)

// Readings remembers what was read in waiting letters, since a reading takes milliseconds and the Inbox lists many.
// The zero value is ready, and a nil one remembers nothing.
type Readings struct {
	mutex sync.Mutex
	known map[readingKey]letter.Letter
	bytes int
}

// readingKey has all that a reading depends on. An item's message never changes.
type readingKey struct {
	id               int64
	hash, vocabulary string
}

// maxRememberedBytes bounds the text that is held. Each reading counts for readingBytes more than its text.
const (
	maxRememberedBytes = 4 << 20
	readingBytes       = 1 << 10
)

// read gives a letter whose slices are shared, and must not be changed.
func (r *Readings) read(item *Item, vocabulary shorthand.Vocabulary) letter.Letter {
	if r == nil {
		return letter.Read(&item.Message, vocabulary)
	}
	key := readingKey{item.ID, item.Hash, fmt.Sprintf("%#v", vocabulary)}
	r.mutex.Lock()
	reading, isKnown := r.known[key]
	r.mutex.Unlock()
	if !isKnown {
		reading = letter.Read(&item.Message, vocabulary)
		r.remember(key, reading)
	}
	return reading
}

func (r *Readings) remember(key readingKey, reading letter.Letter) {
	bytes := readingBytes
	for _, passage := range reading.Passages {
		bytes += len(passage.Text)
	}
	if bytes > maxRememberedBytes {
		return
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.known == nil || r.bytes+bytes > maxRememberedBytes {
		r.known = map[readingKey]letter.Letter{}
		r.bytes = 0
	}
	r.known[key] = reading
	r.bytes += bytes
}
