package classname

import "slices"

// Known is a class that a rating may be in.
type Known[Class ~string] struct {
	Class Class
	// Names is what else people call it.
	Names []string
	// Last is the class at the end of its chain.
	Last Class
}

// Catalogue is the classes of a product, and perhaps of a treaty.
type Catalogue[Class ~string] []Known[Class]

func (c Catalogue[Class]) find(class Class) Known[Class] {
	if i := slices.IndexFunc(c, func(known Known[Class]) bool { return known.Class == class }); i >= 0 {
		return c[i]
	}
	return Known[Class]{Class: class, Last: class}
}

func (k Known[Class]) parts() []classParts {
	parts := []classParts{partsOf(string(k.Class))}
	for _, name := range k.Names {
		parts = append(parts, partsOf(name))
	}
	return parts
}

// Smoking is smoker or nonsmoker, by a class's names or else by those of the last in its chain. It is empty if none says.
func (c Catalogue[Class]) Smoking(class Class) string {
	known := c.find(class)
	for _, parts := range slices.Concat(known.parts(), c.find(known.Last).parts()) {
		if parts.smoking != "" {
			return parts.smoking
		}
	}
	return ""
}

// Matching lists the classes that the trade's words may mean. Words that leave out the smoking take that of another class, and
// words that leave out the tier mean standard.
func (c Catalogue[Class]) Matching(words string, like Class) []Class {
	said := partsOf(words)
	if said.smoking == "" {
		said.smoking = c.Smoking(like)
	}
	var plain, others []Class
	for _, known := range c {
		if c.Smoking(known.Class) != said.smoking || said.tier == "" && known.Last != known.Class {
			continue
		}
		parts := known.parts()
		switch {
		case slices.ContainsFunc(parts, func(p classParts) bool { return p.tier == said.tier && !p.otherWords }):
			plain = append(plain, known.Class)
		case parts[0].tier == said.tier:
			others = append(others, known.Class)
		}
	}
	if plain == nil {
		return others
	}
	return plain
}

// IsAboveStandard says whether a class's own name calls it preferred or standard plus.
func IsAboveStandard[Class ~string](class Class) bool { return partsOf(string(class)).tier != "" }

// SaysSmoking says whether a class's own name tells smoker from nonsmoker.
func SaysSmoking[Class ~string](class Class) bool { return partsOf(string(class)).smoking != "" }

// DifferInSmoking is whether one class is for smokers and the other is not.
func DifferInSmoking[Class ~string](a, b Class) bool {
	return a != b && (partsOf(string(a)).smoking == "smoker") != (partsOf(string(b)).smoking == "smoker")
}
