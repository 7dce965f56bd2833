package mailfile_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/read/mailfile"
	"github.com/facdesk/facdesk/internal/testkit"
)

func publicFile(t *testing.T, name string) string {
	t.Helper()
	folder := filepath.Join(testkit.Root(), "..", "shared", "mail")
	if _, err := os.Stat(folder); err != nil {
		testkit.Missing(t, "the public mail files in ../shared/mail")
	}
	data, err := os.ReadFile(filepath.Join(folder, name))
	require.NoError(t, err)
	return string(data)
}

func read(t testing.TB, data string) *mailfile.Message {
	t.Helper()
	message, err := mailfile.Read(t.Context(), []byte(data))
	require.NoError(t, err)
	return message
}

func TestRealClientsQuotingIsLeftOut(t *testing.T) {
	for _, client := range []string{"android", "aol", "apple_mail", "gmail", "hotmail", "outlook", "thunderbird", "yahoo"} {
		t.Run(client, func(t *testing.T) {
			message := read(t, publicFile(t, client+".eml"))
			assert.Equal(t, mailfile.EML, message.Format)
			assert.Equal(t, "Hello", message.Text)
			assert.Contains(t, message.FullText, "Hi")
			assert.NotEmpty(t, message.From.Email)
			assert.Empty(t, message.ForwardedBy)
		})
	}
}

func TestARealOutlookMessageIsRead(t *testing.T) {
	message := read(t, publicFile(t, "simple-sent.msg"))
	assert.Equal(t, mailfile.MSG, message.Format)
	assert.Equal(t, mailfile.Address{Name: "John Doe", Email: "jdoes@someserver.com"}, message.From)
	assert.Regexp(t, `^Dear BitDaddys Corp\.,\n`, message.Text)
	assert.Equal(t, 2006, message.Sent.Year())
}
