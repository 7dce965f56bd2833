//go:build unix

package localpg

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

// account is whom the server runs as. PostgreSQL refuses to run as root.
type account struct {
	uid, gid int
	switched bool
}

func serverAccount() (account, error) {
	if os.Geteuid() != 0 {
		return account{uid: os.Geteuid()}, nil
	}
	for _, name := range []string{"postgres", "nobody"} {
		if found, err := user.Lookup(name); err == nil {
			uid, _ := strconv.Atoi(found.Uid)
			gid, _ := strconv.Atoi(found.Gid)
			return account{uid: uid, gid: gid, switched: true}, nil
		}
	}
	return account{}, errors.New("PostgreSQL cannot run as root, and there is no user postgres or nobody to run it as")
}

type server struct {
	account
	bin, home, socketDir string
	throwaway            bool
}

// command runs a program as the server's account, apart from the terminal's signals. It has the home folder open
// as descriptor 3, which the caller closes once it has started.
func (s server) command(program string, args ...string) (*exec.Cmd, *os.File, error) {
	home, err := os.Open(s.home)
	if err != nil {
		return nil, nil, err
	}
	cmd := exec.Command(program, args...)
	cmd.Dir = "/"
	cmd.Env = []string{"PATH=" + os.Getenv("PATH"), "LC_ALL=C"}
	cmd.ExtraFiles = []*os.File{home}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if s.switched {
		cmd.SysProcAttr.Credential = &syscall.Credential{Uid: uint32(s.uid), Gid: uint32(s.gid)}
	}
	return cmd, home, nil
}

// path goes by way of descriptor 3 where it can, since the account may not pass through folders such as root's home.
func (s server) path(name string) string {
	if s.switched && runtime.GOOS == "linux" {
		return "/proc/self/fd/3/" + name
	}
	return filepath.Join(s.home, name)
}

// create works beside the data folder, so that a kill leaves no half-made cluster.
func (s server) create(ctx context.Context) error {
	stale, _ := filepath.Glob(filepath.Join(s.home, "new-*"))
	for _, folder := range stale {
		_ = os.RemoveAll(folder)
	}
	fresh := "new-" + strconv.Itoa(os.Getpid())
	args := []string{"-D", s.path(fresh), "--username=facdesk", "--auth-local=trust", "--auth-host=reject", "--encoding=UTF8", "--locale=C"}
	if s.throwaway {
		args = append(args, "--no-sync")
	}
	cmd, home, err := s.command(filepath.Join(s.bin, "initdb"), args...)
	if err != nil {
		return err
	}
	defer home.Close()
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("initdb failed (%w): %s", err, out)
	}
	if err := os.Rename(filepath.Join(s.home, fresh), filepath.Join(s.home, "data")); err != nil {
		return err
	}
	return ctx.Err()
}

// watchdog stops the server when its standard input closes, which happens however this process ends.
const watchdog = `exec 4<&0
"$@" </dev/null 4<&- &
server=$!
(read -r _ <&4; kill -INT $server) &
watcher=$!
wait $server
kill $watcher 2>/dev/null`

// running is a server's process.
type running struct {
	stop   func()
	exited <-chan struct{}
}

// supervise starts the server again whenever it dies, until it is stopped.
func (s server) supervise(first running, say func(string, ...any)) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan struct{})
	go func() {
		defer close(done)
		current := first
		for {
			select {
			case <-ctx.Done():
				current.stop()
				return
			case <-current.exited:
			}
			say("PostgreSQL has stopped, and is being started again.")
			next, err := s.start(ctx)
			if err == nil {
				current = next
			} else if ctx.Err() == nil {
				say("%v", err)
				time.Sleep(time.Second)
			}
		}
	}()
	return func() {
		cancel()
		<-done
	}
}

func (s server) start(ctx context.Context) (running, error) {
	for {
		process, log, err := s.launch(ctx)
		if err == nil {
			return process, nil
		}
		// After a kill, the last server may still be shutting down. It says so only in its log.
		lastStillUp := strings.Contains(log, "already exists") || strings.Contains(log, "still in use")
		if !lastStillUp || pause(ctx) != nil {
			return process, fmt.Errorf("PostgreSQL did not start (%w): %s", err, log)
		}
	}
}

func (s server) launch(ctx context.Context) (process running, log string, err error) {
	// The log leaves out statements and their details, which could hold names.
	args := []string{"-c", watchdog, "sh", filepath.Join(s.bin, "postgres"), "-D", s.path("data"), "-k", s.socketDir, "-p", "5432",
		"-c", "listen_addresses=", "-c", "log_min_error_statement=panic", "-c", "log_error_verbosity=terse", "-c", "jit=off"}
	if s.throwaway {
		args = append(args, "-c", "fsync=off", "-c", "max_connections=300")
		args = append(args, "-c", "full_page_writes=off", "-c", "wal_level=minimal", "-c", "max_wal_senders=0", "-c", "wal_init_zero=off")
	}
	cmd, home, err := s.command("/bin/sh", args...)
	if err != nil {
		return process, "", err
	}
	defer home.Close()
	logPath := filepath.Join(filepath.Dir(s.home), "postgres.log")
	_ = os.Rename(logPath, logPath+".old") // the last server may still be writing to it, and it says why that one ended
	logFile, err := os.OpenFile(logPath, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if err != nil {
		return process, "", err
	}
	defer logFile.Close()
	cmd.Stdout = logFile
	cmd.Stderr = logFile
	process, err = startWatchdog(cmd)
	if err != nil {
		return process, "", err
	}
	if err := s.awaitReady(ctx, process, logPath); err != nil {
		process.stop()
		written, _ := os.ReadFile(logPath)
		return running{}, strings.TrimSpace(string(written)), err
	}
	return process, "", nil
}

func startWatchdog(cmd *exec.Cmd) (running, error) {
	stdin, err := cmd.StdinPipe()
	if err != nil {
		return running{}, err
	}
	if err := cmd.Start(); err != nil {
		return running{}, err
	}
	exited := make(chan struct{})
	go func() {
		_ = cmd.Wait()
		close(exited)
	}()
	stop := func() {
		_ = stdin.Close()
		<-exited
	}
	return running{stop: stop, exited: exited}, nil
}

func (s server) awaitReady(ctx context.Context, process running, logPath string) error {
	for {
		select {
		case <-process.exited:
			return errors.New("it exited")
		default:
		}
		written, _ := os.ReadFile(logPath)
		if strings.Contains(string(written), "ready to accept") && s.answers(ctx) {
			return nil
		}
		if err := pause(ctx); err != nil {
			return err
		}
	}
}

func (s server) answers(ctx context.Context) bool {
	conn, err := pgconn.Connect(ctx, (&Cluster{socketDir: s.socketDir}).URL("postgres"))
	return err == nil && conn.Close(ctx) == nil
}
