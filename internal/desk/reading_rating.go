package desk

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/shorthand"
)

// ReadRating reads an own, actual or issue rating as a person types it, and gives nil for a decline. Each life comes in the class
// that it has unless the rating names another: the one applied for, or for an actual rating that of InOwnClasses. With no lives,
// there is one. A life's class is left empty where the words name none and need none.
func ReadRating(text string, lib *library.Library, product library.Key, lives ...library.Insured) (*pricing.Rating, error) {
	if len(lives) == 0 {
		lives = []library.Insured{{}}
	}
	reader := productClassReader(lib, product)
	return reader.readRating(text, reader.vocabulary(lives), lives)
}

// ReadAcceptedRating is ReadRating for a reinsurer's, which may use its treaty's letters and classes.
func ReadAcceptedRating(text string, lib *library.Library, reinsurer library.Key, risk library.Risk) (*pricing.Rating, error) {
	c := &Case{Terms: Terms{Product: risk.Product}}
	reader := c.classReader(lib, reinsurer)
	vocabulary := reader.vocabulary(risk.Lives())
	if treaty := lib.Treaty(reinsurer, risk.Product); treaty != nil {
		vocabulary.Letters = lettersOf(treaty)
	}
	return reader.readRating(text, vocabulary, risk.Lives())
}

func (r classReader) readRating(text string, vocabulary shorthand.Vocabulary, lives []library.Insured) (*pricing.Rating, error) {
	reading, err := shorthand.ReadRatingAndClass(text, vocabulary)
	if err != nil || reading.Rating == nil {
		return nil, err
	}
	rating := *reading.Rating
	for index, words := range reading.Classes {
		life := rating.Life(index)
		isBareTable := !words.SaysClass() && life.Percent != pricing.StandardPercent
		if life.Uninsurable || isBareTable || !words.SaysClass() && lives[index].Class == "" {
			continue
		}
		class, err := r.classOf(words, life.Percent, lives[index].Class)
		if err != nil {
			return nil, err
		}
		if words.SaysClass() || class != lives[index].Class {
			life.Class = class
		}
		rating = rating.WithLife(index, life)
	}
	return &rating, nil
}

// WriteRating gives the text that ReadRating reads as the same rating on the same lives. It is empty for a decline.
func WriteRating(rating *pricing.Rating, lib *library.Library, product library.Key, lives ...library.Insured) string {
	if rating == nil {
		return ""
	}
	reader := productClassReader(lib, product)
	return shorthand.Write(rating.EachLife(func(index int, life pricing.Rating) pricing.Rating {
		if life.Class == "" && life.Percent == pricing.StandardPercent && index < len(lives) {
			// The bare word Standard would take a preferred life out of its class.
			own := lives[index].Class
			if standard, _ := reader.classOf(shorthand.ClassWords{Tier: "standard"}, life.Percent, own); standard != own {
				life.Class = own
			}
		}
		life.Class = reader.spelledOut(reader.product.ClassAt(life.Class, life.Percent))
		return life
	}))
}

// InOwnClasses is a copy of the lives, each in the class of the own rating where that names one.
func InOwnClasses(own *pricing.Rating, lives []library.Insured) []library.Insured {
	lives = slices.Clone(lives)
	for index := range lives {
		if own != nil && index < own.LifeCount() {
			lives[index].Class = cmp.Or(own.Life(index).Class, lives[index].Class)
		}
	}
	return lives
}

func productClassReader(lib *library.Library, key library.Key) classReader {
	product := productOf(lib, key)
	return newClassReader(product, product.ClassNames())
}
