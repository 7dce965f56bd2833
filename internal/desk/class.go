package desk

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/classname"
	"github.com/facdesk/facdesk/internal/read/shorthand"
)

// ClassesWith lists the classes that an offer may be in: the product's, and any more that the treaty prices.
func (c *Case) ClassesWith(lib *library.Library, reinsurer library.Key) []library.Class {
	classes := []library.Class{c.Class}
	if product := lib.Product(c.Product); product != nil {
		classes = append(classes, product.ClassNames()...)
	}
	if treaty := lib.Treaty(reinsurer, c.Product); treaty != nil {
		for _, row := range treaty.Rates {
			classes = append(classes, row.Class)
		}
		for _, row := range slices.Concat(treaty.Pay, treaty.Allowance) {
			classes = append(classes, row.Class)
		}
	}
	slices.Sort(classes)
	return slices.DeleteFunc(slices.Compact(classes), func(class library.Class) bool { return class == "" })
}

// classOffered finds the one class that a reading means, or asks.
func (c *Case) classOffered(reading shorthand.Reading, classes []library.Class) (library.Class, error) {
	if reading.NamedClass != "" {
		return library.Class(reading.NamedClass), nil
	}
	if class, found := classname.Offered(reading.Class, c.Class, classes); found {
		return class, nil
	}
	choices := classname.List(classes)
	question := fmt.Sprintf("Which class is %s? Here there are %s. Choose one in the separate fields.", reading.Class, choices)
	return "", shorthand.Question(question)
}
