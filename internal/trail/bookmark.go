package trail

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// Bookmark is where a reader left off. After a restore the same numbers go to other entries, so it has some of the hash too.
type Bookmark struct {
	Seq int64
	// Hash is the start of the entry's, in hexadecimal. With none, any entry of that number will do.
	Hash string
}

// ErrRestored means that the trail does not pass through a bookmark.
var ErrRestored = errors.New("the trail has no such entry, so the desk has been restored to an earlier time, " +
	"or is another desk: read everything again from the start")

const bookmarkDigits = 16

// Bookmark marks a head.
func (h Head) Bookmark() Bookmark { return Bookmark{h.Seq, h.Hash.String()[:bookmarkDigits]} }

// Marks says whether a link is the one that was marked.
func (b Bookmark) Marks(h Head) bool {
	return h.Seq == b.Seq && strings.HasPrefix(h.Hash.String(), b.Hash)
}

func (b Bookmark) String() string { return fmt.Sprintf("%d-%s", b.Seq, b.Hash) }

var bookmarkText = regexp.MustCompile(fmt.Sprintf(`^(\d{1,18})-([0-9a-f]{%d})$`, bookmarkDigits))

// ReadBookmark reads what String wrote of a head.
func ReadBookmark(text string) (b Bookmark, ok bool) {
	parts := bookmarkText.FindStringSubmatch(text)
	if parts == nil {
		return b, false
	}
	seq, err := strconv.ParseInt(parts[1], 10, 64)
	return Bookmark{seq, parts[2]}, err == nil
}
