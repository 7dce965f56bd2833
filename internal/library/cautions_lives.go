package library

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/prose"
)

// A lone letter is not plain, as in "Scale F" or "U.S.", so it counts only within a code such as MNS or F SM.
var (
	saysMale      = regexp.MustCompile(`\b(males?|men|m ?(ns|nt|sm))\b`)
	saysFemale    = regexp.MustCompile(`\b(females?|women|f ?(ns|nt|sm))\b`)
	saysBlend     = regexp.MustCompile(`(?i)unisex|blend|\d\s*%\s*(fe)?male`)
	saysNonsmoker = regexp.MustCompile(`\b((non?|never) ?(smok\w*|tobacco|nicotine)|[mf]?n[st])\b`)
	saysSmoker    = regexp.MustCompile(`\b(smok(ers?|ing)|tobacco|nicotine|[mf]?sm)\b`)
)

// plainLives is the sex and smoking status that a name leaves in no doubt. One that gives both of a pair gives neither.
func plainLives(name string) lives {
	text := family.ReplaceAllString(strings.Join(letters.FindAllString(strings.ToLower(name), -1), " "), "")
	var said lives
	if !saysBlend.MatchString(name) {
		said.sex = onlyOne(Male, saysMale.MatchString(text), Female, saysFemale.MatchString(text))
	}
	smokes := saysSmoker.MatchString(saysNonsmoker.ReplaceAllString(text, ""))
	said.smoking = onlyOne[Class]("nonsmoker", saysNonsmoker.MatchString(text), "smoker", smokes)
	return said
}

func onlyOne[T ~string](first T, isFirst bool, second T, isSecond bool) T {
	switch {
	case isFirst == isSecond:
		return ""
	case isFirst:
		return first
	}
	return second
}

// namesOn has every item, drafts too, as it stands on a date, or else as it last does.
func (c Catalogue) namesOn(date civil.Date) *Library {
	drafts := c.Drafts()
	return c.On(math.MaxInt32, drafts...).With(c.On(date, drafts...).versions...)
}

// smokingOf reads a class's name. A name such as "preferred" goes by the first dearer class that says.
func (p *Product) smokingOf(class Class) Class {
	for range len(p.ClassOrder) + 1 { // a form's chain may loop
		if smoking := plainLives(string(class)).smoking; smoking != "" {
			return smoking
		}
		class = p.NextClass(class)
	}
	return ""
}

func (c *cautions) classTables(p *Product, lib *Library) {
	for _, class := range p.Classes {
		for _, r := range class.references("") {
			insured := lives{sex: class.Sex, smoking: p.smokingOf(class.Class)}
			if p.isUnisexTable(class, r) {
				insured.sex = ""
			}
			c.tableForOthers(string(class.Sex)+" "+class.Class.Words(), insured, lib.Table(r.key))
		}
	}
}

// isUnisexTable says that a unisex product gives both sexes one table on purpose. Deaths still go by each life's own sex.
func (p *Product) isUnisexTable(class ProductClass, r reference) bool {
	if p.UnisexMaleShare == nil || r.field == "mortality" || r.field == "extra_mortality" {
		return false
	}
	isSame := func(other reference) bool { return other.field == r.field && other.key == r.key }
	return slices.ContainsFunc(p.Classes, func(other ProductClass) bool {
		return other.Class == class.Class && other.Sex != class.Sex && slices.ContainsFunc(other.references(""), isSame)
	})
}

func (c *cautions) treatyTables(t *Treaty, lib *Library) {
	for _, row := range t.Rates {
		insured := lives{sex: row.Sex, smoking: lib.smokingUnder(t, row.Class)}
		name := string(row.Sex) + " " + row.Class.Words()
		c.tableForOthers(name, insured, lib.Table(row.Table))
		c.tableForOthers(name, insured, lib.Table(row.ExtraTable))
	}
}

// smokingUnder is a class's status in the first of a treaty's products that tells.
func (l *Library) smokingUnder(t *Treaty, class Class) Class {
	for _, v := range l.Of(KindProduct) {
		product := l.Product(v.Key)
		if smoking := product.smokingOf(class); smoking != "" && t.Covers(v.Key, product) {
			return smoking
		}
	}
	return plainLives(string(class)).smoking
}

func (c *cautions) tableForOthers(class string, insured lives, table *Table) {
	if table == nil {
		return
	}
	named := plainLives(table.Name)
	var others []string
	if !overlap(named.sex, insured.sex) {
		others = append(others, string(named.sex))
	}
	if !overlap(named.smoking, insured.smoking) {
		others = append(others, string(named.smoking))
	}
	if len(others) > 0 {
		c.add("%s lives are given “%s”, whose name says that it is for %s lives. Check that it is the table meant.",
			prose.Words(strings.TrimSpace(class)), table.Name, strings.Join(others, " "))
	}
}
