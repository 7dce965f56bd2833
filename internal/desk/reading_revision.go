package desk

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/shorthand"
	"github.com/facdesk/facdesk/internal/read/typed"
)

var saysExtended = regexp.MustCompile(`(?i)^ext(ended|ension)?\b`)

// ReadIncoming is ReadReply for words that may come late. One that is only filed takes nothing from later replies, and a
// correction takes nothing from the slip that it corrects.
func (c *Case) ReadIncoming(act Act, lib *library.Library, in Incoming, receivedOn civil.Date) (Reply, string, error) {
	read, err := c.readIncoming(act, lib, in, receivedOn)
	if err != nil {
		return Reply{}, "", err
	}
	return read.Reply, c.shownBack(read), nil
}

func (c *Case) readIncoming(act Act, lib *library.Library, in Incoming, receivedOn civil.Date) (readReply, error) {
	if in.Alternative != "" && saysExtended.MatchString(in.Words) {
		return readReply{}, askf("Which terms are extended? Give them in full, with the new date.")
	}
	var before []Reply
	if s := c.Submission(in.Reinsurer); s != nil && in.Late != ForTheRecord {
		before = s.readAgainst(in.Alternative)
	}
	if last := len(before) - 1; in.Late == Correction && last >= 0 && before[last].Words != in.Words {
		before = before[:last]
	}
	chains := c.chainsAfter(lib, in.Reinsurer, before, c.awaitsCheckSinceAmended(before))
	return c.readAfter(act, lib, background{before, chains, c.vocabulary(lib, in.Reinsurer)}, in, receivedOn)
}

// chainsAfter gives for each life a class in the chain that a reinsurer's next offer is in, unless it names another: that of its
// last offer, or with none the own rating's. With followsOwn, a chain that no reply's words gave is the own rating's too.
func (c *Case) chainsAfter(lib *library.Library, reinsurer library.Key, replies []Reply, followsOwn bool) []library.Class {
	chains := c.UnnamedClasses(lib)
	last := c.inClasses(lib, lastOffer(replies).Quote)
	for index := range chains {
		if !followsOwn || c.wordsGiveChain(lib, reinsurer, replies, index) {
			chains[index] = cmp.Or(last.classOfLife(index), chains[index])
		}
	}
	return chains
}

// wordsGiveChain says whether any offer's words say which chain of classes a life is in, as NT does.
func (c *Case) wordsGiveChain(lib *library.Library, reinsurer library.Key, replies []Reply, life int) bool {
	vocabulary := c.vocabulary(lib, reinsurer)
	return slices.ContainsFunc(replies, func(reply Reply) bool {
		reading, err := shorthand.Read(reply.Words, vocabulary)
		return err == nil && life < len(reading.Classes) && reading.Classes[life].SaysChain()
	})
}

// awaitsCheckSinceAmended is true while the last offer may be in doubt because the case was amended. Reconfirming carries a doubt on.
func (c *Case) awaitsCheckSinceAmended(replies []Reply) bool {
	doubtedBefore := func(r Reply) bool { return r.Doubted() && r.Revision <= c.TermsRevision }
	return lastOffer(replies).Doubted() && slices.ContainsFunc(replies, doubtedBefore)
}

// lastOffer is the zero Reply when there is none.
func lastOffer(replies []Reply) *Reply {
	for i, reply := range slices.Backward(replies) {
		if reply.Kind == Offer {
			return &replies[i]
		}
	}
	return &Reply{}
}

// remarkedOn finds an exclusion that a revision's remarks speak of, as they would to lift it.
func remarkedOn(exclusions, notes []string) string {
	remarks := strings.Fields(typed.Folded(strings.Join(notes, " ")))
	general := slices.ContainsFunc(remarks, func(word string) bool { return strings.HasPrefix(word, "exclu") })
	for _, exclusion := range exclusions {
		for word := range strings.FieldsSeq(typed.Folded(exclusion)) {
			if general || !slices.Contains(linkingWords, word) && slices.Contains(remarks, word) {
				return exclusion
			}
		}
	}
	return ""
}

var linkingWords = []string{"a", "an", "and", "for", "in", "no", "not", "of", "on", "only", "or", "the", "to", "with"}

// carryOver takes from the last offer what a revision does not mention, so that a limit is never lost unseen. The reading shows it.
func (r *Reply) carryOver(last *Reply, extension bool) {
	r.Capacity = cmp.Or(r.Capacity, last.Capacity)
	r.RatePercent = cmp.Or(r.RatePercent, last.RatePercent)
	for _, exclusion := range last.Exclusions {
		if !slices.Contains(foldedItems(r.Exclusions), typed.Folded(exclusion)) {
			r.Exclusions = append(r.Exclusions, exclusion)
		}
	}
	if r.reconsideration() == "" {
		r.ReconsiderMonths = last.ReconsiderMonths
		r.ReconsiderOn = last.ReconsiderOn
	}
	if extension && last.Conditional && !r.Conditional {
		r.Conditional = true
		r.Conditions = last.Conditions
	}
}
