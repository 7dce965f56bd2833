package trail

import (
	"fmt"

	"github.com/go-json-experiment/json"
)

// Damage is the first place at which a trail is unsound.
type Damage struct {
	Seq   int64
	Cause string
}

func (d *Damage) Error() string {
	return fmt.Sprintf("the trail is damaged at entry %d: %s", d.Seq, d.Cause)
}

// Verifier checks links one at a time, in order, so that a trail of any length fits in memory.
type Verifier struct {
	Head
}

// Check takes the next link, and gives its entry without the private part. Its error is a *Damage.
func (v *Verifier) Check(link *Link) (*Entry, error) {
	damage := func(cause string) (*Entry, error) { return nil, &Damage{Seq: v.Seq + 1, Cause: cause} }
	switch {
	case link.Seq != v.Seq+1:
		return damage("it is missing")
	case link.Previous != v.Hash:
		return damage("it does not follow the entry before it")
	case linkHash(link.Seq, link.Previous, link.Body) != link.Hash:
		return damage("its content does not match its hash")
	}
	var entry Entry
	switch err := json.Unmarshal(link.Body, &entry); {
	case err != nil:
		return damage("it cannot be read: " + err.Error())
	case entry.Format > Format:
		return damage(fmt.Sprintf("it has format %d, which is newer than this version of Facdesk", entry.Format))
	case entry.Seq != link.Seq:
		return damage(fmt.Sprintf("it was written as entry %d", entry.Seq))
	case link.Text != nil && seal(link.Salt, link.Text) != entry.Seal:
		return damage("its private text does not match its seal")
	}
	v.Head = link.Head
	return &entry, nil
}

// Finish checks that the chain ended where its stored head says.
func (v *Verifier) Finish(head Head) error {
	switch {
	case head.Seq > v.Seq:
		return &Damage{Seq: v.Seq + 1, Cause: fmt.Sprintf("it is missing, and the chain should run to %d", head.Seq)}
	case head != v.Head:
		return &Damage{Seq: v.Seq, Cause: "the chain's head does not match it"}
	}
	return nil
}
