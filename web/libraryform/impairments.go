package libraryform

import (
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/web/form"
)

func impairments(f *form.Form, list *library.Impairments) {
	g := f.Group("Impairments", "Keep the list short: a forecast learns from the offers on each entry. Other words, with commas "+
		"between them, match free text and imports to an entry. Cases hold the code, so leave it as it is when you rename one.")
	form.Rows(g, "impairment", g.Title, &list.List, func(row *form.Group, impairment *library.Impairment) {
		row.Text("name", "Name", &impairment.Name)
		form.Bind(row, "words", "Other words", &impairment.Words, phrases)
		form.Bind(row, "code", "Code", &impairment.Code, form.Words[library.Key]()).Like("From the name")
	})
	taken := func(code library.Key) bool {
		return slices.ContainsFunc(list.List, func(other library.Impairment) bool { return other.Code == code })
	}
	for i, impairment := range list.List {
		if impairment.Code == "" {
			list.List[i].Code = library.FreeKey(impairment.Name, taken)
		}
	}
}

var phrases = form.Codec[[]string]{
	Write: func(words []string) string { return strings.Join(words, ", ") },
	Read: func(text string) (words []string, err error) {
		for part := range strings.SplitSeq(text, ",") {
			if word := typed.Line(part); word != "" {
				words = append(words, word)
			}
		}
		return words, nil
	},
}
