package audit

import (
	"cmp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// panel is the offers that a placement cedes to. Their variables are numbered from 1 in this order.
type panel []*placement.Offer

func (offers panel) hasCoinsurer() bool {
	return slices.ContainsFunc(offers, func(o *placement.Offer) bool { return o.Coinsurance != nil })
}

// ifCoinsured is a part of a formula that only coinsurance needs.
func (offers panel) ifCoinsured(term string) string {
	if !offers.hasCoinsurer() {
		return ""
	}
	return term
}

// notCoinsured multiplies a figure by the part of it that stays with the insurer.
func (offers panel) notCoinsured() string { return offers.ifCoinsured(" * (1 - coinsured)") }

func (p *projection) reinsurers(w *placement.Worksheet, chosen *placement.Placement) (offers panel) {
	for i, part := range chosen.Trial(w).Parts {
		offer := &w.Offers[w.OfferIndex(part.Reinsurer)]
		offers = append(offers, offer)
		numbered := numbering(i + 1)
		series := func(name, label string, series pricing.Series) {
			p.series(sheetYearly, numbered(name), part.Reinsurer+": "+label, series)
		}
		p.single(numbered("share_#"), part.Reinsurer+": share of what is ceded", asPercent, "", part.Share)
		if terms := offer.Coinsurance; terms != nil {
			series("allowance_#", "allowance, share of premium", terms.Allowance)
			series("flat_allowance_#", "allowance, share of flat extra", terms.FlatExtraAllowance.Or(terms.Allowance))
		} else {
			p.choice(numbered("at_risk_#"), part.Reinsurer+": amount at risk", string(cmp.Or(offer.AtRisk, pricing.Proportional)),
				string(pricing.Proportional), string(pricing.LevelRetention), string(pricing.FaceLessRetention))
			series("rate_#", "rate per 1,000 at risk", offer.Rates)
			series("face_rate_#", "flat extra net of allowance", offer.FaceRates)
		}
		p.flag(numbered("tax_refunded_#"), part.Reinsurer+": refunds premium tax", offer.PremiumTaxRefunded)
		series("fee_#", "fee ($)", offer.Fee)
	}
	return offers
}

func (p *projection) reinsurancePremiums(offers panel) {
	for i, offer := range offers {
		atRisk := `when(at_risk_# == "level", max(0, N - 1000*kept), when(at_risk_# == "face", 1000, N) * (1 - kept))`
		premium := "share_# * l * (rate_# * ceded_#/1000 + face_rate_# * (1 - kept))"
		if offer.Coinsurance != nil {
			atRisk = "N * (1 - kept)"
			premium = "share_# * (1 - kept) * l * (offered_premium_# + offered_flat_#)"
		}
		numbered := numbering(i + 1)
		p.column(sheetWorking, numbered("ceded_#"), numbered("At risk by reinsurer #'s method"), numbered(atRisk))
		p.column(sheetWorking, numbered("RP_#"), numbered("Premium to reinsurer #"), numbered(premium))
	}
}

// coinsurance adds the policy's premium at each coinsurer's own rating, which is what that reinsurer shares, and the allowances on it.
func (p *projection) coinsurance(b *pricing.Basis, issueClass pricing.Class, offers panel) {
	if !offers.hasCoinsurer() {
		return
	}
	p.heading("Coinsurance")
	var shares, allowances []string
	for i, offer := range offers {
		if offer.Coinsurance == nil {
			continue
		}
		numbered := numbering(i + 1)
		life := p.lifeRating(numbered("offer_#"), offer.Reinsurer+": offered", offer.Rating)
		premium := p.offeredPremium(b, issueClass, offer, life)
		p.column(sheetWorking, numbered("offered_premium_#"), numbered("Premium at reinsurer #'s rating"), p.whilePaying(premium))
		p.column(sheetWorking, numbered("offered_flat_#"), numbered("Flat extra at reinsurer #'s rating"), p.whilePaying(life.flat("year")))
		shares = append(shares, numbered("share_#"))
		allowances = append(allowances, numbered("share_# * (allowance_# * offered_premium_# + flat_allowance_# * offered_flat_#)"))
	}
	p.single("coinsured", "Share of the face coinsured", asPercent, "(1 - kept) * ("+strings.Join(shares, " + ")+")", 0)
	p.column(sheetWorking, "allowances", "Allowances", "(1 - kept) * l * ("+strings.Join(allowances, " + ")+")")
}

// offeredPremium is the formula for the standard and extra premium. An offer in another class than the policy's brings its own rates.
func (p *projection) offeredPremium(b *pricing.Basis, issueClass pricing.Class, offer *placement.Offer, life ratedLife) string {
	book := b.RateBook(offer.Rating.Class)
	weight := life.name + "_weight"
	p.weights(weight, offer.Reinsurer+": weight", life, book.Rated)
	prefix := ""
	if offer.Rating.Class != issueClass {
		prefix = life.name + "_"
		inClass := offer.Reinsurer + ": " + offer.Rating.Class.Words()
		p.series(sheetYearly, prefix+"standard_premium", inClass+" premium", book.Premium)
		for i, point := range book.Rated {
			p.series(sheetRated, prefix+numbering(i+1)("extra_premium_#"), inClass+" extra premium"+atPoint(point), point.ExtraPremium)
		}
	}
	return "(" + prefix + "standard_premium + " + weighted(len(book.Rated), weight, prefix+"extra_premium") + ")"
}
