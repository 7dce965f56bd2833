// Package docs embeds the manual, so that the desk can serve it at /help.
package docs

import "embed"

// Files are the manual's pages, and the pictures and sample files that they link to.
//
//go:embed *.md *.png *.conf *.service
var Files embed.FS
