//go:build linux

package smtp

import (
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/testkit"
)

const (
	postfixMaster = "/usr/lib/postfix/sbin/master"
	saslPasswords = "/usr/sbin/saslpasswd2"
)

// It asks DNS nothing, and is as strict about EHLO as Postfix can be without it.
const postfixSettings = `compatibility_level = 3.6
queue_directory = FOLDER/queue
data_directory = FOLDER/data
maillog_file_prefixes = FOLDER
maillog_file = FOLDER/log
myhostname = mail.sample-life.example
mydestination =
mynetworks =
alias_maps =
inet_interfaces = 127.0.0.1
inet_protocols = ipv4
in_flow_delay = 0
smtpd_error_sleep_time = 0
smtpd_peername_lookup = no
smtpd_tls_security_level = encrypt
smtpd_tls_cert_file = FOLDER/cert.pem
smtpd_tls_key_file = FOLDER/key.pem
smtpd_sasl_auth_enable = yes
smtpd_sasl_local_domain = sample-life.example
cyrus_sasl_config_path = FOLDER/config/sasl
smtpd_helo_required = yes
smtpd_helo_restrictions = reject_invalid_helo_hostname, reject_non_fqdn_helo_hostname
smtpd_relay_restrictions = permit_sasl_authenticated, reject
smtpd_recipient_restrictions = check_recipient_access inline:{ gone@elm.example=REJECT }
`

// With no queue manager and no delivery agent, whatever it takes stays in its queue.
const postfixServices = `ADDRESS inet n - n - - smtpd
cleanup unix n - n - 0 cleanup
rewrite unix - - n - - trivial-rewrite
tlsmgr unix - - n 1000? 1 tlsmgr
anvil unix - - n - 1 anvil
proxymap unix - - n - - proxymap
postlog unix-dgram n - n - 1 postlogd
`

const saslSettings = `pwcheck_method: auxprop
auxprop_plugin: sasldb
sasldb_path: FOLDER/passwords
mech_list: CRAM-MD5 NTLM PLAIN LOGIN
`

type postfix struct {
	t               *testing.T
	folder, address string
	certificate     testkit.Certificate
}

