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
	Products    []Product          `json:"products"`
	Reinsurers  []ListedReinsurer  `json:"reinsurers"`
	Pools       []ListedPool       `json:"pools"`
	Impairments []ListedImpairment `json:"impairments"`
}

// ListedPool is automatic cover that is open, and the open products that it covers.
type ListedPool struct {
	Key      library.Key       `json:"key"`
	Name     string            `json:"name"`
	Basis    library.PoolBasis `json:"basis"`
	Products []library.Key     `json:"products"`
	Members  []ListedMember    `json:"members"`
}

// ListedMember is a reinsurer's share of what a pool takes.
type ListedMember struct {
	Reinsurer
	Percent float64 `json:"percent"`
}

// ListedImpairment is one that a case may be coded with.
type ListedImpairment struct {
	Code  library.Key `json:"code"`
	Name  string      `json:"name"`
	Words []string    `json:"words"`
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
	out.Pools = listedPools(lib, versions)
	for _, impairment := range lib.Impairments().List {
		out.Impairments = append(out.Impairments, ListedImpairment(impairment))
	}
	return out
}

func listedPools(lib *library.Library, versions *library.AllVersions) []ListedPool {
	var pools []ListedPool
	for _, product := range lib.Open(library.KindProduct) {
		for _, v := range lib.Pools(product.Key) {
			index := slices.IndexFunc(pools, func(p ListedPool) bool { return p.Key == v.Key })
			if index < 0 {
				index = len(pools)
				pools = append(pools, listedPool(v, versions))
			}
			pools[index].Products = append(pools[index].Products, product.Key)
		}
	}
	slices.SortFunc(pools, func(a, b ListedPool) int { return cmp.Compare(a.Key, b.Key) })
	return pools
}

func listedPool(v *library.Version, versions *library.AllVersions) ListedPool {
	pool := v.Item.(*library.Pool)
	out := ListedPool{Key: v.Key, Name: v.Name, Basis: pool.Basis}
	for _, member := range pool.Members {
		reinsurer := Reinsurer{Key: member.Reinsurer, Name: versions.Reinsurer(member.Reinsurer).Name}
		out.Members = append(out.Members, ListedMember{Reinsurer: reinsurer, Percent: member.Percent})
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
