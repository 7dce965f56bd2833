//go:build unix

package main

import (
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/testkit"
	"github.com/facdesk/facdesk/internal/testkit/mailbox"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
)

// startNginx runs the manual's own configuration, and gives a transport that trusts it.
func startNginx(t *testing.T, addr string, first, second *program) http.RoundTripper {
	binary, err := exec.LookPath("nginx")
	if err != nil {
		binary = testkit.Program(t, "/usr/sbin/nginx", "the nginx package")
	}
	documented, err := os.ReadFile("../../docs/nginx.conf")
	require.NoError(t, err)
	folder := t.TempDir()
	config := "daemon off; master_process off; pid nginx.pid; events {} http {\n"
	for _, kind := range []string{"client_body", "proxy", "fastcgi", "uwsgi", "scgi"} {
		config += fmt.Sprintf("%s_temp_path %[1]s;\n", kind)
	}
	forThisTest := strings.NewReplacer(
		"10.0.0.11:8080", strings.TrimPrefix(first.url, "http://"),
		"10.0.0.12:8080", strings.TrimPrefix(second.url, "http://"),
		"listen 443", "listen "+addr,
		"/etc/facdesk", folder,
		"/var/log/nginx", folder,
	)
	config += "access_log off;\n" + forThisTest.Replace(string(documented)) + "}"
	require.NoError(t, os.WriteFile(filepath.Join(folder, "nginx.conf"), []byte(config), 0o600))
	transport := &http.Transport{TLSClientConfig: testkit.NewCertificate(t, folder).Client}
	nginx := exec.Command(binary, "-p", folder, "-c", "nginx.conf", "-e", "error.log")
	nginx.Stderr = t.Output()
	require.NoError(t, nginx.Start())
	t.Cleanup(func() { _ = nginx.Process.Signal(syscall.SIGTERM); _ = nginx.Wait() })
	eventually(t, "nginx answers", func() bool {
		response, err := (&http.Client{Transport: transport}).Get("https://" + addr + "/healthz")
		return err == nil && response.Body.Close() == nil
	})
	return transport
}

func TestTwoInstancesBehindNginx(t *testing.T) {
	c := newCompany(t, testdb.URL(t))
	box := mailbox.Open(t, nil, "")
	addr := freeAddress(t)
	site := "https://" + addr
	serve := append(c.command("serve", "--proxy", "127.0.0.1", "--rate-limit", "0"), mailFlags(box.URL(), site)...)
	first, second := start(t, serve...), start(t, serve...)
	transport := startNginx(t, addr, first, second)

	visitor := signedIn(t, c, transport, site, c.Ulrich.Email)
	browse := func() {
		for range 6 {
			assert.Contains(t, page(t)(visitor.Get(site+"/account")), c.Ulrich.Email)
		}
	}
	browse()
	for _, instance := range []*program{first, second} {
		instance.awaitLog(`"route":"/account","status":200`)
		assert.Regexp(t, `"request_id":"[0-9a-f]{32}"`, instance.log(), "the ID is nginx's")
	}

	load := startWriters(t, &http.Client{Transport: transport}, site, c.Token(c.Uma), 4)
	load.awaitMore(20)
	eventually(t, "both instances have sent mail", func() bool {
		return testdb.Count(t, c.URL, "(SELECT DISTINCT attempted_by FROM river_job WHERE state = 'completed') AS senders") > 1
	})
	// A message that is taken just as its sender dies is sent again, which no protocol can prevent. So the server
	// puts mail off, and the instance dies with mail waiting and requests in hand.
	refuse := func(code int) {
		for _, reinsurer := range []string{"alder", "cedar", "elm"} {
			box.Refuse("fac@"+reinsurer+".example", code)
		}
	}
	refuse(451)
	eventually(t, "mail is put off", func() bool {
		putOff := testdb.Count(t, c.URL, "mails WHERE state = 'queued' AND tries > 0")
		return putOff > 4 && testdb.Count(t, c.URL, "mails WHERE state = 'sent' AND kind = 'notice'") >= noticesIn(box)
	})
	first.kill()
	refuse(0)
	browse()
	load.awaitMore(10)
	load.stop()

	notices := noticesMailed(t, c.URL, box)
	for notice, ids := range notices {
		assert.Len(t, ids, 1, notice)
	}
	load.audit(c)
	t.Logf("%d decisions, %d notices, %d requests sent again", len(load.decisions()), len(notices), load.retries.Load())
}

func noticesIn(box *mailbox.Box) (count int) {
	for _, mail := range box.Mails() {
		count += strings.Count(mail.Header.Get("Subject"), "facultative case")
	}
	return count
}
