// Package localpg runs a private PostgreSQL on a Unix socket, for a desk that is given no database.
package localpg

import (
	"os"
	"path/filepath"
	"runtime"
)

// Options says where a cluster lives and how to find PostgreSQL.
type Options struct {
	DataDir string
	Bin     string
	// Fetch allows downloading PostgreSQL when none is installed.
	Fetch bool
	// Shared lets other commands attach, and starts the server again if it dies. It is for a process that stays up.
	Shared bool
	// Throwaway gives up safety in a crash for speed.
	Throwaway bool
	Say       func(format string, args ...any)
}

// Cluster is a running server.
type Cluster struct {
	socketDir string
	stop      func()
}

// URL is the address of one of its databases.
func (c *Cluster) URL(database string) string {
	return "postgres://facdesk@/" + database + "?port=5432&sslmode=disable&host=" + c.socketDir
}

// Stop shuts the server down, unless another process started it.
func (c *Cluster) Stop() { c.stop() }

// DefaultDataDir is where this user's data goes.
func DefaultDataDir(name string) (string, error) {
	if os.Geteuid() == 0 {
		return filepath.Join("/var/lib/facdesk", name), nil
	}
	if data := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(data) {
		return filepath.Join(data, "facdesk", name), nil
	}
	home, err := os.UserHomeDir()
	if runtime.GOOS == "darwin" {
		return filepath.Join(home, "Library", "Application Support", "facdesk", name), err
	}
	return filepath.Join(home, ".local", "share", "facdesk", name), err
}
