// Command release builds facdesk for each system, with a file of checksums. Run it at the top of the repository.
package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/alecthomas/kong"
)

const allTargets = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64"

type release struct {
	Version string   `arg:"" help:"Example: v1.0.0"`
	Out     string   `default:"dist" placeholder:"FOLDER" help:"Where the programs go; ${default} if not given."`
	Target  []string `default:"${all}" placeholder:"OS/ARCH" help:"What to build; ${default} if not given."`
}

func main() {
	var r release
	parsed := kong.Parse(&r, kong.Name("release"), kong.Vars{"all": allTargets})
	parsed.FatalIfErrorf(r.build())
}

func (r release) build() error {
	if !regexp.MustCompile(`^v\d+\.\d+\.\d+(-[\w.]+)?$`).MatchString(r.Version) {
		return fmt.Errorf("the version must be like v1.0.0, not %q", r.Version)
	}
	var sums strings.Builder
	for _, target := range r.Target {
		path, err := r.buildFor(target)
		if err != nil {
			return fmt.Errorf("building for %s: %w", target, err)
		}
		program, err := os.ReadFile(path)
		if err != nil {
			return fmt.Errorf("reading the program for %s: %w", target, err)
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(program), filepath.Base(path))
		fmt.Println(path)
	}
	if err := os.WriteFile(filepath.Join(r.Out, "SHA256SUMS"), []byte(sums.String()), 0o644); err != nil {
		return fmt.Errorf("writing the checksums: %w", err)
	}
	return nil
}

func (r release) buildFor(target string) (path string, err error) {
	system, processor, _ := strings.Cut(target, "/")
	path = filepath.Join(r.Out, fmt.Sprintf("facdesk_%s_%s_%s", r.Version, system, processor))
	if system == "windows" {
		path += ".exe"
	}
	// With no C, paths or stamps of the checkout, the same source and Go give the same bytes anywhere.
	linkerFlags := "-s -w -X main.released=" + r.Version
	build := exec.Command("go", "build", "-trimpath", "-buildvcs=false", "-ldflags", linkerFlags, "-o", path, "./cmd/web")
	build.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor)
	build.Stderr = os.Stderr
	return path, build.Run()
}
