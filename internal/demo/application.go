package demo

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

var (
	women = []string{
		"Ada", "Beatriz", "Chloe", "Dana", "Elif", "Farah", "Grace", "Hana", "Ines", "Joy",
		"Keiko", "Lena", "Mei", "Nadia", "Olga", "Priya", "Rosa", "Sofía", "Tess", "Zoë",
	}
	men = []string{
		"Amir", "Ben", "Carlos", "Dev", "Emeka", "Felix", "Goran", "Hugo", "Ivan", "José",
		"Kofi", "Liam", "Malik", "Noah", "Omar", "Pavel", "Ravi", "Seán", "Theo", "Wei",
	}
	surnames = []string{"Sample", "Example", "Specimen", "Placeholder", "Demo", "Testcase", "Mockup", "Fictional"}
	// Each impairment has its code in the library's list, and the tables that it usually draws.
	impairments = []struct {
		code      library.Key
		name      string
		tables    int
		flatExtra string
	}{
		{"diabetes", "Type 2 diabetes, A1c 7.8", 3, ""},
		{"coronary", "Coronary stent, four years ago", 5, ""},
		{"build", "Build, BMI 41", 3, ""},
		{"lung", "Sleep apnea, untreated", 2, ""},
		{"other-heart", "Atrial fibrillation", 4, ""},
		{"digestive", "Crohn's disease", 4, ""},
		{"coronary", "Bypass graft and diabetes", 8, ""},
		{"neurological", "Multiple sclerosis, stable", 6, ""},
		{"cancer", "Breast or prostate cancer, treated", 2, " + $5/M x 3"},
		{"activity", "Private aviation and hypertension", 2, " + $2.50/M perm"},
	}
)

const (
	term          library.Key = "term-20"
	wholeLife     library.Key = "whole-life"
	universalLife library.Key = "universal-life"
	survivorship  library.Key = "survivorship"
)

// application is a new case, and how the market sees it.
type application struct {
	app.NewCase
	// opinion is the shorthand of one who rates the case some tables above the market.
	opinion func(tablesAbove int) string
}

func (s *seeder) person(sex library.Sex, surname string, age int) desk.Life {
	name := pick(s, men...)
	if sex == library.Female {
		name = pick(s, women...)
	}
	return desk.Life{Name: name + " " + surname, Sex: sex, Birth: s.today().AddMonths(-12 * age).AddDays(-s.random.IntN(150))}
}

// applicant is a nonsmoker, who is sent to every reinsurer that covers the product. On two lives it is a man and his wife.
func (s *seeder) applicant(product library.Key, age int, face money.Dollars, code library.Key, impairment string) app.NewCase {
	n := app.NewCase{SendTo: s.source.PanelFor(product)}
	n.Terms = desk.Terms{
		Product:         product,
		Class:           "nonsmoker",
		Face:            face,
		Impairment:      impairment,
		ImpairmentCode:  code,
		OtherCover:      pick[money.Dollars](s, 0, 0, 0, 250, 500, 1000, 2000) * 1000,
		OtherCoverKnown: true,
		Agent:           pick(s, "North", "South", "East", "West", "Harbor") + " Sample Agency",
	}
	surname := pick(s, surnames...)
	sex := library.Male
	if product == survivorship {
		n.SecondLife = new(s.person(library.Female, surname, age-s.random.IntN(6)))
		n.SecondClass = "nonsmoker"
	} else if s.chance(0.4) {
		sex = library.Female
	}
	n.Life = s.person(sex, surname, age)
	return n
}

func (s *seeder) ownRating(n app.NewCase, words string) *pricing.Rating {
	lives := []library.Insured{{Sex: n.Life.Sex, Class: n.Class}}
	if n.SecondLife != nil {
		lives = append(lives, library.Insured{Sex: n.SecondLife.Sex, Class: n.SecondClass})
	}
	rating, err := desk.ReadRating(words, s.source.Library, n.Product, lives...)
	s.check(err)
	return rating
}

func tables(count int) string {
	if count <= 0 {
		return "Std"
	}
	return fmt.Sprintf("T%d", count)
}

func (s *seeder) oneLife(code library.Key, impairment string) app.NewCase {
	product := pick(s, term, term, term, wholeLife, wholeLife, universalLife, universalLife, universalLife)
	face := pick[money.Dollars](s, 500, 750, 1000, 1000, 1500, 2000, 2000, 2500, 3000, 5000, 8000) * 1000
	return s.applicant(product, 36+s.random.IntN(31), face, code, impairment)
}

// impaired is one life on tables, with any flat extra that the impairment draws if that is allowed.
func (s *seeder) impaired(withFlatExtra bool) application {
	impairment := pick(s, impairments...)
	market := impairment.tables + s.random.IntN(3) - 1
	if !withFlatExtra {
		impairment.flatExtra = ""
	}
	n := s.oneLife(impairment.code, impairment.name)
	if s.chance(0.2) {
		n.Class = "smoker"
	}
	return application{n, func(above int) string { return tables(market+above) + impairment.flatExtra }}
}

// nearlyPreferred applied as preferred, and the market doubts that.
func (s *seeder) nearlyPreferred() application {
	n := s.oneLife("other", pick(s, "Treated cholesterol", "Family history of heart disease", "A poor driving record"))
	n.Class = "preferred"
	return application{n, func(above int) string {
		if above < 0 {
			return "Preferred NT"
		}
		return tables(above) + " NT"
	}}
}

// cigarSmoker is a nonsmoker to the keenest reinsurers only.
func (s *seeder) cigarSmoker() application {
	n := s.oneLife(tobacco, "Two cigars a month")
	n.Class = "smoker"
	return application{n, func(above int) string {
		if above < -1 {
			return "Std NT"
		}
		return "Std smoker"
	}}
}

func (s *seeder) couple() application {
	impairment := pick(s, impairments...)
	face := pick[money.Dollars](s, 2, 3, 3, 5, 8) * 1_000_000
	n := s.applicant(survivorship, 55+s.random.IntN(18), face, impairment.code, "He: "+impairment.name)
	wife := pick(s, "Std", "Std", "T2")
	return application{n, func(above int) string { return "M " + tables(impairment.tables+above) + " / F " + wife }}
}

// ordinaryApplication is any of the year's cases, sent to most of those that cover it.
func (s *seeder) ordinaryApplication() application {
	var a application
	switch draw := s.random.Float64(); {
	case draw < 0.09:
		a = s.couple()
	case draw < 0.16:
		a = s.nearlyPreferred()
	case draw < 0.19:
		a = s.cigarSmoker()
	default:
		a = s.impaired(true)
	}
	if a.SecondLife != nil || s.chance(0.92) {
		a.OwnRating = s.ownRating(a.NewCase, a.opinion(0))
	}
	for range s.random.IntN(len(a.SendTo) - 2) {
		dropped := s.random.IntN(len(a.SendTo))
		a.SendTo = slices.Delete(a.SendTo, dropped, dropped+1)
	}
	return a
}
