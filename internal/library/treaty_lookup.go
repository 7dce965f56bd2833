package library

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
)

// ReinsurerOf is the reinsurer that the treaty is with, given the treaty's own key.
func (t *Treaty) ReinsurerOf(key Key) Key { return cmp.Or(t.ReinsurerKey, key) }

// NameWith is what the treaty is called, given its reinsurer's name.
func (t *Treaty) NameWith(reinsurer string) string {
	if t.Label == "" {
		return reinsurer
	}
	return reinsurer + " (" + t.Label + ")"
}

// Covers says whether the treaty can be used for a product, though another with its reinsurer may take its place.
func (t *Treaty) Covers(key Key, product *Product) bool {
	isListed := len(t.Products) == 0 || slices.Contains(t.Products, key)
	return isListed && (t.Form != Coinsurance || !product.Plan.HasAccount())
}

// Reinsurer is the one that a treaty is with. It is empty for other items.
func (v *Version) Reinsurer() Key {
	if treaty, isTreaty := v.Item.(*Treaty); isTreaty {
		return treaty.ReinsurerOf(v.Key)
	}
	return ""
}

// TreatiesWith lists a reinsurer's treaties in effect, closed ones too.
func (l *Library) TreatiesWith(reinsurer Key) []*Version {
	var treaties []*Version
	for _, v := range l.versions {
		if v.Kind == KindTreaty && v.Reinsurer() == reinsurer {
			treaties = append(treaties, v)
		}
	}
	return treaties
}

// TreatyVersion is the reinsurer's treaty that covers a product, or nil. An open one comes before a closed one, and then
// one that names the product before one that covers all.
func (l *Library) TreatyVersion(reinsurer, product Key) *Version {
	var best *Version
	bestRank := 0
	for _, v := range l.TreatiesWith(reinsurer) {
		rank := 1
		if products := l.TreatyByKey(v.Key).Products; slices.Contains(products, product) {
			rank = 2
		} else if len(products) > 0 {
			continue
		}
		if !v.ClosedBy(l.Date) {
			rank += 2
		}
		if rank > bestRank {
			best = v
			bestRank = rank
		}
	}
	return best
}

// Treaty is the terms of TreatyVersion, or nil.
func (l *Library) Treaty(reinsurer, product Key) *Treaty {
	if v := l.TreatyVersion(reinsurer, product); v != nil {
		return l.TreatyByKey(v.Key)
	}
	return nil
}

// TakesCases says whether a reinsurer has an open treaty with terms for a product's plan, or with no product, for any.
func (l *Library) TakesCases(reinsurer, product Key) bool {
	if product == "" {
		return slices.ContainsFunc(l.TreatiesWith(reinsurer), func(v *Version) bool { return !v.ClosedBy(l.Date) })
	}
	v := l.TreatyVersion(reinsurer, product)
	if v == nil || v.ClosedBy(l.Date) {
		return false
	}
	return l.TreatyByKey(v.Key).hasTermsFor(product, l.Product(product))
}

func (t *Treaty) hasTermsFor(key Key, product *Product) bool {
	return product == nil || t.Covers(key, product) && (product.Plan != LastSurvivor || t.LastSurvivor.FirstYear != "")
}

// TreatyByKey is a treaty in effect, or nil.
func (l *Library) TreatyByKey(key Key) *Treaty { return find[*Treaty](l, KindTreaty, key) }

// treatyKey finds the treaty that a reinsurer's offer on a product is priced on.
func (r *reader) treatyKey(reinsurer, product Key) Key {
	if v := r.TreatyVersion(reinsurer, product); v != nil {
		return v.Key
	}
	if len(r.TreatiesWith(reinsurer)) > 0 {
		r.fail("no treaty with it covers %s", r.productName(product))
	}
	return reinsurer
}

func (l *Library) productName(key Key) string {
	if product := l.Product(key); product != nil {
		return product.Name
	}
	return string(key)
}

// coverProblems finds a product that a treaty cannot cover, or that another open treaty with its reinsurer names too.
func (l *Library) coverProblems(key Key, t *Treaty) field.Problems {
	var ps field.Problems
	for _, product := range t.Products {
		if p := l.Product(product); p != nil && t.Form == Coinsurance && p.Plan.HasAccount() {
			ps.Add("products", "%s is universal life, on which coinsurance is not priced", p.Name)
		}
		for _, other := range l.TreatiesWith(t.ReinsurerOf(key)) {
			bothOpen := !other.ClosedBy(l.Date) && (t.Closes == 0 || l.Date <= t.Closes)
			if other.Key != key && bothOpen && slices.Contains(l.TreatyByKey(other.Key).Products, product) {
				ps.Add("products", "%s is already covered by %s", l.productName(product), other.Title())
			}
		}
	}
	return ps
}
