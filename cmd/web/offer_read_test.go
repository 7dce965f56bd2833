package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOfferReadTakesAWholeMessage(t *testing.T) {
	const headers = "From: Dana <dana@reinsurer.example>\r\nTo: desk@insurer.example\r\nSubject: RE: FAC-2026-0412\r\n\r\n"
	const text = "Hi Sam,\r\n\r\nWe can offer Table 4. This offer is valid for 60 days.\r\n\r\nRegards,\r\nDana\r\n"
	typed := facdesk(t, "", "offer", "read", "T4 good for 60 days").ok(t)
	assert.Equal(t, typed, facdesk(t, text, "offer", "read", "--mail", "-").ok(t))

	path := filepath.Join(t.TempDir(), "reply.eml")
	require.NoError(t, os.WriteFile(path, []byte(headers+text), 0o600))
	assert.Equal(t, typed, facdesk(t, "", "offer", "read", "--mail", path).ok(t))

	facdesk(t, "", "offer", "read", "--mail", path, "--lives", "male,female").refused(t, "two lives")
	facdesk(t, headers+"I am out of the office until Monday.", "offer", "read", "--mail", "-").refused(t, "out-of-office")
	facdesk(t, "", "offer", "read", "--mail", path, "T4").refused(t, "not both")
	facdesk(t, "", "offer", "read").refused(t, "--mail FILE")
}
