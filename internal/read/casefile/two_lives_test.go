package casefile

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
)

const jointRow = "A-1,Hal Sample,1958-04-02,M,Survivorship,NT,3M,2026-12-01,T4,,,,,,Wyn Sample,1961-09-20,F,Pref,Std,"

func jointCase(t *testing.T, row string) *Row { return firstRow(t, string(Cases.CSV())+row+"\n") }

func TestTheHeadingsOfTwoLivesAreRead(t *testing.T) {
	want := jointCase(t, jointRow+"B,10,95")
	require.Empty(t, want.Problems)
	assert.Equal(t, "Wyn Sample, female, 20 Sep 1961, Pref, Std", strings.Join([]string{
		want.SecondLife.Name, string(want.SecondLife.Sex), want.SecondLife.Birth.String(), want.SecondClass, want.SecondRating,
	}, ", "))
	for _, headings := range []string{
		"Insured 1,Insured 1 DOB,Insured 1 Sex,Insured 1 Class,Insured 1 Rating," +
			"Insured 2,Insured 2 DOB,Insured 2 Sex,Insured 2 Class,Insured 2 Rating",
		"NAME1,DOB1,SEX1,CLASS1,RATING1,NAME2,DOB2,SEX2,CLASS2,RATING2",
		"Primary Insured Name,Primary Insured Birth Date,Gender,Risk class,Rating," +
			"Joint Insured Name,Joint Insured Birth Date,Joint Insured Gender,Joint Insured Risk Class,Joint Insured's Rating",
		"name,birth,sex,class,own_rating,second_life,second_birth,second_sex,second_class,second_rating",
	} {
		got := firstRow(t, headings+",App no,Plan,Face,Applied,DB Option,Pay years,Fund to age\n"+
			"Hal Sample,1958-04-02,M,NT,T4,Wyn Sample,1961-09-20,F,Pref,Std,A-1,Survivorship,3M,2026-12-01,B,10,95\n")
		assert.Equal(t, want, got, headings)
	}
}

func TestPartOfASecondLifeIsAProblem(t *testing.T) {
	for column, cell := range map[string]string{
		"second_name": "Wyn Sample", "second_birth": "1961-09-20", "second_sex": "F", "own_rating": "T4",
	} {
		row := jointCase(t, strings.Replace(jointRow, ","+cell+",", ",,", 1))
		assert.Contains(t, row.Problems.Of(column), "is required", column)
	}
}

func TestTheSecondBirthDateSharesTheFilesOrder(t *testing.T) {
	row := jointCase(t, strings.NewReplacer("1958-04-02", "02/04/1958", "1961-09-20", "20/09/61").Replace(jointRow))
	assert.Equal(t, "2 Apr 1958", row.Life.Birth.String())
	assert.Equal(t, "20 Sep 1961", row.SecondLife.Birth.String())
}

func TestFundingIsReadAsPolicySystemsWriteIt(t *testing.T) {
	for cells, want := range map[string]library.Funding{
		"Option A,10 Pay,Age 100": {Option: pricing.LevelBenefit, PremiumYears: 10, FundedToAge: 100},
		"2,Life,A121":             {Option: pricing.IncreasingBenefit, PremiumYears: library.PayThroughout, FundedToAge: 121},
		"LEVEL,Single,95.00":      {Option: pricing.LevelBenefit, PremiumYears: 1, FundedToAge: 95},
		",0,0":                    {},
	} {
		row := jointCase(t, jointRow+cells)
		assert.Empty(t, row.Problems, cells)
		assert.Equal(t, want, row.Terms.Funding, cells)
	}
	for _, cells := range []string{"C,10.5,20 years", "3,to 65,1.000", "Return of premium,-10,Life"} {
		assert.Len(t, jointCase(t, jointRow+cells).Problems, 3, cells)
	}
}

func TestAPolicyOnTwoLivesSaysWhomItCountsAgainst(t *testing.T) {
	rows := contentsOf(t, "Policy,Insured 1,DOB 1,Sex 1,Insured 2,DOB 2,Sex 2,Face,Kept\n"+
		"P1,Hal Sample,1958-04-02,M,Wyn Sample,1961-09-20,F,2M,500k\nP2,Sam Sample,1981-01-10,M,,,,1M,250k\n").Rows
	assert.Contains(t, said(rows[0].Notes), "against Hal Sample alone. To count it against Wyn Sample too")
	assert.Empty(t, rows[1].Notes)
}
