// Package static embeds the stylesheet, the script and the icon.
package static

import (
	"crypto/sha256"
	"embed"
	"fmt"
	"sync"
)

// Files are served under /static.
//
//go:embed desk.css desk.js icon.svg
var Files embed.FS

var version = sync.OnceValue(func() string {
	sum := sha256.New()
	entries, _ := Files.ReadDir(".")
	for _, entry := range entries {
		data, _ := Files.ReadFile(entry.Name())
		sum.Write(data)
	}
	return fmt.Sprintf("%x", sum.Sum(nil)[:6])
})

// URL changes with the files, so that browsers may keep them for good.
func URL(name string) string { return "/static/" + name + "?v=" + version() }
