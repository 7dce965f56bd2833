// Package checksum names stored bytes by their content.
package checksum

import (
	"crypto/sha256"
	"encoding/hex"
)

// SHA256 identifies stored bytes.
func SHA256(body []byte) string {
	sum := sha256.Sum256(body)
	return hex.EncodeToString(sum[:])
}
