package library_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	. "github.com/facdesk/facdesk/internal/library"
)

func TestATableForOtherLivesGetsACaution(t *testing.T) {
	all := &AllVersions{Catalogue: slices.Concat(sample().Of(KindTable), sample().Of(KindProduct))}
	product := func(change func(*Product)) []string {
		return all.Cautions(versionOf("term-20", changed(t, "term-20", change)))
	}
	assert.Equal(t, []string{"Male nonsmoker lives are given “Sample mortality, female smoker”, whose name says that it is for " +
		"female smoker lives. Check that it is the table meant."},
		product(func(p *Product) { p.Class(Male, "nonsmoker").Mortality = "mortality-female-smoker" }))

	onMaleValues := func(p *Product) { p.Class(Female, "smoker").ValuationTable = p.Class(Male, "smoker").ValuationTable }
	assert.Len(t, product(onMaleValues), 1)
	assert.Empty(t, product(func(p *Product) {
		onMaleValues(p)
		p.UnisexMaleShare = new(0.8)
	}))
	assert.Len(t, product(func(p *Product) {
		p.Class(Female, "smoker").Mortality = "mortality-male-smoker"
		p.UnisexMaleShare = new(0.8)
	}), 1)

	treaty := changed(t, "elm", func(t *Treaty) { t.Rates[0].Table = "reinsurance-female" })
	assert.Contains(t, all.Cautions(versionOf("elm", treaty))[0], "Male lives are given “Sample reinsurance rates, female”")
}

func TestATreatysOwnTableNamesItsReinsurerOnce(t *testing.T) {
	elm := &Version{Ref: Ref{Name: "Elm Sample Re"}, Item: &Treaty{}}
	assert.Equal(t, "Elm 2027 YRT Male", OwnTableName(elm, "Elm 2027 YRT Male"))
	assert.Equal(t, "Elm Sample Re, Helm Male", OwnTableName(elm, "Helm Male"))
	further := &Version{Ref: Ref{Name: "Elm Sample Re (UL)"}, Item: &Treaty{Label: "UL"}}
	assert.Equal(t, "Elm Male (UL)", OwnTableName(further, "Elm Male"))
}
