// Package prose puts codes and lists into words.
package prose

import "strings"

// Words turns a code such as whole_life into Whole life.
func Words[T ~string](code T) string {
	if code == "" {
		return ""
	}
	return strings.ToUpper(string(code[:1])) + strings.ReplaceAll(string(code[1:]), "_", " ")
}
