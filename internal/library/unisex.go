package library

import "github.com/facdesk/facdesk/internal/pricing"

// otherSex is the rate book of a life that differs only in its sex. A unisex product has one.
func (b *rateBook) otherSex() *rateBook {
	other := *b
	sex := Male
	if b.class.Sex == Male {
		sex = Female
	}
	other.class = b.product.Class(sex, b.class.Class)
	return &other
}

// ownShare is the weight of the life's own sex in a unisex rate.
func (b *rateBook) ownShare(maleShare float64) float64 {
	if b.class.Sex == Male {
		return maleShare
	}
	return 1 - maleShare
}

// unisex reads a series for the life, blended with the other sex's if the product is unisex.
func (b *rateBook) unisex(read func(*rateBook) pricing.Series) pricing.Series {
	share := b.product.UnisexMaleShare
	if share == nil {
		return read(b)
	}
	return blend(read(b), read(b.otherSex()), b.ownShare(*share))
}

func blend(own, other pricing.Series, ownShare float64) pricing.Series {
	if own == nil && other == nil {
		return nil
	}
	blended := make(pricing.Series, max(len(own), len(other)))
	for t := range blended {
		blended[t] = tidy(ownShare*own.At(t+1) + (1-ownShare)*other.At(t+1))
	}
	return blended
}

func blendValues(own, other pricing.ClassBasis, ownShare float64) pricing.ClassBasis {
	blended := pricing.ClassBasis{
		Premium:    blend(own.Premium, other.Premium, ownShare),
		CashValue:  blend(own.CashValue, other.CashValue, ownShare),
		Dividend:   blend(own.Dividend, other.Dividend, ownShare),
		Reserve:    blend(own.Reserve, other.Reserve, ownShare),
		TaxReserve: blend(own.TaxReserve, other.TaxReserve, ownShare),
	}
	for i, point := range own.Rated {
		blended.Rated = append(blended.Rated, pricing.RatedPoint{
			Percent:         point.Percent,
			ExtraPremium:    blend(point.ExtraPremium, other.Rated[i].ExtraPremium, ownShare),
			ExtraReserve:    blend(point.ExtraReserve, other.Rated[i].ExtraReserve, ownShare),
			ExtraTaxReserve: blend(point.ExtraTaxReserve, other.Rated[i].ExtraTaxReserve, ownShare),
		})
	}
	return blended
}
