package trail

import (
	"crypto/ed25519"
	"encoding/hex"
	"errors"
	"fmt"
	"time"

	"github.com/facdesk/facdesk/internal/strictjson"
)

// KindKey is the entry that brings a signing key into use. Its record is a KeyRecord.
const KindKey Kind = "trail.key_added"

// KindCheckpoint is the entry that a checkpoint signs.
const KindCheckpoint Kind = "trail.checkpoint"

// PublicKey is an Ed25519 key in hexadecimal.
type PublicKey string

// PublicKeyOf is the half of a key that anyone may have.
func PublicKeyOf(key ed25519.PrivateKey) PublicKey {
	return PublicKey(hex.EncodeToString(key[ed25519.SeedSize:]))
}

func (k PublicKey) signed(message, signature string) bool {
	key, keyErr := hex.DecodeString(string(k))
	raw, err := hex.DecodeString(signature)
	return keyErr == nil && err == nil && len(key) == ed25519.PublicKeySize && ed25519.Verify(key, []byte(message), raw)
}

func sign(key ed25519.PrivateKey, message string) string {
	return hex.EncodeToString(ed25519.Sign(key, []byte(message)))
}

// KeyRecord names a new key. A rotation has the old key's signature on it; a first key, or one that replaces a lost key, has none.
type KeyRecord struct {
	Key         PublicKey `json:"key"`
	Endorsement string    `json:"endorsement,omitzero"`
}

func (r KeyRecord) message() string { return "facdesk key 1\n" + string(r.Key) + "\n" }

// Endorse signs the record with the key that it replaces.
func (r *KeyRecord) Endorse(old ed25519.PrivateKey) { r.Endorsement = sign(old, r.message()) }

// EndorsedBy says whether a key signed the record.
func (r KeyRecord) EndorsedBy(old PublicKey) bool { return old.signed(r.message(), r.Endorsement) }

// Checkpoint is a signed statement of where the chain stood. Kept elsewhere, it shows a cut tail or a rewrite.
type Checkpoint struct {
	Format    int       `json:"format"`
	Seq       int64     `json:"seq"`
	Hash      string    `json:"hash"`
	At        time.Time `json:"at"`
	Key       PublicKey `json:"key"`
	Signature string    `json:"signature"`
}

func (c Checkpoint) message() string {
	return fmt.Sprintf("facdesk checkpoint %d\n%d\n%s\n%s\n", c.Format, c.Seq, c.Hash, c.At.UTC().Format(time.RFC3339))
}

// Sign makes a checkpoint of a head.
func (h Head) Sign(key ed25519.PrivateKey, at time.Time) Checkpoint {
	c := Checkpoint{Format: Format, Seq: h.Seq, Hash: h.Hash.String(), At: at.UTC().Truncate(time.Second), Key: PublicKeyOf(key)}
	c.Signature = sign(key, c.message())
	return c
}

// Check needs no private key.
func (c Checkpoint) Check() error {
	if c.Seq < 1 || !c.Key.signed(c.message(), c.Signature) {
		return errors.New("its signature does not match its content")
	}
	return nil
}

// File is the checkpoint as it is downloaded.
func (c Checkpoint) File() []byte {
	c.At = c.At.UTC()
	data, _ := strictjson.Indent(c) // strings, numbers and a time always encode
	return append(strictjson.Trim(data), '\n')
}

// MaxCheckpointBytes is far above the size of any checkpoint.
const MaxCheckpointBytes = 64 << 10

// ErrNotCheckpoint is for a file that does not have a checkpoint's form.
var ErrNotCheckpoint = errors.New("it is not a checkpoint")

// ReadCheckpoint reads a downloaded checkpoint, and checks its signature.
func ReadCheckpoint(data []byte) (c Checkpoint, err error) {
	if len(data) > MaxCheckpointBytes {
		return c, errors.New("it is too large to be a checkpoint")
	} else if err := strictjson.Decode(data, &c); err != nil {
		return c, fmt.Errorf("%w: %s", ErrNotCheckpoint, err.Error())
	}
	return c, c.Check()
}
