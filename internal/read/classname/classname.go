// Package classname reads the trade's many names for an underwriting class, such as "Pref NS" and "Standard Non-Tobacco".
package classname

import (
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// Meant finds the one class that a name stands for: its own, or one of the trade's for it.
func Meant[Class ~string](name string, classes []Class) (Class, bool) {
	for _, class := range classes {
		if slices.Equal(classWords(name), classWords(string(class))) {
			return class, true
		}
	}
	parts := partsOf(name)
	found := slices.DeleteFunc(matching(parts, classes), func(class Class) bool { return partsOf(string(class)).otherWords })
	if parts.otherWords || parts.smoking == "" && parts.tier == "" || len(found) != 1 {
		return "", false
	}
	return found[0], true
}

// StandIn finds the class among some in which a policy is issued, when a reinsurer offers one that is not among them: the
// same by another name, or else the standard one for the same smoking. A name that says nothing of smoking takes the case's own.
func StandIn[Class ~string](offered, own Class, classes []Class) (Class, bool) {
	if class, found := Meant(string(offered), classes); found {
		return class, true
	}
	smoking := partsOf(string(offered)).smoking
	if smoking == "" || smoking == partsOf(string(own)).smoking {
		return own, true
	}
	if found := matching(classParts{smoking: smoking}, classes); len(found) == 1 {
		return found[0], true
	}
	return "", false
}

// List lists classes in words.
func List[Class ~string](classes []Class) string {
	names := make([]string, len(classes))
	for i, class := range classes {
		names[i] = strings.ToLower(prose.Words(class))
	}
	return prose.Join(names)
}

// classParts is a class in the trade's terms. The tier is empty for standard.
type classParts struct {
	tier, smoking string
	// otherWords says that the name has more in it, which may make it another class.
	otherWords bool
}

// matching lists the classes that have the same tier and smoking.
func matching[Class ~string](p classParts, classes []Class) []Class {
	return slices.DeleteFunc(slices.Clone(classes), func(class Class) bool {
		other := partsOf(string(class))
		return other.tier != p.tier || other.smoking != p.smoking
	})
}

// classInitials are the codes that policy systems use.
var classInitials = strings.NewReplacer(
	" n s ", " ns ", " n t ", " nt ", " snt ", " standard nt ", " sns ", " standard ns ", " st ", " standard tobacco ",
	" pnt ", " preferred nt ", " pns ", " preferred ns ", " pt ", " preferred tobacco ", " ppnt ", " preferred plus nt ",
)

func classWords(name string) []string {
	return strings.Fields(typed.Folded(strings.ReplaceAll(name, "+", " plus ")))
}

func partsOf(name string) classParts {
	words := strings.Fields(classInitials.Replace(" " + strings.Join(classWords(name), " ") + " "))
	take := func(some ...string) bool {
		count := len(words)
		words = slices.DeleteFunc(words, func(word string) bool { return slices.Contains(some, word) })
		return len(words) < count
	}
	alone := len(words) == 1
	// Each take removes its words, so that what is left at the end is unknown.
	nonsmoker := take("non", "no", "nonsmoker", "nonsmoking", "nontobacco", "nonnicotine", "ns", "nt", "nonsmk") || alone && take("n")
	smoker := take("smoker", "smoking", "tobacco", "nicotine", "sm", "smk", "tob") || alone && take("s", "t")
	standard := take("standard", "std")
	preferred := take("preferred", "pref")
	plus := (standard || preferred) && take("plus", "best", "super")

	parts := classParts{otherWords: len(words) > 0}
	if nonsmoker {
		parts.smoking = "nonsmoker"
	} else if smoker {
		parts.smoking = "smoker"
	}
	switch {
	case preferred && plus:
		parts.tier = "preferred plus"
	case preferred:
		parts.tier = "preferred"
	case plus:
		parts.tier = "standard plus"
	}
	return parts
}
