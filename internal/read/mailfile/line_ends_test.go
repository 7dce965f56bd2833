package mailfile_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestEveryMixOfLineEndsReadsTheSame(t *testing.T) {
	lines := []string{
		"Content-Type: multipart/mixed; boundary=b", "", "--b", "", "Table 4", "--b", "Content-Type: text/plain; name=terms.txt", "",
		"No ADB", "--b--",
	}
	for mix := range 1 << len(lines) {
		var source strings.Builder
		for i, line := range lines {
			source.WriteString(line + []string{"\n", "\r\n"}[mix>>i&1])
		}
		message := read(t, source.String())
		require.Equal(t, "Table 4", message.Text, "%q", source.String())
		require.Len(t, message.Attachments, 1)
		require.Equal(t, "No ADB", message.Attachments[0].Text)
	}
}
