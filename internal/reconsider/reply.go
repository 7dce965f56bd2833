package reconsider

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/shorthand"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// Answer is the sort of a reinsurer's reply.
type Answer string

// The answers. With either of the last two, the cession goes on as it is.
const (
	Improved  Answer = "improved"
	Unchanged Answer = "unchanged"
	Declined  Answer = "declined"
)

// Reply is what a reinsurer said of one cession.
type Reply struct {
	inforce.CessionKey
	Answer Answer `json:"answer"`
	// Rating and RatePercent are for an improvement. With no percent, the present one stands.
	Rating      *pricing.Rating `json:"rating,omitzero"`
	RatePercent float64         `json:"rate_percent,omitzero"`
	// AgainOn is when the reinsurer said that it would look again, or none.
	AgainOn   civil.Date `json:"again_on,omitzero"`
	EnteredOn civil.Date `json:"entered_on"`
}

// String has no typed text.
func (r Reply) String() string {
	text := "Unchanged"
	switch r.Answer {
	case Declined:
		text = "Declined to change the rating, so its cover goes on as it is"
	case Improved:
		text = "Improved to " + r.Rating.String()
		if r.RatePercent != 0 {
			text += ", at " + money.Plain(r.RatePercent) + "% of the treaty's rates"
		}
	}
	if r.AgainOn != 0 {
		text += ". Will look again from " + r.AgainOn.String()
	}
	return text
}

// ReplyOn is the one that counts for a cession, with its words. It is nil if there is none.
func (r *Reconsideration) ReplyOn(key inforce.CessionKey) (reply *Reply, words string) {
	for i := range slices.Backward(r.Replies) {
		if r.Replies[i].CessionKey != key {
			continue
		}
		if i < len(r.Words) {
			words = r.Words[i]
		}
		return &r.Replies[i], words
	}
	return nil, ""
}

// OnRisk finds a cession that is in force, or gives nil.
func (f *File) OnRisk(key inforce.CessionKey) *inforce.CessionInForce {
	if f.Course == nil {
		return nil
	}
	if cession := f.Course.Cession(key); cession != nil && cession.Until == 0 {
		return cession
	}
	return nil
}

// RecordReply reads a reinsurer's words, and puts them in place of any earlier reply on the cession.
func (f *File) RecordReply(act desk.Act, key inforce.CessionKey, words string) (*Reconsideration, error) {
	reply, _, err := f.ReadReply(act, key, words)
	if err != nil {
		return nil, err
	}
	current := f.Current()
	current.Replies = append(current.Replies, reply)
	current.Words = append(current.Words, words)
	return current, nil
}

var saysUnchanged = regexp.MustCompile(`(?i)^(unchanged|no change|same|same rating|same terms|as before|stands?|n/c)\b[.,;: ]*`)

// ReadReply reads a line of shorthand, and gives the reading in words to be shown back. Its error is a field.Problems.
func (f *File) ReadReply(act desk.Act, key inforce.CessionKey, words string) (reply Reply, shown string, err error) {
	if _, err := f.Workable(); err != nil {
		return reply, "", err
	}
	cession := f.OnRisk(key)
	if cession == nil {
		return reply, "", field.Refuse("reinsurer", "has no such cession in force on this policy")
	}
	var ps field.Problems
	ps.RequiredText("words", words, shorthand.MaxLength)
	if len(ps) > 0 {
		return reply, "", ps
	}
	quote, err := f.quoteOf(act, cession, typed.Line(words))
	if err != nil {
		return reply, "", field.Refuse("words", "%v", err)
	}
	reply = Reply{CessionKey: key, Answer: Unchanged, AgainOn: quote.ComesBackOn(f.Today), EnteredOn: f.Today}
	if question := f.questionOn(quote, cession); question != "" {
		return reply, "", field.Refuse("words", "%s", question)
	}
	rating := quote.RatingAndClass()
	lowersRates := quote.RatePercent != 0 && quote.RatePercent < cmp.Or(cession.RatePercent, 100)
	switch {
	case quote.Kind == desk.Decline:
		reply.Answer = Declined
	case quote.Kind == desk.Offer && (lowersRates || f.isWorse(cession.Rating, rating, f.Course.Year)):
		reply.Answer = Improved
		reply.Rating = &rating
		reply.RatePercent = quote.RatePercent
	}
	return reply, f.shownBack(reply, cession), nil
}

// quoteOf takes "unchanged" for the present rating, so that the rest of the line may still give a date.
func (f *File) quoteOf(act desk.Act, cession *inforce.CessionInForce, words string) (desk.Quote, error) {
	lib := f.Record.Library()
	rest := saysUnchanged.ReplaceAllString(words, "")
	if rest == words {
		return desk.ReadAfterIssue(act, lib, f.Record.Terms.Risk, cession.Reinsurer, cession.Rating, words)
	}
	text := strings.TrimSuffix(shorthand.Write(cession.Rating.WithoutClasses().Unrated())+", "+rest, ", ")
	quote, err := desk.ReadAfterIssue(act, lib, f.Record.Terms.Risk, cession.Reinsurer, cession.Rating, text)
	if err != nil || !quote.Rating.WithoutClasses().Equal(cession.Rating.WithoutClasses().Unrated()) || namesClass(rest) {
		return quote, shorthand.Question("That says unchanged, and then more that is not a date. " +
			"If anything changes, give the new rating in full.")
	}
	return quote.WithRating(cession.Rating), nil
}

