package grid

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/classname"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// Vocabulary is the names that a scale's headings may use.
type Vocabulary struct {
	Products []Product
	// Classes is those that the treaty has, which no product need have.
	Classes []library.Class
}

// Product is one with its key.
type Product struct {
	Key library.Key
	*library.Product
}

func (v Vocabulary) product(words []string) library.Key {
	for _, p := range v.Products {
		if slices.Equal(words, wordsOf(p.Name)) {
			return p.Key
		}
	}
	return ""
}

func (v Vocabulary) productName(key library.Key) string {
	for _, p := range v.Products {
		if p.Key == key {
			return p.Name
		}
	}
	return string(key)
}

func (v Vocabulary) classes() []library.Class {
	var all []library.Class
	for _, p := range v.Products {
		all = append(all, p.ClassNames()...)
	}
	all = append(all, v.Classes...)
	slices.Sort(all)
	return slices.Compact(all)
}

const tradeClassWords = "standard std preferred pref plus best super non no smoker smoking tobacco nicotine nonsmoker nonsmoking " +
	"nontobacco nonnicotine ns nt sm smk nonsmk tob n s t snt sns st pnt pns pt ppnt"

func (v Vocabulary) classWords() []string {
	text := tradeClassWords
	for _, class := range v.classes() {
		text += " " + string(class)
	}
	for _, p := range v.Products {
		for _, rank := range p.ClassOrder {
			text += " " + strings.Join(rank.Names, " ")
		}
	}
	return foldedWords(text)
}

var plurals = strings.NewReplacer("smokers", "smoker", "+", " plus ")

func foldedWords(text string) []string {
	return strings.Fields(typed.Folded(plurals.Replace(strings.ToLower(text))))
}

func (r *reader) isClassWord(word string) bool {
	parts := foldedWords(word)
	return len(parts) > 0 && !slices.ContainsFunc(parts, func(part string) bool { return !slices.Contains(r.classWords, part) })
}

var (
	saysSmoking = regexp.MustCompile(`smok|tob|nicotine|\b(?:n ?s|n ?t|sm|smk|nonsmk|[sp]n[st]|ppnt|[sp]t)\b`)
	saysTier    = regexp.MustCompile(`\b(?:standard|std|preferred|pref|[sp]n[st]|ppnt|[sp]t)\b`)
)

// classesMeant lists the classes that some headings together can mean, for one product or with none, for all.
func (v Vocabulary) classesMeant(names []string, product library.Key) []library.Class {
	words := foldedWords(strings.Join(names, " "))
	for _, class := range v.classes() {
		if slices.Equal(words, foldedWords(string(class))) {
			return []library.Class{class}
		}
	}
	var found []library.Class
	for _, p := range v.Products {
		if class := meantIn(p.Product, words); class != "" && (product == "" || product == p.Key) {
			found = append(found, class)
		}
	}
	if class := inTradeWords(words, v.Classes); class != "" && found == nil {
		found = append(found, class)
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// meantIn also reads "Preferred NT" as the class preferred, where that leads to the class for nonsmokers.
func meantIn(p *library.Product, words []string) library.Class {
	if class := named(p, words); class != "" {
		return class
	}
	for cut := 1; cut < len(words); cut++ {
		for _, parts := range [][2][]string{{words[:cut], words[cut:]}, {words[cut:], words[:cut]}} {
			class, smoking := named(p, parts[0]), parts[1]
			isLast := class == p.LastClass(class)
			if !isLast && !saysTier.MatchString(strings.Join(smoking, " ")) && named(p, smoking) == p.LastClass(class) {
				return class
			}
		}
	}
	return ""
}

func named(p *library.Product, words []string) library.Class {
	var byName library.Class
	for _, rank := range p.ClassOrder {
		if slices.ContainsFunc(rank.Names, func(name string) bool { return slices.Equal(words, foldedWords(name)) }) {
			byName = rank.Class
		}
	}
	return cmp.Or(byName, inTradeWords(words, p.ClassNames()))
}

// inTradeWords finds no class in "Smoker / Nonsmoker" or "Preferred / Standard", which name two.
func inTradeWords(words []string, classes []library.Class) library.Class {
	text := strings.Join(words, " ")
	if len(saysSmoking.FindAllString(text, 2)) > 1 || len(saysTier.FindAllString(text, 2)) > 1 {
		return ""
	}
	class, _ := classname.Meant(text, classes)
	return class
}
