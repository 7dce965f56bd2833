//go:build !unix

package localpg

import (
	"context"
	"errors"
)

// ErrNotInstalled says how to get PostgreSQL.
var ErrNotInstalled = errors.New("the private PostgreSQL needs Linux or macOS. On Windows, run Facdesk under WSL, or install " +
	"PostgreSQL 15 or later from postgresql.org, make a database with createdb -U postgres -E UTF8 -T template0 facdesk, " +
	"and give --database-url postgres://postgres:PASSWORD@localhost/facdesk")

// Start refuses, since there are no Unix sockets and signals to keep the server private and tied to this process.
func Start(context.Context, Options) (*Cluster, error) { return nil, ErrNotInstalled }
