package desk

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
)

// WhyDoubted says what has put a reinsurer's latest reply in doubt.
func (c *Case) WhyDoubted(act Act, lib *library.Library, s *Submission) string {
	now, question := c.Reread(act, lib, s)
	amended := c.awaitsCheckSinceAmended(s.Standing())
	asRecorded := c.readsAsRecorded(act, lib, s)
	recorded := s.Latest().Quote
	switch {
	case !asRecorded && c.readsAsRecordedOnOtherSexes(act, lib, s):
		return "This reply names the lives by sex, and the sex of a life has been changed since it was entered."
	case asRecorded && question == nil && now.Kind == Offer && !c.sameClasses(lib, now.Quote, recorded):
		classOf := func(q Quote) string { return strings.ToLower(ClassWords(c.inClasses(lib, q).RatingAndClass())) }
		return fmt.Sprintf("This offer took its class from the case, whose class applied for, own rating or product has changed since. "+
			"The reinsurer is still paid as %s. If its offer is as %s, take the new reading.", classOf(recorded), classOf(now.Quote))
	case amended && question != nil:
		return "The case has changed since this reply was entered, and its words now raise a question."
	}
	return "This reply was entered before the desk learned to read more of what underwriters write."
}

// readsAsRecorded says whether an offer's words still give each life the rating on record, if it stays in its chain of classes.
func (c *Case) readsAsRecorded(act Act, lib *library.Library, s *Submission) bool {
	recorded := s.Latest().Quote
	now, err := c.reread(act, lib, s, false)
	return err == nil && now.Kind == Offer && now.sameTables(recorded) && c.sameClasses(lib, now.Quote, recorded)
}

func (c *Case) readsAsRecordedOnOtherSexes(act Act, lib *library.Library, s *Submission) bool {
	couples := [][]library.Sex{{library.Male, library.Female}, {library.Female, library.Male}}
	return c.SecondLife != nil && slices.ContainsFunc(couples, func(sexes []library.Sex) bool {
		return c.withSexes(sexes).readsAsRecorded(act, lib, s)
	})
}
