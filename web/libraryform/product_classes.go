package libraryform

import (
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/web/form"
)

func (c choices) classes(f *form.Form, p *library.Product) {
	bands := flatten(p.Classes, bandsOf)
	hint := "A row for each sex and class. Name a rate-book table where you have one; the rest is computed on the valuation table."
	if p.Plan.HasAccount() {
		hint = "A row for each sex and class, with its mortality and its cost of insurance charges."
	}
	form.Rows(f.Group("Classes", hint), "class", "Classes", &p.Classes, func(row *form.Group, class *library.ProductClass) {
		form.Pick(row, "sex", "Sex", &class.Sex, sexes("Choose")...)
		form.Bind(row, "class", "Class", &class.Class, form.ClassName).Like("Such as nonsmoker")
		form.Pick(row, "mortality", "Mortality", &class.Mortality, c.tables("Choose", ratetable.Mortality)...)
		form.Bind(row, "mortality_factors", "Share of that table", &class.MortalityFactors, shares).Like("100").BlankMeans("100")
		if p.Plan.HasAccount() {
			c.accountTables(row, p.Plan, class)
		} else {
			c.rateBookTables(row, p.Plan, class)
		}
		form.Pick(row, "extra_mortality", "Extra mortality", &class.ExtraMortality, c.tables("As mortality", ratetable.Mortality)...)
	})
	classOrder(f, p)
	c.faceBands(f, p, bands)
}

func (c choices) rateBookTables(row *form.Group, plan library.Plan, class *library.ProductClass) {
	form.Pick(row, "valuation_table", "Valuation table", &class.ValuationTable, c.tables("None", ratetable.Mortality)...)
	row.More("Rate-book tables for each class")
	form.Pick(row, "premiums", "Premiums", &class.Premiums, c.tables("Computed", ratetable.Premiums)...)
	form.Pick(row, "cash_values", "Cash values", &class.CashValues, c.tables("Computed", ratetable.CashValues)...)
	form.Pick(row, "dividends", "Dividends", &class.Dividends, c.tables("None", ratetable.Dividends)...)
	form.Pick(row, "reserves", "Reserves", &class.Reserves, c.tables("Computed", ratetable.Reserves)...)
	form.Pick(row, "tax_reserves", "Tax reserves", &class.TaxReserves, c.tables("Computed", ratetable.Reserves)...)
	if plan == library.LevelTerm {
		form.Pick(row, "renewal_premiums", "Renewal premiums", &class.RenewalPremiums, c.tables("Computed", ratetable.Premiums)...)
	}
}

func (c choices) accountTables(row *form.Group, plan library.Plan, class *library.ProductClass) {
	form.Pick(row, "charges", "Charges", &class.Charges, c.tables("Choose", ratetable.CostOfInsurance, ratetable.Mortality)...)
	form.Bind(row, "charge_factors", "Share of those charges", &class.ChargeFactors, shares).Like("100").BlankMeans("100")
	row.More("Other tables for each class")
	if plan == library.UniversalLife {
		form.Pick(row, "target_premiums", "Target premiums", &class.TargetPremiums, c.tables("Computed", ratetable.Premiums)...)
		surrenderTables := c.tables("The product's", ratetable.SurrenderCharges)
		form.Pick(row, "surrender_charges", "Surrender charges", &class.SurrenderCharges, surrenderTables...)
	}
}

var classNames = form.Codec[[]string]{
	Write: func(names []string) string { return strings.Join(names, ", ") },
	Read: func(text string) (names []string, err error) {
		for name := range strings.SplitSeq(text, ",") {
			if typed.Line(name) != "" {
				names = append(names, typed.Line(name))
			}
		}
		return names, nil
	},
}

func classOrder(f *form.Form, p *library.Product) {
	g := f.Group("Order of classes", "Each class leads to the next dearer, and only the last of a chain takes tables. "+
		"Tobacco classes make a chain of their own. A class that is not listed stands alone.").Fold()
	form.Rows(g, "class_order", g.Title, &p.ClassOrder, func(row *form.Group, rank *library.ClassRank) {
		form.Bind(row, "class", "Class", &rank.Class, form.ClassName).Like("Such as preferred")
		form.Bind(row, "next", "Next dearer class", &rank.Next, form.ClassName)
		form.Bind(row, "names", "Its other names, with commas between", &rank.Names, classNames)
	})
}

