// Package desk has the rules of a case, from its opening to its acceptance. It has no clock and no I/O.
package desk
