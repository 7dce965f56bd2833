package api

// InboxReceipt names a message's item. It says nothing of any case, since a token for the Inbox may read none.
type InboxReceipt struct {
	ID int64 `json:"id"`
	// Repeated says that the Inbox had the message already.
	Repeated bool `json:"repeated"`
}
