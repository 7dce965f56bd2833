package inbox

import (
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
)

// RecordedReply names a version of a reply that came from an item. One that is Struck still has a copy of the file as its letter.
type RecordedReply struct {
	Case      desk.Ref    `json:"case"`
	Reinsurer library.Key `json:"reinsurer"`
	Version   int         `json:"version"`
	Struck    bool        `json:"struck,omitempty"`
}

// FileWith notes that the item belongs to a case.
func (item *Item) FileWith(ref desk.Ref) {
	if !slices.Contains(item.Cases, ref) {
		item.Cases = append(item.Cases, ref)
	}
}

// NoteReply notes a reply that was recorded from the item.
func (item *Item) NoteReply(reply RecordedReply) {
	if !slices.Contains(item.Replies, reply) {
		item.Replies = append(item.Replies, reply)
	}
}

// Finish takes an item that is on file out of the queue. If it was added for the wrong case, it is no longer that case's.
func (item *Item) Finish() {
	item.Status = Filed
	if slices.ContainsFunc(item.Cases, item.hasReplyOn) {
		item.Status = Recorded
	}
	if !slices.Contains(item.Cases, item.AddedFor) {
		item.AddedFor = ""
	}
}

func (item *Item) hasReplyOn(ref desk.Ref) bool {
	return slices.ContainsFunc(item.Replies, func(reply RecordedReply) bool { return reply.Case == ref && !reply.Struck })
}

// OnlyFiledWith lists its cases on which no reply from it stands.
func (item *Item) OnlyFiledWith() []desk.Ref {
	return slices.DeleteFunc(slices.Clone(item.Cases), item.hasReplyOn)
}

// PutBack makes the item wait again, and takes it off some of its cases.
func (item *Item) PutBack(off []desk.Ref) {
	item.Status = Waiting
	item.Reason = ""
	item.Cases = slices.DeleteFunc(item.Cases, func(ref desk.Ref) bool { return slices.Contains(off, ref) })
}

// Strike notes that a reply is struck out. The item waits again unless it has given that reinsurer another reply on that case.
func (item *Item) Strike(struck RecordedReply) (waitsAgain bool) {
	index := slices.Index(item.Replies, struck)
	if index < 0 {
		return false
	}
	item.Replies[index].Struck = true
	if !item.wasStruck(struck.Case, struck.Reinsurer) {
		return false
	}
	var off []desk.Ref
	if !item.hasReplyOn(struck.Case) {
		off = append(off, struck.Case)
	}
	item.PutBack(off)
	return true
}

// wasStruck says that the item gave replies for a reinsurer on a case, and that all are struck out.
func (item *Item) wasStruck(ref desk.Ref, reinsurer library.Key) bool {
	struck := false
	for _, reply := range item.Replies {
		if reply.Case != ref || reply.Reinsurer != reinsurer {
			continue
		}
		if !reply.Struck {
			return false
		}
		struck = true
	}
	return struck
}

// Holders lists the cases that the item is on file with, or that have a copy of it as a letter.
func (item *Item) Holders() []desk.Ref {
	refs := slices.Clone(item.Cases)
	for _, reply := range item.Replies {
		refs = append(refs, reply.Case)
	}
	slices.Sort(refs)
	return slices.Compact(refs)
}
