package main

import (
	"fmt"
	"io"
	"os"

	"github.com/facdesk/facdesk/internal/strictjson"
)

// console keeps results apart from warnings, so that other programs can read the results.
type console struct {
	in       io.Reader
	out, err io.Writer
}

func (c console) say(format string, args ...any)  { _, _ = fmt.Fprintf(c.out, format+"\n", args...) }
func (c console) warn(format string, args ...any) { _, _ = fmt.Fprintf(c.err, format+"\n", args...) }

// write sends a result to standard output as it is.
func (c console) write(data []byte) error {
	if _, err := c.out.Write(data); err != nil {
		return fmt.Errorf("writing the result: %w", err)
	}
	return nil
}

// writeJSON is write for a value, laid out for reading.
func writeJSON[T any](terminal console, value T) error {
	document, err := strictjson.Indent(value)
	if err != nil {
		return fmt.Errorf("encoding the result: %w", err)
	}
	return terminal.write(document)
}

// readFile reads one byte past the limit, so that the reader that knows the limit can refuse it. A dash is standard input.
func (c console) readFile(path string, limit int64) ([]byte, error) {
	if path == "-" {
		return io.ReadAll(io.LimitReader(c.in, limit+1))
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, limit+1))
}
