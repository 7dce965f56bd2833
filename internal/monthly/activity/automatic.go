package activity

import (
	"slices"
	"strings"
)

// A wholly automatic placement, and each line for a share in a pool, has a kind of its own beside the facultative one.
// So a figure on shopping leaves them out by the kinds that it asks for, and the stored totals need no other key.
const automaticPrefix = "automatic_"

// hasAutomaticKind lists the kinds that have an automatic one beside them.
var hasAutomaticKind = []Kind{Placed, PlacedAgain, Reversed, PolicyChanged, Ceded, Unceded, Rebooked, Unbooked, CessionChanged}

// IsAutomatic says that a kind is of a wholly automatic placement, or of a share in a pool.
func (k Kind) IsAutomatic() bool { return strings.HasPrefix(string(k), automaticPrefix) }

// Event is what happened, whether automatically or not.
func (k Kind) Event() Kind { return Kind(strings.TrimPrefix(string(k), automaticPrefix)) }

// AutomaticIf gives the same event's automatic kind, or else its facultative one.
func (k Kind) AutomaticIf(automatic bool) Kind {
	if automatic && slices.Contains(hasAutomaticKind, k.Event()) {
		return automaticPrefix + k.Event()
	}
	return k.Event()
}

// Automatic gives the automatic kinds of some events.
func Automatic(events ...Kind) (kinds []Kind) {
	for _, event := range events {
		if kind := event.AutomaticIf(true); kind.IsAutomatic() && !slices.Contains(kinds, kind) {
			kinds = append(kinds, kind)
		}
	}
	return kinds
}

// WithAutomatic gives some facultative kinds, and then their automatic ones.
func WithAutomatic(kinds ...Kind) []Kind { return slices.Concat(kinds, Automatic(kinds...)) }

// Facultative leaves the automatic kinds out.
func Facultative(kinds ...Kind) []Kind {
	return slices.DeleteFunc(slices.Clone(kinds), Kind.IsAutomatic)
}
