//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// With no PATH, nothing can run. Our program and Go print their arguments, and the other tools that the manual uses do nothing.
const listingShell = `set -e; PATH=/nonexistent
facdesk() { printf '%s\0' facdesk "$@"; echo; }
go() { printf '%s\0' go "$@"; echo; }
createdb() { :; }; docker() { :; }; openssl() { :; }
`

// commandsIn has a real shell split a script into the arguments of each command.
func commandsIn(t *testing.T, script string) (commands [][]string) {
	shell := exec.CommandContext(t.Context(), "bash", "-c", listingShell+script)
	shell.Dir = t.TempDir()
	output, err := shell.CombinedOutput()
	require.NoError(t, err, "%s\n%s", script, output)
	for line := range strings.Lines(string(output)) {
		commands = append(commands, strings.Split(strings.TrimSuffix(line, "\x00\n"), "\x00"))
	}
	return commands
}

func checkUnrun(t *testing.T, page, script string) {
	for _, command := range commandsIn(t, strings.ReplaceAll(script, "go run ./cmd/web", "facdesk")) {
		if command[0] == "facdesk" {
			_, err := newParser().Parse(command[1:])
			assert.NoError(t, err, "%s: %q", page, command)
		} else {
			checkGoCommand(t, page, command)
		}
	}
}

// checkGoCommand finds the package that a command names, and a test, benchmark or fuzz target for each of its patterns.
func checkGoCommand(t *testing.T, page string, command []string) {
	at := slices.IndexFunc(command, func(arg string) bool { return strings.HasPrefix(arg, "./") })
	if at < 0 || command[at] == "./..." {
		return
	}
	folder := filepath.Join("../..", strings.TrimSuffix(command[at], "/..."))
	assert.DirExists(t, folder, "%s: %q", page, command)
	for flag, kind := range map[string]string{"-run": "Test", "-bench": "Benchmark", "-fuzz": "Fuzz"} {
		at := slices.Index(command, flag)
		if at < 0 || command[at+1] == "^$" {
			continue
		}
		pattern, _, _ := strings.Cut(command[at+1], "/")
		matches := slices.ContainsFunc(testFunctions(t, folder, kind), regexp.MustCompile(pattern).MatchString)
		assert.True(t, matches, "%s: %q matches no %s function", page, command, kind)
	}
}

func testFunctions(t *testing.T, folder, kind string) (names []string) {
	files, err := filepath.Glob(filepath.Join(folder, "*_test.go"))
	require.NoError(t, err)
	declaration := regexp.MustCompile(`(?m)^func (` + kind + `\w*)`)
	for _, file := range files {
		source, err := os.ReadFile(file)
		require.NoError(t, err)
		for _, match := range declaration.FindAllSubmatch(source, -1) {
			names = append(names, string(match[1]))
		}
	}
	return names
}

// namesRealFlags says whether a command and its flags exist. A sentence may leave arguments out, or give them in capitals.
func namesRealFlags(node *kong.Node, words []string) bool {
	for _, word := range words {
		child := slices.IndexFunc(node.Children, func(child *kong.Node) bool { return child.Name == word })
		switch name, isFlag := strings.CutPrefix(word, "--"); {
		case isFlag:
			if !slices.ContainsFunc(slices.Concat(node.AllFlags(false)...), func(flag *kong.Flag) bool { return flag.Name == name }) {
				return false
			}
		case child >= 0:
			node = node.Children[child]
		case len(node.Children) > 0 && word != strings.ToUpper(word):
			return false
		}
	}
	return true
}

func TestEveryCommandInTheManualsSentencesExists(t *testing.T) {
	program := newParser().Model.Node
	assert.False(t, namesRealFlags(program, []string{"trail", "verfy"}), "the check can fail")
	assert.False(t, namesRealFlags(program, []string{"backup", "--check"}), "the check can fail")
	// This is the first line of what a checkpoint signs.
	const notACommand = "checkpoint 1"
	for page, text := range manualText(t) {
		for _, code := range regexp.MustCompile("`(?:facdesk|go run \\./cmd/web) ([^`\n]+)`").FindAllStringSubmatch(text, -1) {
			assert.True(t, code[1] == notACommand || namesRealFlags(program, strings.Fields(code[1])), "%s: %s", page, code[0])
		}
		for _, code := range regexp.MustCompile("`(go (?:test|run|generate|build) [^`\n]+)`").FindAllStringSubmatch(text, -1) {
			checkGoCommand(t, page, commandsIn(t, code[1])[0])
		}
	}
}
