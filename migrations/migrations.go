// Package migrations holds the schema. Never edit a released migration: add a higher number.
package migrations

import (
	"embed"
	"io/fs"
)

// Files are in golang-migrate's naming. There are no down migrations, since they would lose data.
//
//go:embed *.sql
var Files embed.FS

// Names lists the files in order. They are numbered from 1 with no gaps, so a schema's version is a count of them.
func Names() []string {
	names, _ := fs.Glob(Files, "*.up.sql") // the pattern is sound
	return names
}

// Latest is the version of this program's schema.
func Latest() int { return len(Names()) }
