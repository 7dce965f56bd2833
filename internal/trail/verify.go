package trail

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"slices"
	"time"

	"github.com/go-json-experiment/json"
)

// Damage is the first place at which a trail is unsound.
type Damage struct {
	Seq   int64  `json:"seq"`
	Cause string `json:"cause"`
	// Live is set when the chain is sound, and it is the live tables that differ from it.
	Live bool `json:"live"`
}

func (d *Damage) Error() string {
	if d.Live && d.Seq == 0 {
		return "the live data differs from the trail: " + d.Cause
	} else if d.Live {
		return fmt.Sprintf("the live data differs from the trail at entry %d: %s", d.Seq, d.Cause)
	}
	return fmt.Sprintf("the trail is damaged at entry %d: %s", d.Seq, d.Cause)
}

// Verifier checks links one at a time, in order, so that a trail of any length fits in memory.
type Verifier struct {
	Head
	key         PublicKey    // in use at this point of the chain
	checkpoints []Checkpoint // still ahead, in order
}

// Expect gives the checkpoints that the chain must pass through.
func (v *Verifier) Expect(checkpoints []Checkpoint) error {
	for _, c := range checkpoints {
		if err := c.Check(); err != nil {
			return &Damage{Seq: c.Seq, Cause: "a checkpoint of it is unsound: " + err.Error()}
		}
	}
	v.checkpoints = slices.SortedFunc(slices.Values(checkpoints), func(a, b Checkpoint) int { return cmp.Compare(a.Seq, b.Seq) })
	return nil
}

// ResumeAt trusts the chain up to a checkpoint.
func (v *Verifier) ResumeAt(c Checkpoint) error {
	hash, err := hex.DecodeString(c.Hash)
	if err != nil || len(hash) != len(v.Hash) || c.Check() != nil {
		return &Damage{Seq: c.Seq, Cause: "a checkpoint of it is unsound"}
	}
	v.Head, v.key = Head{Seq: c.Seq, Hash: Hash(hash)}, c.Key
	return nil
}

// signatures follows a change of key, and checks any checkpoints of a link.
func (v *Verifier) signatures(link *Link, entry *Entry) (fault string) {
	if entry.Kind == KindKey {
		var record KeyRecord
		if json.Unmarshal(entry.Record, &record) != nil || record.Endorsement != "" && !record.EndorsedBy(v.key) {
			return "the key before did not endorse its new key"
		}
		v.key = record.Key
	}
	for ; len(v.checkpoints) > 0 && v.checkpoints[0].Seq == link.Seq; v.checkpoints = v.checkpoints[1:] {
		if c := v.checkpoints[0]; c.Hash != link.Hash.String() {
			signedOn := c.At.UTC().Format(time.DateOnly)
			return "it is not what was signed on " + signedOn + ", so it or an earlier entry has been rewritten"
		} else if c.Key != v.key {
			return "a checkpoint of it is signed by a key that was not in use"
		}
	}
	return ""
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
	if fault := v.signatures(link, &entry); fault != "" {
		return damage(fault)
	}
	v.Head = link.Head
	return &entry, nil
}

// Finish checks that the chain ended where its stored head says.
func (v *Verifier) Finish(head Head) error {
	switch {
	case head.Seq > v.Seq:
		return &Damage{Seq: v.Seq + 1, Cause: fmt.Sprintf("it is missing, and the chain should run to %d", head.Seq)}
	case len(v.checkpoints) > 0:
		last := v.checkpoints[len(v.checkpoints)-1]
		return &Damage{Seq: v.Seq + 1, Cause: fmt.Sprintf("it is missing, and a checkpoint shows that the chain ran to %d", last.Seq)}
	case head != v.Head:
		return &Damage{Seq: v.Seq, Cause: "the chain's head does not match it"}
	}
	return nil
}
