package mailfile

import (
	"context"
	"crypto/sha256"
)

// AttachedHashes gives the SHA-256 of each file that is attached to a message, at any depth. It reads no PDF, so it needs no deadline.
// A message that is damaged or past a limit gives those that came before the fault.
func AttachedHashes(data []byte) [][sha256.Size]byte {
	r := &reading{ctx: context.Background(), onlyHashes: true}
	_, _ = r.file(data, 0)
	return r.hashes
}
