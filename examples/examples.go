// Package examples holds the sample files that users copy and that the demo loads.
package examples

import "embed"

//go:generate go run ./generate

// Files has the sample library, and the library of Reynolds's 1994 example.
//
//go:embed library reynolds-1994.toml
var Files embed.FS
