package library_test

import (
	"os"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	. "github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/strictjson"
)

func versionOf(key Key, item Item) *Version {
	return &Version{Ref: Ref{Kind: item.Kind(), Key: key, Name: string(key)}, Item: item, Status: Approved}
}

func libraryOf(entries []Entry) *Library {
	var versions []*Version
	for _, entry := range entries {
		versions = append(versions, versionOf(entry.Key, entry.Item))
	}
	return On(civil.On(2026, 3, 1), versions)
}

var sample = sync.OnceValue(func() *Library {
	contents, err := libraryfile.Read(os.DirFS("../../examples/library"), libraryfile.Name)
	if err != nil {
		panic(err)
	}
	return libraryOf(contents.Entries)
})

// changed is a copy of one of the sample's items, with a change.
func changed[T Item](t *testing.T, key Key, change func(T)) T {
	var none T
	body, err := strictjson.Encode(sample().Find(none.Kind(), key).Item)
	require.NoError(t, err)
	item, err := Decode(none.Kind(), body)
	require.NoError(t, err)
	change(item.(T))
	return item.(T)
}

// with is the sample library with a sound change to one item.
func with[T Item](t *testing.T, key Key, change func(T)) *Library {
	item := changed(t, key, change)
	require.Empty(t, item.Problems())
	return sample().With(versionOf(key, item))
}

func man(product Key, age int) Risk {
	return Risk{Product: product, Sex: Male, Class: "nonsmoker", Age: Age{Nearest: age, Last: age}, Face: 1_000_000}
}

func couple(age, secondAge int) Risk {
	risk := man("survivorship", age)
	risk.Second = &Insured{Sex: Female, Class: "nonsmoker", Age: Age{Nearest: secondAge, Last: secondAge}}
	return risk
}

func basisOf(t *testing.T, lib *Library, risk Risk) *pricing.Basis {
	priced, err := lib.Price(risk)
	require.NoError(t, err)
	return &priced.Basis
}

func valuesOf(t *testing.T, lib *Library, risk Risk, percent float64) pricing.Values {
	rating := risk.RatedAt(percent)
	values, err := pricing.NewModel(basisOf(t, lib, risk), risk.Face, rating).Values(rating)
	require.NoError(t, err)
	return values
}

func TestProductsAreRefusedByField(t *testing.T) {
	for _, c := range []struct {
		key         Key
		change      func(*Product)
		field, want string
	}{
		{"term-20", func(p *Product) { p.ClassOrder[0].Class = "gold" }, "class_order[0].class", "a class that the product lacks"},
		{"term-20", func(p *Product) { p.ClassOrder[1].Next = "gold" }, "class_order[1].next", "a class that the product lacks"},
		{"term-20", func(p *Product) { p.ClassOrder[2].Next = "preferred_plus" }, "class_order[2].next", "a cycle"},
		{"term-20", func(p *Product) { p.ClassOrder[2].Next = "nonsmoker" }, "class_order[2].next", "a cycle"},
		{"term-20", func(p *Product) { p.ClassOrder[1].Names = []string{"Elite"} }, "class_order[1].names", "also a name"},
		{"term-20", func(p *Product) { p.Classes = p.Classes[1:] }, "class_order[1].next", "lacks for a male life"},
		{"term-20", func(p *Product) { p.PremiumYears = 21 }, "premium_years", "more than the term"},
		{"term-20", func(p *Product) { p.Renewal.ShockLapse = 0.8 }, "renewal.to_age", "is required"},
		{"term-20", func(p *Product) { p.Renewal.ToAge = 95 }, "renewal.premium_percent", "is required"},
		{"term-20", func(p *Product) { p.UniversalLife.FinalAccount = 1 }, "universal_life", "only for universal life"},
		{"term-20", func(p *Product) { p.Classes[0].Bands = []FaceBand{{FromFace: 1}} }, "class[0].band[0].percent", "give a percent"},
		{"whole-life", func(p *Product) { p.Renewal.ToAge = 95 }, "renewal.to_age", "only for level term"},
		{"universal-life", func(p *Product) { p.PolicyFee = 75 }, "policy_fee", "not for universal life"},
		{"universal-life", func(p *Product) { p.UniversalLife.FundedToAge = 80 }, "universal_life.funded_to_age", "above the highest"},
		{"universal-life", func(p *Product) { p.UniversalLife.ChargesPer = PerMonth }, "universal_life.charges_per", "like a year's"},
		{"survivorship", func(p *Product) { p.UniversalLife.ChargesPer = PerMonth }, "universal_life.charges_per", "like a year's"},
	} {
		product := changed(t, c.key, c.change)
		assert.Contains(t, append(product.Problems(), sample().Unresolved(c.key, product)...).Of(c.field), c.want, c.field)
	}
}

