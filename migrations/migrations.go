// Package migrations holds the schema. Never edit a released migration: add a higher number.
package migrations

import "embed"

// Files are in golang-migrate's naming. There are no down migrations, since they would lose data.
//
//go:embed *.sql
var Files embed.FS
