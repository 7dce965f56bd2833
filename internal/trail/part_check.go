package trail

import "crypto/sha256"

// PartCheck checks the stored seals of rows against the hashes that their entries have. Tell it of the entries, and then give
// it the parts in order.
type PartCheck struct {
	expected []expectedParts
	// at is the entry whose parts are being read, and the others are what has been read of them.
	at    int
	parts int
	hash  string
}

// The hash is kept in few bytes, since there is one of these for each command that the desk has ever run.
type expectedParts struct {
	seq  int64
	hash rowHash
}

func shortened(hash string) rowHash {
	sum := sha256.Sum256([]byte(hash))
	return rowHash(sum[:rowHashBytes])
}

// Expect takes the next entry.
func (c *PartCheck) Expect(e *Entry) {
	if e.Rows != "" {
		c.expected = append(c.expected, expectedParts{e.Seq, shortened(e.Rows)})
	}
}

// Next takes a stored part. Its error is a *Damage.
func (c *PartCheck) Next(seq int64, number int, part []byte) error {
	for c.at < len(c.expected) && c.expected[c.at].seq < seq {
		if err := c.finishEntry(); err != nil {
			return err
		}
	}
	if c.at == len(c.expected) || c.expected[c.at].seq != seq || number != c.parts+1 {
		return &Damage{Seq: seq, Cause: "trail_rows has a part that is not this entry's"}
	}
	c.parts++
	c.hash = HashRows(c.hash, part)
	return nil
}

func (c *PartCheck) finishEntry() error {
	if entry := c.expected[c.at]; entry.hash != shortened(c.hash) {
		return &Damage{Seq: entry.seq, Cause: "its seals in trail_rows are gone, or do not match it"}
	}
	c.at++
	c.parts = 0
	c.hash = ""
	return nil
}

// Finish checks that no part is missing at the end, and makes ready to go through the parts again.
func (c *PartCheck) Finish() error {
	for c.at < len(c.expected) {
		if err := c.finishEntry(); err != nil {
			return err
		}
	}
	c.at = 0
	return nil
}
