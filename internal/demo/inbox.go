package demo

import (
	"fmt"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
)

// sampleMail is a message about one of the morning's cases. In its text, REF, NUMBER, NAME and BORN stand for that case's.
type sampleMail struct {
	about               int
	from, subject, text string
}

var morningsMail = []sampleMail{
	{0, "fac@alder.example", "RE: REF", "Thank you for the papers on NAME. We can offer Table 4."},
	{0, "fac@birch.example", "Facultative offer REF", "Insured: NAME\nDate of birth: BORN\nDecision: Table 6"},
	{0, "fac@cedar.example", "RE: REF", "We are pleased to offer Table 2, valid for 60 days."},
	{0, "fac@elm.example", "Your application NUMBER", "Application number: NUMBER\n\nOur offer is 200%."},
	{1, "fac@alder.example", "RE: REF", "Having reviewed the file, we must decline this case."},
	{1, "fac@birch.example", "RE: REF", "We can offer Table 3, subject to a current EKG."},
	{1, "fac@cedar.example", "Our decision", "Insured: NAME\nDate of birth: BORN\nOffer: Table 4"},
	{1, "fac@elm.example", "RE: REF", "We can offer Table 2 plus a flat extra of $5 per thousand for 3 years."},
	{2, "fac@alder.example", "RE: REF", "We would postpone for 6 months."},
	{2, "fac@birch.example", "RE: REF", "We can offer Table 5."},
	{2, "fac@cedar.example", "RE: REF", "We need the cardiologist's report before we can offer."},
	{2, "fac@elm.example", "RE: REF", "Unfortunately we have no capacity on this life."},
	{3, "fac@alder.example", "RE: REF", "Our offer is Table 3."},
	{3, "pat.sample@birch-mail.example", "RE: REF", "We can offer Table 4."},
	{3, "fac@cedar.example", "Automatic reply: REF", "I am out of the office until Monday, with no access to mail."},
	{3, "fac@elm.example", "RE: REF", "We acknowledge receipt of your submission, and will reply shortly."},
	{3, "fac@cedar.example", "RE: REF", "We could do Table 4, or perhaps Table 6."},
	{3, "fac@elm.example", "Our decision", "Insured: NAME\nOffer: Table 5"},
	{2, "fac@hazel.example", "Two cases", "REF: we can offer Table 4.\n\nNEXT: we must decline."},
	{0, "fac@hazel.example", "Your recent case", "We can offer Table 3 on the gentleman whom we discussed."},
}

// inbox sends four cases out, and leaves their replies waiting.
func (s *seeder) inbox() {
	s.now = s.until
	var cases []sampleCase
	for i, name := range []string{"Imogen Specimen", "Tobias Placeholder", "Odile Example", "Caspar Sample"} {
		cases = append(cases, s.awaitingMail(i, name))
	}
	// Birch's offer, which waits in the Inbox, asks for this.
	cases[1].addPaper("Current EKG")
	for i, mail := range morningsMail {
		if s.err != nil {
			return
		}
		c := cases[mail.about].opened
		sent := s.until.Add(time.Duration(i-len(morningsMail)) * 7 * time.Minute).Format(time.RFC1123Z)
		text := fmt.Sprintf("From: %s\nTo: fac@sample-life.example\nDate: %s\nMessage-ID: <%d@sample.example>\nSubject: %s\n\n"+
			"Dear Uma,\n\n%s\n\nKind regards,\nPat Sample\n", mail.from, sent, i, mail.subject, mail.text)
		text = strings.NewReplacer("REF", string(c.Ref), "NUMBER", c.Application, "NAME", c.Life.Name, "BORN", c.Life.Birth.String(),
			"NEXT", string(cases[len(cases)-1].ref)).Replace(text)
		_, _, err := s.app.AddMail(s.ctx, s.underwriters[0], app.NewMail{Data: []byte(text)})
		s.check(err)
	}
}

func (s *seeder) awaitingMail(index int, name string) sampleCase {
	sex := []library.Sex{library.Female, library.Male}[index%2]
	n := app.NewCase{Life: desk.Life{Name: name, Sex: sex, Birth: s.today().AddMonths(-12*(44+3*index) - 2)}}
	n.Terms = desk.Terms{
		Application:     fmt.Sprint("SAMPLE-", 70101+index),
		Product:         term,
		Class:           "nonsmoker",
		Face:            2_000_000,
		AppliedOn:       s.today().AddDays(-3),
		Impairment:      "Diabetes",
		ImpairmentCode:  "diabetes",
		OtherCoverKnown: true,
	}
	n.OwnRating = s.ownRating(n, "T4")
	c := s.open(s.underwriters[0], n)
	c.when(desk.Unsettled, func(_ *desk.CaseView, at app.CaseRevision) error {
		return s.app.Shop(s.ctx, c.by, at, []library.Key{"alder", "birch", "cedar", "elm", "hazel"}, s.until.Add(-48*time.Hour))
	})
	return c
}
