package desk

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/classname"
	"github.com/facdesk/facdesk/internal/read/shorthand"
)

// ClassesWith lists the classes that an offer may be in: the product's, and any more that the treaty prices.
func (c *Case) ClassesWith(lib *library.Library, reinsurer library.Key) []library.Class {
	classes := productOf(lib, c.Product).ClassNames()
	others := []library.Class{c.Class, c.SecondClass}
	if treaty := lib.Treaty(reinsurer, c.Product); treaty != nil {
		for _, row := range treaty.Rates {
			others = append(others, row.Class)
		}
		for _, row := range slices.Concat(treaty.Pay, treaty.Allowance) {
			others = append(others, row.Class)
		}
	}
	slices.Sort(others)
	for _, class := range others {
		if class != "" && !slices.Contains(classes, class) {
			classes = append(classes, class)
		}
	}
	return classes
}

// productOf gives a product with no classes where the library has none.
func productOf(lib *library.Library, key library.Key) *library.Product {
	if lib == nil || lib.Product(key) == nil {
		return &library.Product{}
	}
	return lib.Product(key)
}

// A classReader tells which class some words mean.
type classReader struct {
	product   *library.Product
	classes   []library.Class
	catalogue classname.Catalogue[library.Class]
}

func newClassReader(product *library.Product, classes []library.Class) classReader {
	r := classReader{product: product, classes: classes}
	for _, class := range classes {
		known := classname.Known[library.Class]{Class: class, Last: product.LastClass(class)}
		if i := slices.IndexFunc(product.ClassOrder, func(rank library.ClassRank) bool { return rank.Class == class }); i >= 0 {
			known.Names = product.ClassOrder[i].Names
		}
		r.catalogue = append(r.catalogue, known)
	}
	return r
}

func (r classReader) vocabulary(lives []library.Insured) shorthand.Vocabulary {
	var words shorthand.Vocabulary
	for _, life := range lives {
		words.Sexes = append(words.Sexes, string(life.Sex))
	}
	for _, known := range r.catalogue {
		for _, name := range append([]string{string(known.Class)}, known.Names...) {
			named := shorthand.ClassName{Name: name, Class: string(known.Class), Smoking: r.catalogue.Smoking(known.Class)}
			words.Classes = append(words.Classes, named)
		}
	}
	return words
}

// classOf finds the one class that words mean for a life, or asks. What they leave out comes from the chain of another class.
func (r classReader) classOf(words shorthand.ClassWords, percent float64, like library.Class) (library.Class, error) {
	class, err := r.classNamed(words, r.product.LastClass(like))
	if err != nil {
		return "", err
	}
	if last := r.product.ClassAt(class, percent); last != class {
		table := pricing.Rating{Percent: percent}.TableName()
		return "", askf("Is it %s, or %s? A table rating is on %s, so write one or the other.", class.Words(), table, last.Words())
	}
	return class, nil
}

func (r classReader) classNamed(words shorthand.ClassWords, last library.Class) (library.Class, error) {
	named := library.Class(words.Named)
	keepsChain := words.Smoking == "" || words.Smoking == r.catalogue.Smoking(last)
	switch {
	case words.IsOwnName:
		return named, nil
	case keepsChain && (words.Tier == "" || words.IsStandard() && !classname.IsAboveStandard(last)):
		return last, nil
	}
	found := r.catalogue.Matching(words.String(), last)
	switch {
	case slices.Contains(found, named):
		return named, nil
	case named != "" && words.Smoking == "" && !words.IsStandard():
		return "", askf("Is that %s for a smoker or a nonsmoker? Write it like %[1]s NT, or %[1]s smoker.", words.Tier)
	case slices.Contains(found, last), found == nil && keepsChain && words.IsStandard():
		return last, nil
	case len(found) == 1:
		return found[0], nil
	case len(r.classes) == 0:
		return "", askf("Which class is %s? That depends on the product, so choose one first.", words)
	}
	return "", askf("Which class is %s? Here there are %s.", words, classname.List(r.classes))
}

// spelledOut is a class's name with its smoking, as in preferred nonsmoker, so that it reads back the same on any life.
func (r classReader) spelledOut(class library.Class) library.Class {
	if class == "" || classname.SaysSmoking(class) {
		return class
	}
	return library.Class(strings.TrimSpace(string(class) + " " + r.catalogue.Smoking(class)))
}

func askf(format string, args ...any) error { return shorthand.Question(fmt.Sprintf(format, args...)) }
