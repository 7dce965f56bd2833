package libraryform_test

import (
	"cmp"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/libraryform"
)

func TestChoicesThatStartAlikeAreListedByWhatDiffers(t *testing.T) {
	const cso = "2017 Loaded CSO Smoker Distinct"
	names := [][2]string{
		{cso + " Nonsmoker Male ANB", "Nonsmoker Male ANB · " + cso},
		{cso + " Nonsmoker Female ANB", "Nonsmoker Female ANB · " + cso},
		{cso + " Smoker Male ANB", "Smoker Male ANB · " + cso},
		{cso + " Smoker Female ANB", "Smoker Female ANB · " + cso},
		{"Sample reinsurance rates, male", "male · Sample reinsurance rates"},
		{"Sample reinsurance rates, female", "female · Sample reinsurance rates"},
		{"A long name that is like no other", "A long name that is like no other"},
		{"Lapses", "Lapses"},
	}
	var options []form.Option
	for _, name := range names {
		options = append(options, form.Opt("key", name[0]))
	}
	for i, option := range libraryform.TellApart(options) {
		assert.Equal(t, names[i][1], cmp.Or(option.Listed, option.Label))
	}
}
