package study

import (
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/facdesk/facdesk/examples"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/read/ratetable"
)

// Source is the library that a study runs on.
type Source struct {
	*library.Library
	Reinsurers []library.Reinsurer
	// Block is set for a study of the desk's own policies.
	Block Block
}

// SourceOn is the company's approved library on a date.
func SourceOn(all *library.AllVersions, date civil.Date) *Source {
	return &Source{Library: all.On(date), Reinsurers: all.Reinsurers}
}

// SourceFrom is a library file as it would stand on a date, with nothing stored.
func SourceFrom(contents *libraryfile.Contents, date civil.Date) *Source {
	all := &library.AllVersions{Reinsurers: contents.Reinsurers}
	for _, entry := range contents.Entries {
		all.Catalogue = append(all.Catalogue, &library.Version{
			Ref:       library.Ref{Kind: entry.Item.Kind(), Key: entry.Key, Number: 1, Name: all.NameOf(entry)},
			Effective: entry.Effective, Status: library.Approved, Item: entry.Item,
		})
	}
	return SourceOn(all, date)
}

var paperSource = sync.OnceValues(func() (*Source, error) {
	contents, err := libraryfile.Read(examples.Files, "reynolds-1994.toml")
	if err != nil {
		return nil, fmt.Errorf("reading the library of the 1994 example: %w", err)
	}
	return SourceFrom(contents, civil.On(1994, time.March, 1)), nil
})

// SourceFor is the 1994 example's library for a study of that, and otherwise the company's.
func SourceFor(inputs Inputs, company *Source) (*Source, error) {
	if inputs.OnPaper() {
		return paperSource()
	}
	return company, nil
}

// Panel lists the reinsurers whose treaties are open.
func (s *Source) Panel() []library.Reinsurer {
	return slices.DeleteFunc(slices.Clone(s.Reinsurers), func(r library.Reinsurer) bool { return !s.TakesCases(r.Key, "") })
}

// PanelFor lists the reinsurers that cover a product.
func (s *Source) PanelFor(product library.Key) []library.Key {
	var keys []library.Key
	for _, reinsurer := range s.Reinsurers {
		if s.TakesCases(reinsurer.Key, product) {
			keys = append(keys, reinsurer.Key)
		}
	}
	return keys
}

// MortalityTables lists the tables of probabilities of death.
func (s *Source) MortalityTables() []*library.Version {
	return slices.DeleteFunc(s.Of(library.KindTable), func(v *library.Version) bool {
		return s.Table(v.Key).Content != ratetable.Mortality
	})
}

func (s *Source) nameOf(reinsurer library.Key) string {
	return library.FindReinsurer(s.Reinsurers, reinsurer).Name
}