func namesClass(words string) bool {
	reading, err := shorthand.Read(words, shorthand.Vocabulary{})
	return err == nil && reading.Kind == desk.Offer
}

// questionOn says what keeps a reply from being recorded, or is empty.
func (f *File) questionOn(quote desk.Quote, cession *inforce.CessionInForce) string {
	rating := quote.RatingAndClass()
	switch {
	case quote.Kind == desk.Decline || quote.Kind == desk.Postponement:
		return ""
	case quote.Kind != desk.Offer || quote.Conditional:
		return "That is not a final answer. Record the reply once it gives a rating, or says unchanged or declined."
	case quote.Capacity != nil || len(quote.Exclusions) > 0:
		return "A reconsideration changes only the rating, and not the amount or the exclusions. Leave those out."
	case len(rating.Problems()) > 0:
		return "The rating is unsound: " + rating.Problems()[0].String() + "."
	case quote.RatePercent != 0 && quote.RatePercent < minRatePercent:
		return fmt.Sprintf("A percent of the treaty's rates must be at least %d.", minRatePercent)
	case quote.RatePercent > cmp.Or(cession.RatePercent, 100):
		return "That is a higher percent of the treaty's rates than the cession has. A reinsurer cannot raise its terms after issue."
	case f.isWorse(rating, cession.Rating, f.Course.Year):
		return fmt.Sprintf("That reads as %s, which is worse than the present %s. A reinsurer cannot raise its rating after issue, "+
			"so record it as unchanged or declined.", rating, cession.Rating)
	}
	return f.spentFlatExtra(rating, cession.Rating)
}

const minRatePercent = 10

// spentFlatExtra questions a new flat extra whose years have passed, since they were most likely meant to run from now.
func (f *File) spentFlatExtra(rating, present pricing.Rating) string {
	for index := range rating.LifeCount() {
		for _, flat := range rating.Life(index).FlatExtras {
			if !flat.RunsIn(f.Course.Year) && !slices.Contains(present.Life(index).FlatExtras, flat) {
				return fmt.Sprintf("The years of a flat extra count from issue, and the policy is in year %d, so %s has ended. "+
					"Give the policy year in which it ends, or leave it out.", f.Course.Year, flat)
			}
		}
	}
	return ""
}

func (f *File) shownBack(reply Reply, cession *inforce.CessionInForce) string {
	shown := reply.String() + ". The present rating is " + cession.Rating.String() + "."
	if reply.Rating == nil {
		return shown
	}
	for index := range reply.Rating.LifeCount() {
		life := reply.Rating.Life(index)
		if life.Flat(f.Course.Year) == 0 && cession.Rating.Life(index).Flat(f.Course.Year) > 0 {
			shown += " Its flat extra is taken off."
		}
		for _, flat := range life.FlatExtras {
			if flat.Years != 0 {
				shown += fmt.Sprintf(" The years of %s count from issue, so it stops on %s.", flat, f.Record.Terms.Anniversary(flat.Years))
			}
		}
	}
	return shown
}

// isWorse says whether a rating is above another in any way from a policy year on: by a percent, a flat extra or a dearer class.
func (f *File) isWorse(rating, than pricing.Rating, fromYear int) bool {
	for index := range rating.LifeCount() {
		life := rating.Life(index)
		other := than.Life(index)
		if life.Rank() > other.Rank() {
			return true
		}
		if life.Uninsurable || other.Uninsurable {
			continue
		}
		for year := fromYear; year <= pricing.MaxYears; year++ {
			if life.Flat(year) > other.Flat(year) {
				return true
			}
		}
		inClass := other
		inClass.Class = life.Class
		if life.Class != other.Class && f.standardPremium(than.WithLife(index, inClass)) > f.standardPremium(than) {
			return true
		}
	}
	return false
}

// standardPremium orders classes, since the product's chains do not say which of a smoker's and a nonsmoker's is dearer.
func (f *File) standardPremium(rating pricing.Rating) float64 {
	values, err := f.Record.Library().ValuesTo(1, f.Record.Terms.Risk, rating.Unrated())
	if err != nil {
		return 0
	}
	return values[0].Paid()
}

// Request is the letter that asks the reinsurer of one cession to look again. It has nothing of any other, nor the customer's rating.
func (f *File) Request(cession *inforce.CessionInForce, company string) string {
	current := f.Current()
	asks := "The insured has asked us to reconsider the rating."
	if current.Cause == DiaryDate {
		asks = "The time has come to reconsider the rating."
	}
	parts := []string{
		fmt.Sprintf("To: %s\nFrom: %s\nRe: Request to reconsider a rating", f.Record.NameOf(cession.Reinsurer), company),
		strings.Join(f.Record.LetterSubject(f.Course, *cession), "\n"),
		asks,
		current.Grounds,
		"Please tell us the rating and class that you would now give, or that yours is unchanged.",
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "\n\n") + "\n"
}

// Awaited counts the cessions in force that have no reply on the open reconsideration.
func (f *File) Awaited() int {
	awaited := 0
	for _, cession := range f.Course.Covering() {
		if reply, _ := f.Current().ReplyOn(cession.CessionKey); reply == nil {
			awaited++
		}
	}
	return awaited
}