// classRow is a row of one class's own list. The form lists those of all classes together, since it cannot nest lists.
type classRow[T any] struct {
	sex   library.Sex
	class library.Class
	value T
}

func ratedOf(class *library.ProductClass) *[]library.RatedTables { return &class.Rated }

func bandsOf(class *library.ProductClass) *[]library.FaceBand { return &class.Bands }

func flatten[T any](classes []library.ProductClass, listOf func(*library.ProductClass) *[]T) (rows []classRow[T]) {
	for _, class := range classes {
		for _, value := range *listOf(&class) {
			rows = append(rows, classRow[T]{class.Sex, class.Class, value})
		}
	}
	return rows
}

// spread gives each class its rows. A row with no sex or no class is for all.
func spread[T any](f *form.Form, name string, p *library.Product, rows []classRow[T], listOf func(*library.ProductClass) *[]T) {
	for j := range p.Classes {
		*listOf(&p.Classes[j]) = nil
	}
	for i, r := range rows {
		found := false
		for j := range p.Classes {
			class := &p.Classes[j]
			if r.sex != "" && r.sex != class.Sex || r.class != "" && r.class != class.Class {
				continue
			}
			list := listOf(class)
			f.Alias(fmt.Sprintf("class[%d].%s[%d]", j, name, len(*list)), field.At(name, i))
			*list = append(*list, r.value)
			found = true
		}
		if !found {
			f.Problems.Add(field.At(name, i)+".class", "must be one of the classes above")
		}
	}
	for j := range p.Classes {
		f.Alias(field.At("class", j)+"."+name, name)
	}
}

func (c choices) faceBands(f *form.Form, p *library.Product, rows []classRow[library.FaceBand]) {
	g := f.Group("Face bands", "A band runs up to the next, so list each class's in rising order. Below the first, the class's own "+
		"rates apply. Leave the sex or the class blank to give the band to all.").Fold()
	form.Rows(g, "band", g.Title, &rows, func(row *form.Group, r *classRow[library.FaceBand]) {
		form.Pick(row, "sex", "Sex", &r.sex, sexes("Any")...)
		form.Bind(row, "class", "Class", &r.class, form.ClassName).Like(form.Any)
		row.Dollars("from_face", "From a face of", &r.value.FromFace)
		row.Number("percent", "Share of the class's rates", "%", &r.value.Percent)
		if !p.Plan.HasAccount() {
			form.Pick(row, "premiums", "Or its own premiums", &r.value.Premiums, c.tables("None", ratetable.Premiums)...)
		}
	})
	spread(f, "band", p, rows, bandsOf)
}

func (c choices) rateBook(f *form.Form, p *library.Product, rows []classRow[library.RatedTables]) {
	g := f.Group("Rate-book tables for rated policies",
		"For each class, in rising order of rating. Ratings in between are interpolated.").Fold()
	form.Rows(g, "rated", g.Title, &rows, func(row *form.Group, r *classRow[library.RatedTables]) {
		rated := &r.value
		form.Pick(row, "sex", "Sex", &r.sex, sexes("Choose")...).Required()
		form.Bind(row, "class", "Class", &r.class, form.ClassName).Required()
		row.Number("percent", "Rating", "%", &rated.Percent)
		form.Pick(row, "extra_premiums", "Extra premiums", &rated.ExtraPremiums, c.tables("Choose", ratetable.Premiums)...)
		form.Pick(row, "extra_reserves", "Extra reserves", &rated.ExtraReserves, c.tables("None", ratetable.Reserves)...)
		form.Pick(row, "extra_tax_reserves", "Extra tax reserves", &rated.ExtraTaxReserves, c.tables("Computed", ratetable.Reserves)...)
	})
	spread(f, "rated", p, rows, ratedOf)
}
