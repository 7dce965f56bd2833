package inbox

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/letter"
	"github.com/facdesk/facdesk/internal/read/mailfile"
	"github.com/facdesk/facdesk/internal/read/shorthand"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// Choice is what a person has said about an item. Each zero field is left to the desk.
type Choice struct {
	Case      desk.Ref
	Reinsurer library.Key
	// Words is the shorthand as corrected.
	Words       *string
	ReceivedAt  time.Time
	Late        desk.LateEntry
	Reconfirms  bool
	Alternative desk.AlternativeEntry
}

// Review is an item, with all that confirming it would do.
type Review struct {
	*Item
	Letter letter.Letter
	Match  CaseMatch
	// Case is as it stands before the reply. It and Submission are nil until they are known.
	Case       *desk.Case
	Submission *desk.Submission
	// Question is what must be settled before any terms can be read, or is empty.
	Question string
	Cautions []string
	// Incoming is the reply, and Shown its reading. Problems say why it cannot be recorded.
	Incoming desk.Incoming
	Shown    string
	Problems field.Problems
	// Repeats says that the reply is on record already.
	Repeats bool
	// Version is the one that the reply would be, or that it repeats.
	Version int
	// Before and After are the recommendation without the reply and with it.
	Before, After string
	// undated says that neither the message nor a person gave the time of receipt.
	undated  bool
	readings *Readings
}

// NewReview reads an item before its case is known, which is enough for its clues.
func NewReview(item *Item, readings *Readings) *Review {
	review := &Review{Item: item, readings: readings}
	if item.Fault == "" {
		review.Letter = readings.read(item, shorthand.Vocabulary{})
	}
	return review
}

// Need says what the letter itself leaves for a person to do, or is empty.
func (r *Review) Need() string {
	switch {
	case r.Fault != "":
		return "The file could not be read: " + r.Fault + ". Download it and type its terms, or ask for it again."
	case r.Letter.Doubt != nil:
		return r.Letter.Doubt.Question
	}
	return ""
}

// Ready says whether there is a reply to confirm.
func (r *Review) Ready() bool { return r.Status == Waiting && r.Shown != "" && len(r.Problems) == 0 }

// OtherCases lists those that the letter is also about, and is not yet on file with.
func (r *Review) OtherCases() []desk.Ref {
	return slices.DeleteFunc(slices.Clone(r.Match.Pending), func(ref desk.Ref) bool { return r.Case != nil && ref == r.Case.Ref })
}

// Fingerprint changes with anything that a person saw before confirming.
func (r *Review) Fingerprint() string {
	if !r.Ready() {
		return ""
	}
	in := r.Incoming
	return checksum.SHA256(fmt.Appendf(nil, "%d %s %d %s %q %q %d %q %t %q %q %q", r.ID, r.Case.Ref, r.Case.Revision, in.Reinsurer,
		in.Words, r.Shown, in.ReceivedAt.UnixMicro(), in.Late, in.Reconfirms, in.Alternative, r.Cautions, r.After))
}

// FindReinsurer settles whose reply it is, or leaves a Question. The case may still be unknown.
func (r *Review) FindReinsurer(act desk.Act, reinsurers []library.Reinsurer, chosen library.Key) {
	known := SendersOf(r.Message.From, reinsurers)
	if chosen == "" && len(known) == 1 {
		chosen = known[0].Key
	}
	r.caution(senderCaution(r.Message.From, known, chosen))
	r.cautionOnWhatIsNotRead()
	if r.Case == nil {
		return
	}
	r.cautionOnCase(act)
	reinsurer := library.FindReinsurer(reinsurers, chosen)
	switch {
	case r.Case.Erased():
		r.Question = fmt.Sprintf("The life on %s has been erased. Have a manager erase this item, or choose another case.", r.Case.Ref)
	case !r.Case.State.In(desk.TakesReplies...):
		r.Question = fmt.Sprintf("%s takes no replies in its present state, %s. File this with the case, or reopen the case.",
			r.Case.Ref, r.Case.State.Title())
	case len(r.Case.Submissions) == 0:
		r.Question = fmt.Sprintf("%s has not been sent to any reinsurer. Record it as sent, and then come back.", r.Case.Ref)
	case reinsurer == nil:
		r.Question = "Which reinsurer is it from?"
	case r.Case.Submission(chosen) == nil:
		r.Question = fmt.Sprintf("%s has not been sent to %s. Record it as sent, or choose another reinsurer.", r.Case.Ref, reinsurer.Name)
	default:
		r.Submission = r.Case.Submission(chosen)
	}
}