func TestAFaceBandChangesThePremiumOrTheCharges(t *testing.T) {
	bands := func(p *Product) {
		p.Classes[0].Bands = []FaceBand{{FromFace: 250_000, Percent: 90}, {FromFace: 1e6, Percent: 80}}
	}
	term, universal := with(t, "term-20", bands), with(t, "universal-life", bands)
	premium := basisOf(t, sample(), man("term-20", 45)).Premium.At(1)
	charge := basisOf(t, sample(), man("universal-life", 45)).UniversalLife.COI.At(5)
	for face, share := range map[money.Dollars]float64{249_999: 1, 250_000: 0.9, 999_999: 0.9, 1_000_000: 0.8} {
		risk := man("term-20", 45)
		risk.Face = face
		assert.InDelta(t, share*premium, basisOf(t, term, risk).Premium.At(1), 1e-4)
		risk.Product = "universal-life"
		assert.InDelta(t, share*charge, basisOf(t, universal, risk).UniversalLife.COI.At(5), 1e-9)
	}
}

// wholeLife works out, apart from the engine, a man's single premium and his annuity for some years, at 4%.
func wholeLife(age, years int, multiple float64) (insurance, annuity float64) {
	alive := 1.0 // and discounted
	rates := sample().Table("valuation-male-nonsmoker").Rates
	for t, rate := range rates.Path(age, rates.LastAge()-age+1) {
		q := min(1, multiple*rate.Value)
		if t < years {
			annuity += alive
		}
		insurance += 1000 * alive * q / 1.04
		alive *= (1 - q) / 1.04
	}
	return insurance, annuity
}

func TestLimitedPayBuysTheSameCoverInFewerYears(t *testing.T) {
	lib := with(t, "whole-life", func(p *Product) { p.PremiumYears = 10 })
	values := valuesOf(t, lib, man("whole-life", 45), 200)
	insurance, annuity := wholeLife(45, 10, 1)
	ratedInsurance, ratedAnnuity := wholeLife(45, 10, 2)
	assert.InDelta(t, insurance/annuity, values.In(10).Premium, 0.001)
	assert.InDelta(t, (ratedInsurance/ratedAnnuity-insurance/annuity)/0.8, values.In(10).Extra, 0.001)
	assert.Zero(t, values.In(11).Paid())
	paidUp, _ := wholeLife(55, 0, 2)
	assert.InDelta(t, paidUp, values.In(10).Reserve, 0.001)
}

func TestThePapersExtraPremiumIsUnderHalfOfEquivalenceAt70(t *testing.T) {
	paper := with(t, "whole-life", func(p *Product) { p.ExtraPremium.Method = ExtraRatedMortality })
	insurance, annuity := wholeLife(70, 99, 1)
	ratedInsurance, ratedAnnuity := wholeLife(70, 99, 2)
	equivalent := valuesOf(t, sample(), man("whole-life", 70), 200).In(1).Extra
	papers := valuesOf(t, paper, man("whole-life", 70), 200).In(1).Extra
	assert.InDelta(t, (ratedInsurance/ratedAnnuity-insurance/annuity)/0.8, equivalent, 0.001)
	assert.InDelta(t, (ratedInsurance-insurance)/ratedAnnuity/0.8, papers, 0.001)
	assert.Less(t, papers, equivalent/2)
}

