package demo

import (
	"time"

	"github.com/facdesk/facdesk/internal/study"
)

// studies saves one study of each kind, and a second of methods to compare with the first.
func (s *seeder) studies() {
	s.now = s.until
	source := s.currentLibrary()
	if source == nil {
		return
	}
	save := func(name string, inputs study.Inputs) {
		if s.err != nil {
			return
		}
		id, err := s.app.RunStudy(s.ctx, s.actuary, inputs, time.Hour)
		if s.check(err) {
			s.check(s.app.SaveStudy(s.ctx, s.actuary, id, name))
		}
	}
	onLibrary := func(name string, kind study.Kind) { save(name, study.FromLibrary(kind, source, wholeLife)) }
	onPaper := func(name string, kind study.Kind) {
		inputs, err := study.FromPaper(kind)
		if s.check(err) {
			save(name, inputs)
		}
	}
	onLibrary("Methods on whole life", study.KindMethods)
	onPaper(reynoldsStudy, study.KindMethods)
	onLibrary("Our reinsurers on whole life", study.KindReinsurers)
	onLibrary("Treaties for whole life", study.KindTreaties)
	onLibrary("Price structures for whole life", study.KindMacro)
	onPaper(jiHuangStudy, study.KindPremium)
	onPaper(adelskyStudy, study.KindCreditLife)
	onLibrary("Charges at Table 16", study.KindCharges)
	onLibrary("The block as it stands", study.KindProjection)
	save("Deaths and lapses in the last year", &study.Experience{Start: s.today().AddMonths(-12), End: s.today()})
}
