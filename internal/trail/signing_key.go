package trail

import (
	"bytes"
	"crypto/ed25519"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// KeyFile is where the key that signs checkpoints is kept, outside the database, as PKCS #8 in PEM.
type KeyFile string

// Next is where a new key waits while a rotation is recorded.
func (f KeyFile) Next() KeyFile { return f + ".next" }

// Read loads the key.
func (f KeyFile) Read() (ed25519.PrivateKey, error) {
	data, err := os.ReadFile(string(f))
	if err != nil {
		return nil, err
	}
	if block, _ := pem.Decode(data); block != nil {
		parsed, _ := x509.ParsePKCS8PrivateKey(block.Bytes)
		if key, ok := parsed.(ed25519.PrivateKey); ok {
			return key, nil
		}
	}
	return nil, fmt.Errorf("%s does not hold an Ed25519 private key", f)
}

// ReadOrMake makes the key if there is none. Of two processes that do so at once, both end up with the same.
func (f KeyFile) ReadOrMake() (ed25519.PrivateKey, error) {
	if key, err := f.Read(); !errors.Is(err, fs.ErrNotExist) {
		return key, err
	}
	_, key, _ := ed25519.GenerateKey(nil) // the system's randomness does not fail
	der, err := x509.MarshalPKCS8PrivateKey(key)
	if err == nil {
		err = f.Save(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: der}))
	}
	if err != nil && !errors.Is(err, fs.ErrExist) {
		return nil, err
	}
	return f.Read()
}

// Save writes the file, whole or not at all. It never replaces another key, and gives fs.ErrExist instead.
func (f KeyFile) Save(text []byte) error {
	if there, err := os.ReadFile(string(f)); err == nil && bytes.Equal(there, text) {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(string(f)), 0o711); err != nil {
		return err
	}
	draft, err := os.CreateTemp(filepath.Dir(string(f)), ".key-")
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(draft.Name()) }()
	_, err = draft.Write(text)
	if err := errors.Join(err, draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return os.Link(draft.Name(), string(f))
}

// Advance puts the next key in place of this one.
func (f KeyFile) Advance() error { return os.Rename(string(f.Next()), string(f)) }
