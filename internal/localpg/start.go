//go:build unix

package localpg

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/gofrs/flock"
)

const (
	startTimeout = 2 * time.Minute // recovery after a crash can be slow
	pollEvery    = 20 * time.Millisecond
)

func (o Options) say(format string, args ...any) {
	if o.Say != nil {
		o.Say(format, args...)
	}
}

// Start runs the cluster in a folder, creating it first if need be, or attaches to the server that has it open.
func Start(ctx context.Context, o Options) (*Cluster, error) {
	account, err := serverAccount()
	if err != nil {
		return nil, err
	}
	o.DataDir, err = realFolder(o.DataDir)
	if err != nil {
		return nil, fmt.Errorf("the data folder cannot be made: %w", err)
	}
	// A socket's path holds about 100 bytes, so it cannot lie in the data folder, or in the user's own temporary one.
	sum := sha256.Sum256([]byte(o.DataDir))
	socketDir := fmt.Sprintf("/tmp/facdesk-%d-%x", account.uid, sum[:8])

	waiting, stopWaiting := context.WithTimeout(ctx, startTimeout)
	defer stopWaiting()
	running := flock.New(filepath.Join(o.DataDir, "running.lock"))
	shared := flock.New(filepath.Join(o.DataDir, "shared.lock"))
	for {
		mine, err := running.TryLock()
		if err != nil {
			return nil, fmt.Errorf("the data folder cannot be locked: %w", err)
		}
		if mine {
			break
		}
		free, err := shared.TryRLock()
		if err == nil && !free {
			return &Cluster{socketDir: socketDir, stop: func() {}}, account.checkPrivate(socketDir)
		}
		_ = shared.Unlock()
		if err := pause(waiting); err != nil {
			return nil, fmt.Errorf("another command is still using %s: %w", o.DataDir, err)
		}
	}
	unlock := func() {
		_ = shared.Unlock()
		_ = running.Unlock()
	}
	stop, err := o.run(ctx, account, socketDir)
	if err != nil {
		unlock()
		return nil, err
	}
	cluster := &Cluster{socketDir: socketDir, stop: func() {
		_ = shared.Unlock()
		stop()
		_ = os.Remove(socketDir)
		unlock()
	}}
	if o.Shared {
		if err := shared.Lock(); err != nil {
			cluster.Stop()
			return nil, err
		}
	}
	return cluster, nil
}

func realFolder(path string) (string, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	if err := os.MkdirAll(path, 0o711); err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(path)
}

func pause(ctx context.Context) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(pollEvery):
		return nil
	}
}

func (o Options) run(ctx context.Context, account account, socketDir string) (stop func(), err error) {
	home := filepath.Join(o.DataDir, "postgres")
	written, err := os.ReadFile(filepath.Join(home, "data", "PG_VERSION"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	major, _ := strconv.Atoi(strings.TrimSpace(string(written)))
	installed, err := o.find(ctx, major)
	if err != nil {
		return nil, err
	}
	// The time to start is counted from here, since finding PostgreSQL may mean a long download.
	ctx, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	for _, folder := range []string{home, socketDir} {
		if err := account.makePrivate(folder); err != nil {
			return nil, err
		}
	}
	s := server{account: account, bin: installed.bin, home: home, socketDir: socketDir, throwaway: o.Throwaway}
	if major == 0 {
		if err := s.create(ctx); err != nil {
			return nil, err
		}
	}
	first, err := s.start(ctx)
	if err != nil || !o.Shared {
		return first.stop, err
	}
	return s.supervise(first, o.say), nil
}

// checkPrivate makes sure that nobody else could have put a socket in a folder.
func (a account) checkPrivate(folder string) error {
	info, err := os.Lstat(folder)
	if err != nil {
		return err
	}
	owner, known := info.Sys().(*syscall.Stat_t)
	owned := known && int(owner.Uid) == a.uid
	if !owned || !info.IsDir() || info.Mode().Perm()&0o077 != 0 {
		return fmt.Errorf("%s is not a private folder of user %d, so it is not used", folder, a.uid)
	}
	return nil
}

func (a account) makePrivate(folder string) error {
	err := os.Mkdir(folder, 0o700)
	if err == nil && a.switched {
		err = os.Chown(folder, a.uid, a.gid)
	}
	if err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	return a.checkPrivate(folder)
}
