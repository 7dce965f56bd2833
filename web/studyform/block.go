package studyform

import (
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/web/form"
)

func projection(f *form.Form, source *study.Source, in *study.Projection) {
	g := f.Group("", "")
	whole(g, "years", "Calendar years", &in.Years).Help("The first runs from tomorrow.")
	anyProduct(g, source, &in.Product)
}

func experience(f *form.Form, source *study.Source, in *study.Experience) {
	g := f.Group("", "")
	g.Date("start", "First day", &in.Start).Help("Leave it empty to follow each policy from when it came to the desk.")
	g.Date("end", "Last day", &in.End).Required().Help("Deaths are reported late, so a day some months ago gives a fairer count.")
	anyProduct(g, source, &in.Product)
}

// anyProduct offers those that have closed too, since their policies go on.
func anyProduct(g *form.Group, source *study.Source, key *library.Key) {
	form.Pick(g, "product", "Product", key, versions(source.Of(library.KindProduct), form.None("All products"))...)
}
