package demo

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/read/shorthand"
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
	// Each impairment has the tables that it usually draws.
	impairments = []struct {
		name      string
		tables    int
		flatExtra string
	}{
		{"Type 2 diabetes, A1c 7.8", 3, ""},
		{"Coronary stent, four years ago", 5, ""},
		{"Build, BMI 41", 3, ""},
		{"Sleep apnea, untreated", 2, ""},
		{"Atrial fibrillation", 4, ""},
		{"Crohn's disease", 4, ""},
		{"Bypass graft and diabetes", 8, ""},
		{"Multiple sclerosis, stable", 6, ""},
		{"Breast or prostate cancer, treated", 2, " + $5/M x 3"},
		{"Private aviation and hypertension", 2, " + $2.50/M perm"},
	}
	allReinsurers = []library.Key{"alder", "birch", "cedar", "elm", "hazel"}
	// leanings is how many tables each reinsurer tends to offer above the market.
	leanings = map[library.Key]int{"alder": 0, "birch": 0, "cedar": -2, "elm": 1, "hazel": -1}
)

func (s *seeder) application() (n app.NewCase, tables int, flat string) {
	impairment := pick(s, impairments...)
	tables = impairment.tables + s.random.IntN(3) - 1
	flat = impairment.flatExtra
	n.Life = desk.Life{Name: pick(s, men...), Sex: library.Male, Birth: s.today().AddDays(-365*36 - s.random.IntN(365*31))}
	if s.chance(0.4) {
		n.Life.Name = pick(s, women...)
		n.Life.Sex = library.Female
	}
	n.Life.Name += " " + pick(s, surnames...)
	n.Terms = desk.Terms{
		Product:    pick[library.Key](s, "whole-life", "term-20"),
		Class:      pick[library.Class](s, "nonsmoker", "nonsmoker", "nonsmoker", "smoker"),
		Face:       pick[money.Dollars](s, 500, 750, 1000, 1000, 1500, 2000, 2000, 2500, 3000, 5000, 8000) * 1000,
		Impairment: impairment.name,
		Agent:      pick(s, "North", "South", "East", "West", "Harbor") + " Sample Agency",
	}
	if s.chance(0.92) {
		var err error
		n.OwnRating, err = shorthand.ReadRating(fmt.Sprintf("T%d%s", tables, flat))
		s.check(err)
	}
	n.SendTo = slices.Clone(allReinsurers)
	for range s.random.IntN(3) {
		dropped := s.random.IntN(len(n.SendTo))
		n.SendTo = slices.Delete(n.SendTo, dropped, dropped+1)
	}
	return n, tables, flat
}
