package desk

import (
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/classname"
)

// SecondLifeProblems lists a second life that is missing, unsound or one too many. A rating cannot be read until there are none.
func (c *Case) SecondLifeProblems(lib *library.Library) field.Problems {
	var ps field.Problems
	if c.SecondLife != nil {
		ps = OfSecondLife(c.SecondLife.Problems(lib.Date))
	}
	if product := lib.Product(c.Product); product != nil {
		ps = append(ps, c.planProblems(product)...)
	}
	return slices.DeleteFunc(ps, func(p field.Problem) bool { return !strings.HasPrefix(p.Field, "second_") })
}

// ClassMeant finds the one class of a product that a name stands for, as another system writes it: Elite, PNT or Preferred Non-Tobacco.
func ClassMeant(product *library.Product, name string) (library.Class, bool) {
	if class, found := classname.Meant(name, product.ClassNames()); found {
		return class, true
	}
	catalogue := newClassReader(product, product.ClassNames()).catalogue
	var found []library.Class
	for _, known := range catalogue {
		isMeant := func(other string) bool {
			_, alone := classname.Meant(name, []string{other})
			_, withSmoking := classname.Meant(name, []string{other + " " + catalogue.Smoking(known.Class)})
			return alone || withSmoking
		}
		if isMeant(string(known.Class)) || slices.ContainsFunc(known.Names, isMeant) {
			found = append(found, known.Class)
		}
	}
	if len(found) != 1 {
		return "", false
	}
	return found[0], true
}
