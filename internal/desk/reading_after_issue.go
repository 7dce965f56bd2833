package desk

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/shorthand"
)

// ReadAfterIssue reads what a reinsurer says of a policy in force, in its treaty's letters. An offer names its classes, and each life
// stays in the chain of its present rating unless the words give another. The percent of the treaty's rates is 0 unless they give one.
func ReadAfterIssue(
	act Act, lib *library.Library, risk library.Risk, reinsurer library.Key, present pricing.Rating, words string,
) (Quote, error) {
	// An imported policy has no case, so one stands in with all that reading needs.
	c := &Case{Life: Life{Sex: risk.Sex}, Terms: Terms{Product: risk.Product, Class: risk.Class, OwnRating: &present}}
	if risk.Second != nil {
		c.SecondLife = &Life{Sex: risk.Second.Sex}
		c.SecondClass = risk.Second.Class
	}
	known := background{chains: c.UnnamedClasses(lib), vocabulary: c.vocabulary(lib, reinsurer)}
	reading, err := shorthand.Read(words, known.vocabulary)
	if err != nil {
		return Quote{}, err
	}
	read, err := c.readAfter(act, lib, known, Incoming{Reinsurer: reinsurer, Reply: Reply{Words: words}}, act.Today())
	if err != nil {
		return Quote{}, err
	}
	quote := c.inClasses(lib, read.Quote)
	quote.RatePercent = reading.RatePercent
	return quote, nil
}

// ComesBackOn is the day to which a reply that came in on some day postpones or from which it will reconsider, or none.
func (q Quote) ComesBackOn(receivedOn civil.Date) civil.Date {
	return max(diaryDay(receivedOn, q.PostponeMonths, q.PostponeUntil), diaryDay(receivedOn, q.ReconsiderMonths, q.ReconsiderOn))
}
