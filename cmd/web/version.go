package main

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/migrations"
)

// released is set by cmd/release.
var released string

// version falls back on what go install or go build recorded.
func version() string {
	if build, ok := debug.ReadBuildInfo(); ok && released == "" && build.Main.Version != "(devel)" {
		return cmp.Or(build.Main.Version, "unreleased")
	}
	return cmp.Or(released, "unreleased")
}

func versionLine() string {
	platform := fmt.Sprintf("%s %s/%s", runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return fmt.Sprintf("facdesk %s (schema %d, engine %d, %s)", version(), migrations.Latest(), placement.EngineVersion, platform)
}