func (r *Review) caution(text string) {
	if text != "" {
		r.Cautions = append(r.Cautions, text)
	}
}

func (r *Review) cautionOnWhatIsNotRead() {
	if r.Message.Note != "" {
		r.caution("Whoever forwarded it added words that are not in the reading: “" + shortened(typed.Line(r.Message.Note)) + "”")
	}
	if names := r.UnreadAttachments(); len(names) > 0 {
		r.caution("The reading leaves out " + prose.Join(names) + ", which could not be read. Download the original, and check it.")
	}
}

func shortened(text string) string {
	if opening := fmt.Sprintf("%.300s", text); opening != text {
		return opening + "…"
	}
	return text
}

func (r *Review) cautionOnCase(act desk.Act) {
	conflict := Conflict(act.Calendar(), r.Item, r.Letter.Clues, r.Case)
	if conflict == "" && len(r.Match.Pending) > 0 && !isCited(r.Letter.Clues, r.Case) {
		conflict = fmt.Sprintf("It gives the application number of %s, not of %s.", r.Match.Pending[0], r.Case.Ref)
	}
	r.caution(conflict)
}

// Try reads the reply, and records it on a copy of the case that is never stored. The Submission must be known.
func (r *Review) Try(act desk.Act, lib *library.Library, trial *desk.Case, choice Choice) error {
	reinsurer := r.Submission.Reinsurer
	if r.Fault == "" {
		r.Letter = r.readings.read(r.Item, trial.LetterVocabulary(lib, reinsurer))
		r.askAboutFace()
	}
	r.Incoming = desk.Incoming{Reinsurer: reinsurer, Late: choice.Late, Reconfirms: choice.Reconfirms, Alternative: choice.Alternative}
	r.Incoming.ReceivedAt = choice.ReceivedAt
	if choice.ReceivedAt.IsZero() {
		r.Incoming.ReceivedAt = r.timeOfReceipt(act)
		r.undated = !r.Incoming.ReceivedAt.Equal(r.Message.Sent)
	}
	struck := r.wasStruck(trial.Ref, reinsurer)
	if struck {
		r.caution("The reply that was recorded from it here has been struck out. " +
			"Choose another case or reinsurer, type the right terms, or set it aside.")
	}
	if choice.Words != nil {
		r.Incoming.Words = *choice.Words
	} else if r.Letter.Doubt == nil && !struck { // neither a doubtful reading nor a rejected one may be one key from the record
		r.Incoming.Words = r.Letter.Shorthand
	}
	if r.Incoming.Words == "" {
		return nil
	}
	merged, question := trial.MergeReply(act, lib, r.Incoming, desk.FromWords)
	if question != nil {
		r.Problems.Add("words", "%v", question)
	} else {
		r.Incoming.Reply = merged.Reply
		r.Shown = merged.Shown
		return r.tryRecording(act, lib, trial)
	}
	return nil
}

// askAboutFace doubts a reply that was given on another amount, since an offer may not hold for the case's.
func (r *Review) askAboutFace() {
	conflict := faceConflict(r.Letter, r.Case)
	if conflict == "" || r.Letter.Doubt != nil {
		r.caution(conflict)
		return
	}
	const question = " Does the reply hold for the case's amount? If it is only for less, type that limit too, like T4, up to $1M."
	r.Letter.Doubt = &letter.Doubt{Kind: letter.Unclear, Question: conflict + question}
}

func (r *Review) tryRecording(act desk.Act, lib *library.Library, trial *desk.Case) error {
	if r.FitsAsLetter() {
		r.Incoming.Letter = &desk.Letter{Name: r.FileName, Hash: r.Hash, Bytes: r.Bytes}
	} else {
		r.caution(fmt.Sprintf("The file is larger than the %d MiB that a reply's letter may be, so it stays in the Inbox, under the case.",
			desk.MaxLetterBytes>>20))
	}
	trial.Expire(act)
	trial.TakeEvents()
	decided := trial.Decision() != nil
	err := trial.RecordReply(act, trial.Revision, lib, r.Incoming)
	if problems, refused := errors.AsType[field.Problems](err); refused {
		r.Problems = problems
		return nil
	}
	if err != nil {
		return err
	}
	r.Repeats = len(trial.TakeEvents()) == 0
	r.Version = r.versionOn(trial.Submission(r.Submission.Reinsurer))
	trial.Expire(act)
	r.cautionOnEffects(act, trial, decided)
	return nil
}

