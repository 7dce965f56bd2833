package desk

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/classname"
)

// An empty class means two things. In a recorded quote it is the class applied for, and in one on its way in it is no class named.
// A quote that is read or recorded leaves a class empty only where the two agree.

// RatingAndClass is the rating with the first life's class in it, as the second's is.
func (q Quote) RatingAndClass() pricing.Rating {
	rating := q.Rating
	rating.Class = cmp.Or(q.Class, rating.Class)
	return rating
}

// WithRating puts each life's class where a quote keeps it.
func (q Quote) WithRating(rating pricing.Rating) Quote {
	q.Class = rating.Class
	q.Rating = rating
	q.Rating.Class = ""
	return q
}

// classOfLife is empty for a life that the quote does not rate.
func (q Quote) classOfLife(index int) library.Class {
	if index >= q.Rating.LifeCount() {
		return ""
	}
	return q.RatingAndClass().Life(index).Class
}

func (q Quote) withClassOfLife(index int, class library.Class) Quote {
	life := q.RatingAndClass().Life(index)
	life.Class = class
	return q.WithRating(q.RatingAndClass().WithLife(index, life))
}

// UnnamedClasses has for each life the class of an offer that names none: the last in the chain of the own rating.
func (c *Case) UnnamedClasses(lib *library.Library) []library.Class {
	var classes []library.Class
	for _, life := range InOwnClasses(c.OwnRating, c.Risk().Lives()) {
		classes = append(classes, productOf(lib, c.Product).LastClass(life.Class))
	}
	return classes
}

// inClasses names the class of each insurable life in a recorded offer.
func (c *Case) inClasses(lib *library.Library, recorded Quote) Quote {
	if recorded.Kind != Offer {
		return recorded
	}
	return recorded.WithRating(productOf(lib, c.Product).InClasses(recorded.RatingAndClass(), c.Risk()))
}

// tidied leaves out the terms that go without saying: the treaty's rates in full, and a class that is both applied for and unnamed.
func (c *Case) tidied(lib *library.Library, q Quote) Quote {
	if q.RatePercent == 100 {
		q.RatePercent = 0
	}
	unnamed := c.UnnamedClasses(lib)
	for index, applied := range c.Risk().Lives() {
		if class := q.classOfLife(index); class == applied.Class && class == unnamed[index] && index < q.Rating.LifeCount() {
			q = q.withClassOfLife(index, "")
		}
	}
	return q
}

var classFields = []string{"class", "second_class"}

// settled gives an incoming quote the classes that it is recorded in, whichever way it came.
func (c *Case) settled(lib *library.Library, s *Submission, q Quote) (Quote, field.Problems) {
	if q.Kind != Offer {
		return c.tidied(lib, q), nil
	}
	if ps := q.fitProblems(len(c.Lives())); len(ps) > 0 {
		return q, ps
	}
	var ps field.Problems
	product := productOf(lib, c.Product)
	classes := c.ClassesWith(lib, s.Reinsurer)
	last := lastOffer(s.Standing()).Quote
	for index, unnamed := range c.UnnamedClasses(lib) {
		life := q.RatingAndClass().Life(index)
		class := cmp.Or(life.Class, unnamed)
		switch {
		case life.Uninsurable:
			class = ""
		case !slices.Contains(classes, class) && class != last.classOfLife(index):
			ps.Add(classFields[index], "is %.90q, which neither the product nor the treaty has. They have %s",
				class, classname.List(classes))
		case life.Percent != 0 && product.ClassAt(class, life.Percent) != class:
			ps.Add(classFields[index], "is %s, which takes no tables. A table rating is on %s",
				class.Words(), product.LastClass(class).Words())
		}
		q = q.withClassOfLife(index, class)
	}
	// The same rating is kept as it was written, so that it is not taken for a change.
	if latest := s.Latest(); latest != nil && c.inClasses(lib, latest.Quote).RatingAndClass().Equal(q.RatingAndClass()) {
		return c.tidied(lib, q).WithRating(latest.RatingAndClass()), ps
	}
	return c.tidied(lib, q), ps
}

func (q Quote) fitProblems(lives int) field.Problems {
	var ps field.Problems
	switch {
	case q.Rating.LifeCount() < lives:
		ps.Add("rating", "is for one life, but the case has two. Give a rating for each")
	case q.Rating.LifeCount() > lives:
		ps.Add("rating", "is for two lives, but the case has one")
	case q.Rating.Uninsurable && q.Rating.Second != nil && q.Rating.Second.Uninsurable:
		ps.Add("rating", "is uninsurable for both lives. If the reinsurer will take neither, record a decline")
	case q.Class != "" && q.Rating.Class != "" && q.Class != q.Rating.Class:
		ps.Add("class", "is %.90q, but the rating says %.90q. Give one or the other", q.Class, q.Rating.Class)
	}
	return ps
}