func startPostfix(t *testing.T) postfix {
	testkit.Program(t, postfixMaster, "Debian's postfix")
	testkit.Program(t, saslPasswords, "Debian's sasl2-bin")
	if os.Geteuid() != 0 {
		testkit.Missing(t, "root, to start Postfix")
	}
	folder, err := os.MkdirTemp("", "facdesk-postfix-")
	require.NoError(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	require.NoError(t, os.Chmod(folder, 0o755)) // its servers run as another user
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	p := postfix{t: t, folder: folder, address: listener.Addr().String(), certificate: testkit.NewCertificate(t, folder)}
	require.NoError(t, listener.Close())
	p.configure()

	master := exec.Command(postfixMaster, "-c", p.path("config"), "-d", "-e", "300")
	master.SysProcAttr = &syscall.SysProcAttr{Setsid: true} // on stopping, it ends its whole process group
	require.NoError(t, master.Start())
	t.Cleanup(func() {
		_ = master.Process.Signal(syscall.SIGTERM)
		_ = master.Wait()
		if t.Failed() {
			t.Log(p.log())
		}
	})
	require.Eventually(t, func() bool { return strings.Contains(p.log(), "daemon started") }, time.Minute, 20*time.Millisecond)
	return p
}

func (p postfix) path(name string) string { return filepath.Join(p.folder, name) }

func (p postfix) configure() {
	require.NoError(p.t, os.MkdirAll(p.path("config/sasl"), 0o755))
	fill := strings.NewReplacer("FOLDER", p.folder, "ADDRESS", p.address)
	for name, text := range map[string]string{"main.cf": postfixSettings, "master.cf": postfixServices, "sasl/smtpd.conf": saslSettings} {
		path := p.path("config/" + name)
		require.NoError(p.t, os.WriteFile(path, []byte(fill.Replace(text)), 0o644))
		old := time.Now().Add(-time.Minute) // Postfix waits for a file that has only just been written
		require.NoError(p.t, os.Chtimes(path, old, old))
	}
	for _, name := range []string{"data", "queue/pid", "queue/incoming", "queue/private", "queue/public"} {
		require.NoError(p.t, os.MkdirAll(p.path(name), 0o755))
	}
	p.run("secret", saslPasswords, "-p", "-c", "-f", p.path("passwords"), "-u", "sample-life.example", "facdesk")
	p.run("", "chown", "postfix", p.path("passwords"), p.path("data"),
		p.path("queue/incoming"), p.path("queue/private"), p.path("queue/public"))
}

func (p postfix) run(input, program string, args ...string) string {
	command := exec.CommandContext(p.t.Context(), program, args...)
	command.Stdin = strings.NewReader(input)
	out, err := command.CombinedOutput()
	require.NoError(p.t, err, string(out))
	return string(out)
}

func (p postfix) log() string {
	text, _ := os.ReadFile(p.path("log"))
	return string(text)
}

func (p postfix) queued() []string {
	files, err := filepath.Glob(p.path("queue/incoming/*"))
	require.NoError(p.t, err)
	return slices.DeleteFunc(files, func(file string) bool {
		info, err := os.Stat(file)
		return err != nil || info.Mode()&0o100 == 0 // Postfix sets this bit once a message is whole
	})
}

func (p postfix) send(password, method, ownHost string, message Message) error {
	server, err := New("smtp://facdesk%40sample-life.example@"+p.address, password, sender, p.certificate.Client)
	require.NoError(p.t, err)
	require.NoError(p.t, server.SignInBy(method, nil))
	server.OwnHost = ownHost
	return deliver(p.t.Context(), server, message)
}

func TestARealPostfixTakesMailOverSTARTTLSWithAPassword(t *testing.T) {
	p := startPostfix(t)
	message := Message{ID: "1", To: []Address{{Name: "Zoë Sample", Email: "fac@elm.example"}}, Subject: "Reminder", Body: "One\n.\nTwo\n"}
	require.NoError(t, p.send("secret", "auto", "facdesk.sample-life.example", message))
	require.Len(t, p.queued(), 1)
	kept := p.run("", "/usr/sbin/postcat", "-c", p.path("config"), p.queued()[0])
	for _, want := range []string{
		"sasl_method=PLAIN", "with ESMTPSA", "Received: from facdesk.sample-life.example", "recipient: fac@elm.example",
		"Message-ID: <1@sample-life.example>", "\nOne\n.\nTwo\n",
	} {
		assert.Contains(t, kept, want)
	}

	for i, method := range []string{"login", "cram-md5"} {
		require.NoError(t, p.send("secret", method, "facdesk", message), "a bare host name is never sent")
		assert.Len(t, p.queued(), 2+i)
	}
	err := p.send("wrong", "auto", "facdesk.sample-life.example", message)
	assert.True(t, errors.As(err, &SignInRefused{}), err)

	message.To = append(message.To, Address{Email: "gone@elm.example"})
	err = p.send("secret", "auto", "127.0.0.1", message)
	assert.True(t, errors.As(err, &Refusal{}), err)
	assert.ErrorContains(t, err, "554 5.7.1 <gone@elm.example>")
	assert.Len(t, p.queued(), 3, "it goes to all its recipients or to none")

	require.Eventually(t, func() bool { return strings.Contains(p.log(), "reject: RCPT") }, time.Minute, 20*time.Millisecond)
	assert.Equal(t, 1, strings.Count(p.log(), "authentication failed"), "a wrong password is tried once")
	for _, method := range []Method{Login, CramMD5} {
		assert.Contains(t, p.log(), fmt.Sprint("sasl_method=", method))
	}
}