func TestUnisexRatesAreBlendedAndDeathsAreNot(t *testing.T) {
	for _, key := range []Key{"term-20", "whole-life", "universal-life"} {
		lib := with(t, key, func(p *Product) { p.UnisexMaleShare = new(0.6) })
		he, she := man(key, 45), man(key, 45)
		she.Sex = Female
		assert.Equal(t, valuesOf(t, lib, he, 200), valuesOf(t, lib, she, 200), key)
		assert.Equal(t, basisOf(t, sample(), she).Mortality, basisOf(t, lib, she).Mortality, key)
		price := func(lib *Library, risk Risk) float64 {
			basis := basisOf(t, lib, risk)
			if basis.UniversalLife != nil {
				return basis.UniversalLife.COI.At(3)
			}
			return basis.Premium.At(3)
		}
		assert.InDelta(t, 0.6*price(sample(), he)+0.4*price(sample(), she), price(lib, she), 1e-9, key)
	}
}

func renewing(p *Product) {
	p.Years = 30
	p.Renewal = Renewal{ToAge: 70, PremiumPercent: 300, ShockLapse: 0.8, Lapse: pricing.Series{0.3, 0.1}}
	p.Renewal.MortalityFactors = pricing.Series{2.5, 2}
}

func TestTermRenewsOnItsOwnPremiumsLapsesAndDeaths(t *testing.T) {
	lib := with(t, "term-20", renewing)
	risk := man("term-20", 45)
	basis, values := basisOf(t, lib, risk), valuesOf(t, lib, risk, 200)
	assert.Equal(t, 25, basis.Years, "the horizon ends with the cover")
	assert.Equal(t, 20, basisOf(t, lib, man("term-20", 60)).Years, "the level period is never cut")
	assert.Equal(t, valuesOf(t, sample(), risk, 200), values[:20])
	assert.Equal(t, pricing.Series{0.05, 0.8, 0.3, 0.1, 0.1}, basis.Lapse[18:23])
	deaths := basisOf(t, sample(), man("whole-life", 45)).Mortality.Standard
	assert.InDeltaSlice(t, []float64{deaths[19], 2.5 * deaths[20], 2 * deaths[21]}, basis.Mortality.Standard[19:22], 1e-9)
	at65 := lib.Table("valuation-male-nonsmoker").Rates.Path(65, 1)[0].Value
	assert.InDelta(t, 3000*at65, values.In(21).Premium, 1e-4)
	assert.InDelta(t, values.In(21).Premium, values.In(21).Extra, 1e-4)
	assert.Zero(t, values.In(21).Reserve)
	assert.Contains(t, lib.Product("term-20").HorizonNote(), "at age 70 for issue ages from 41")
	assert.Empty(t, sample().Product("term-20").HorizonNote())
}

func TestTheCorridorIsThatOfSection7702(t *testing.T) {
	corridor := basisOf(t, sample(), man("universal-life", 30)).UniversalLife.Corridor
	for age, want := range map[int]float64{
		30: 2.5, 40: 2.5, 41: 2.43, 45: 2.15, 46: 2.09, 53: 1.64, 57: 1.42, 61: 1.28, 67: 1.18,
		72: 1.11, 75: 1.05, 90: 1.05, 93: 1.02, 99: 1,
	} {
		assert.Equal(t, want, corridor.At(age-29), age)
	}
	assert.Equal(t, 1.85, basisOf(t, sample(), couple(70, 50)).UniversalLife.Corridor.At(1), "on two lives, by the younger")
}

