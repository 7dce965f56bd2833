package api

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
)

// Library is the keys that a new case may use.
type Library struct {
	Products   []Product         `json:"products"`
	Reinsurers []ListedReinsurer `json:"reinsurers"`
}

// Product is one that is open to new business.
type Product struct {
	Key        library.Key     `json:"key"`
	Name       string          `json:"name"`
	Classes    []library.Class `json:"classes"`
	Plan       library.Plan    `json:"plan"`
	ClassOrder []ClassRank     `json:"class_order"`
	// Funding is the defaults for a case. It is nil except on universal life.
	Funding *Funding `json:"funding"`
}

// ClassRank places a class in its chain. Next is nil for the class that takes tables.
type ClassRank struct {
	Class library.Class  `json:"class"`
	Next  *library.Class `json:"next"`
	Names []string       `json:"names"`
}

// Reinsurer is one by its key.
type Reinsurer struct {
	Key  library.Key `json:"key"`
	Name string      `json:"name"`
}

// ListedReinsurer is one with a treaty in effect, and the open products that it covers.
type ListedReinsurer struct {
	Reinsurer
	Products []library.Key `json:"products"`
}

// LibraryOf gives those of a date.
func LibraryOf(versions *library.AllVersions, date civil.Date) Library {
	lib := versions.On(date)
	var out Library
	for _, v := range lib.Open(library.KindProduct) {
		out.Products = append(out.Products, productOf(v, lib.Product(v.Key)))
	}
	open := desk.Shoppable(lib, "", versions.Reinsurers)
	slices.SortFunc(open, func(a, b library.Reinsurer) int { return cmp.Compare(a.Key, b.Key) })
	for _, reinsurer := range open {
		listed := ListedReinsurer{Reinsurer: Reinsurer{Key: reinsurer.Key, Name: reinsurer.Name}}
		for _, product := range out.Products {
			if lib.TakesCases(reinsurer.Key, product.Key) {
				listed.Products = append(listed.Products, product.Key)
			}
		}
		out.Reinsurers = append(out.Reinsurers, listed)
	}
	return out
}

func productOf(v *library.Version, product *library.Product) Product {
	out := Product{Key: v.Key, Name: v.Name, Classes: product.ClassNames(), Plan: product.Plan}
	for _, class := range out.Classes {
		rank := ClassRank{Class: class, Next: orNull(product.NextClass(class))}
		if i := slices.IndexFunc(product.ClassOrder, func(r library.ClassRank) bool { return r.Class == class }); i >= 0 {
			rank.Names = product.ClassOrder[i].Names
		}
		out.ClassOrder = append(out.ClassOrder, rank)
	}
	if product.Plan.HasAccount() {
		out.Funding = new(fundingOf(library.Funding{}.Or(product.UniversalLife.Funding)))
	}
	return out
}
