//go:build !unix

package localpg

import (
	"context"
	"errors"
)

// ErrNotInstalled says how to get PostgreSQL.
var ErrNotInstalled = errors.New("the private PostgreSQL needs Linux or macOS: install PostgreSQL 15 or later, and give its address with --database-url")

// Start refuses, since there are no Unix sockets and signals to keep the server private and tied to this process.
func Start(context.Context, Options) (*Cluster, error) { return nil, ErrNotInstalled }