func TestTheTargetPremiumIsTheStandardOnePaidForLife(t *testing.T) {
	risk := man("universal-life", 45)
	forLife := valuesOf(t, sample(), risk, 100).In(1).Paid()
	risk.Funding.PremiumYears = 10
	assert.Equal(t, forLife, *basisOf(t, sample(), risk).UniversalLife.TargetPremium)
	tenPay := valuesOf(t, sample(), risk, 100)
	assert.InDelta(t, forLife/tenPay.In(1).Paid(), tenPay.In(1).TargetShare, 1e-12)
	assert.Zero(t, tenPay.In(11).Paid())

	indexed := sample().With(libraryOf(everyField(t).Entries).Of(KindTable)...)
	indexed = indexed.With(versionOf("universal-life", changed(t, "universal-life", func(p *Product) {
		p.UniversalLife.SurrenderCharge = nil
		p.Classes[0].TargetPremiums = "premiums"
		p.Classes[0].SurrenderCharges = "surrender"
	})))
	terms := basisOf(t, indexed, risk).UniversalLife
	assert.Equal(t, 9.0, *terms.TargetPremium)
	assert.Equal(t, pricing.Series{20, 10, 0}, terms.SurrenderCharge)
}

func TestLikelySlipsInTheNewTermsGetACaution(t *testing.T) {
	cautions := func(item Item) string { return strings.Join((&AllVersions{}).Cautions(versionOf("item", item)), " ") }
	for _, kind := range []Kind{KindProduct, KindTreaty} {
		for _, v := range sample().Of(kind) {
			assert.Empty(t, cautions(v.Item), v.Key)
		}
	}
	for want, item := range map[string]Item{
		"credited is 0.04%":     changed(t, "survivorship", func(p *Product) { p.UniversalLife.Credited[0] = 0.0004 }),
		"$90 a month":           changed(t, "survivorship", func(p *Product) { p.UniversalLife.PerPolicy[0] = 90 }),
		"runs on for life":      changed(t, "survivorship", func(p *Product) { p.UniversalLife.SurrenderCharge[10] = 1 }),
		"unisex rates is 0.5%":  changed(t, "term-20", func(p *Product) { p.UnisexMaleShare = new(0.005) }),
		"in no order":           changed(t, "term-20", func(p *Product) { p.ClassOrder = nil }),
		"too little at high":    changed(t, "term-20", func(p *Product) { p.ExtraPremium.Method = ExtraRatedMortality }),
		"An allowance is 0.18%": changed(t, "rowan", func(r *Treaty) { r.Allowance[1].Percent = new(0.18) }),
		"starts at $999,001":    changed(t, "rowan", func(r *Treaty) { r.Allowance[1].Faces.To = 999_000 }),
		"0.00012 per 1,000":     changed(t, "alder", func(r *Treaty) { r.LastSurvivor.Minimum = 0.00012 }),
	} {
		assert.Contains(t, cautions(item), want)
	}
}

func everyField(t *testing.T) *libraryfile.Contents {
	contents, err := libraryfile.Read(os.DirFS("testdata"), "every-field.toml")
	require.NoError(t, err)
	return contents
}

// noteFields records, for each field in a value, whether it is ever set.
func noteFields(value reflect.Value, isSet map[string]bool) {
	switch value.Kind() {
	case reflect.Pointer:
		noteFields(value.Elem(), isSet)
	case reflect.Slice:
		for i := range value.Len() {
			noteFields(value.Index(i), isSet)
		}
	case reflect.Struct:
		for i := range value.NumField() {
			name := value.Type().Name() + "." + value.Type().Field(i).Name
			isSet[name] = isSet[name] || !value.Field(i).IsZero()
			noteFields(value.Field(i), isSet)
		}
	}
}

func TestEveryFieldIsExportedAndImportedAgain(t *testing.T) {
	contents := everyField(t)
	isSet := map[string]bool{}
	for _, entry := range slices.DeleteFunc(slices.Clone(contents.Entries), func(e Entry) bool { return e.Item.Kind() == KindTable }) {
		noteFields(reflect.ValueOf(entry.Item), isSet)
	}
	for name, set := range isSet {
		assert.True(t, set, "every-field.toml does not set %s", name)
	}
	files, err := libraryfile.Write(contents)
	require.NoError(t, err)
	folder := fstest.MapFS{}
	for _, file := range files {
		folder[file.Name] = &fstest.MapFile{Data: file.Data}
	}
	again, err := libraryfile.Read(folder, libraryfile.Name)
	require.NoError(t, err)
	assert.Equal(t, contents.Entries, again.Entries)
}