// versionOn finds the newest version that has the reply's terms.
func (r *Review) versionOn(after *desk.Submission) int {
	versions, sign := after.Replies, 1
	if r.Incoming.Late == desk.ForTheRecord {
		versions, sign = after.Earlier, -1
	}
	for i, version := range slices.Backward(versions) {
		if version.Struck == nil && (!r.Repeats || version.Equal(r.Incoming.Quote)) {
			return sign * (i + 1)
		}
	}
	return after.Counting()
}

// widestZone is the most by which a time that was written with no zone can be out.
const widestZone = 14 * time.Hour

// cautionOnOrder warns when the message's own time does not show that it is newer than the reply that it replaces.
func (r *Review) cautionOnOrder(act desk.Act, last *desk.Reply) {
	mayLackZone := r.Message.Format == mailfile.PlainText || r.Message.ForwardedBy != (mailfile.Address{})
	isClose := r.Incoming.ReceivedAt.Sub(last.ReceivedAt) < widestZone
	if r.Incoming.Late == "" && (r.undated || mayLackZone && isClose && r.Incoming.ReceivedAt.Equal(r.Message.Sent)) {
		r.caution(fmt.Sprintf("The desk cannot tell that it is newer than that reply, of %s. If it is older, give its time under More.",
			act.Settings.DateOf(last.ReceivedAt)))
	}
}

func (r *Review) cautionOnEffects(act desk.Act, trial *desk.Case, decided bool) {
	s := trial.Submission(r.Submission.Reinsurer)
	last := r.Submission.Latest()
	switch {
	case r.Repeats:
		r.caution("This reply is on record already, so confirming only files the message.")
		return
	case r.Incoming.Late == desk.ForTheRecord:
		r.caution("It is only filed. The later reply still counts: " + last.InFull() + ".")
		if r.Incoming.LimitsMoreThan(last.Quote) {
			r.caution("This one has terms that the later one lacks. Check whether they still apply.")
		}
		return
	case r.Incoming.Alternative == desk.Another:
		r.caution("It stands beside " + last.InFull() + ". Neither is priced until you say on the case which the customer would take.")
	case r.Incoming.Alternative == desk.ReplacesBoth && r.Submission.Alternatives() != nil:
		r.caution("It replaces both of " + s.Name + "'s alternatives.")
	case last != nil && last.Kind != desk.StruckOut:
		r.caution("It replaces " + s.Name + "'s last reply: " + last.InFull() + ".")
		r.cautionOnOrder(act, last)
	}
	if decided && trial.Decision() == nil {
		r.caution("It makes the decision void, so the case must be decided again.")
	}
	if trial.ChangedSinceAccepted(s) && !last.SameAs(r.Incoming.Quote) {
		r.caution("It changes an offer that has been accepted. The accepted terms stand until the case is reopened.")
	}
	if trial.AwaitsReconfirming(s) {
		r.caution("The case has changed since " + s.Name + " saw it, so the offer will need reconfirming.")
	}
	if s.Status(act.Today()) == desk.ExpiredOffer {
		r.caution("The offer ran out on " + s.Latest().Expires.String() + ".")
	}
}

// timeOfReceipt is the message's own time of sending where that is sound. A PDF's date is only when the file was made.
func (r *Review) timeOfReceipt(act desk.Act) time.Time {
	sent := r.Message.Sent
	otherwise := slices.MaxFunc([]time.Time{r.AddedAt, r.Submission.SentAt}, time.Time.Compare)
	sentOn := act.Settings.DateOf(sent)
	switch caseSentOn := act.Settings.DateOf(r.Submission.SentAt); {
	case sent.IsZero() || r.Message.Format == mailfile.PDF:
		return otherwise
	case sent.After(r.AddedAt):
		return otherwise
	case sentOn < caseSentOn:
		r.caution(fmt.Sprintf("It is dated %s, but the case went to %s on %s, so its date is not used. Check that it is about this case.",
			sentOn, r.Submission.Name, caseSentOn))
		return otherwise
	}
	return sent
}

// Needs is the one thing to say of a waiting item in a list. It is empty when the item only has to be confirmed.
func (r *Review) Needs() string {
	if r.Submission != nil && len(r.Problems) > 0 {
		return r.Problems[0].Message
	}
	if r.Submission != nil && r.wasStruck(r.Case.Ref, r.Submission.Reinsurer) {
		return "The reply that was recorded from it has been struck out."
	}
	return cmp.Or(r.Need(), r.Question)
}
