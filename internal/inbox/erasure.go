package inbox

import "github.com/facdesk/facdesk/internal/desk"

// Erasure is what erasing a life would do to the Inbox.
type Erasure struct {
	// Removed counts the items that would go, and Shared are those of them that are also about other people's cases.
	Removed int
	Shared  []SharedItem
	// Unsearched are the newest of the items that would stay, are on file with no case, and have parts that gave no text.
	Unsearched     []*Item
	MoreUnsearched bool
}

// SharedItem is an item, and the other people's cases that it is about.
type SharedItem struct {
	*Item
	Others []desk.Ref
}
