package desk

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// CoverTestCode names a test of automatic cover. The API gives it.
type CoverTestCode string

// The tests that the desk makes.
const (
	CoverOwnRating CoverTestCode = "own_rating"
	CoverRetention CoverTestCode = "retention"
	CoverBinding   CoverTestCode = "binding_limit"
	CoverJumbo     CoverTestCode = "jumbo_limit"
	CoverLookBack  CoverTestCode = "look_back"
	// CoverTerms is listed only when the library cannot bind or price the case.
	CoverTerms CoverTestCode = "terms"
)

// The tests that only the underwriter can answer.
const (
	CoverUnderwriting   CoverTestCode = "normal_underwriting"
	CoverResidence      CoverTestCode = "residence"
	CoverShoppedOutside CoverTestCode = "not_shopped_outside"
	// CoverDuplicates is listed only when a life on file, with cases or policies, may be the same person.
	CoverDuplicates CoverTestCode = "no_duplicate"
)

// Confirmations lists those.
var Confirmations = []CoverTestCode{CoverUnderwriting, CoverResidence, CoverShoppedOutside, CoverDuplicates}

var coverTestTitles = map[CoverTestCode]string{
	CoverOwnRating:      "Own rating",
	CoverRetention:      "Retention",
	CoverBinding:        "Binding limit",
	CoverJumbo:          "Jumbo limit",
	CoverLookBack:       "Earlier shopping",
	CoverTerms:          "The pool's terms",
	CoverUnderwriting:   "Normal underwriting",
	CoverResidence:      "Residence",
	CoverShoppedOutside: "Shopping outside the desk",
	CoverDuplicates:     "Possible duplicates",
}

// Title is the test's name.
func (code CoverTestCode) Title() string { return coverTestTitles[code] }

// CoverOutcome is how a test came out.
type CoverOutcome string

// The outcomes.
const (
	CoverPassed             CoverOutcome = "passed"
	CoverFailed             CoverOutcome = "failed"
	CoverCannotBeMade       CoverOutcome = "cannot_be_made"
	CoverAwaitsConfirmation CoverOutcome = "awaits_confirmation"
)

// CoverTest is one condition of automatic cover. Its JSON is how it is stored.
type CoverTest struct {
	Code    CoverTestCode `json:"code"`
	Outcome CoverOutcome  `json:"outcome"`
	// Text gives the figures, or what is to be confirmed. It goes into the trail's chain, so it names no person.
	Text string `json:"text"`
}

func coverTest(code CoverTestCode, outcome CoverOutcome, format string, args ...any) CoverTest {
	return CoverTest{Code: code, Outcome: outcome, Text: fmt.Sprintf(format, args...)}
}

// Bars says whether the test keeps the case from qualifying, whatever is confirmed.
func (t CoverTest) Bars() bool { return t.Outcome == CoverFailed || t.Outcome == CoverCannotBeMade }

// Qualification is how much of a case a pool takes, once the underwriter has given the confirmations.
type Qualification string

// The qualifications.
const (
	QualifiesWholly Qualification = "wholly"
	// QualifiesPartly leaves the part above the binding limit to be shopped.
	QualifiesPartly Qualification = "partly"
	// NothingToCede is for a case that fits in the insurer's retention.
	NothingToCede  Qualification = "nothing_to_cede"
	DoesNotQualify Qualification = "no"
)

// AutomaticCover is how a case stands with one pool.
type AutomaticCover struct {
	Pool      library.Key
	Name      string
	Tests     []CoverTest
	Qualifies Qualification
	// Retained, Ceded and ToShop add up to the face, on a case that qualifies.
	Retained, Ceded, ToShop money.Dollars
	// Shaved says that the pool lets the life be issued at standard.
	Shaved bool
	// Pricing is what placing it automatically would decide on. It is nil unless the case qualifies wholly, and is undecided.
	Pricing *Pricing
	// Taken says that the case has taken the pool, or that its decision cedes to it. The confirmations have then been given.
	Taken bool
	// Others are the product's other pools, none of which the case does better with.
	Others []*AutomaticCover

	forTreaty bool
}

// Available says whether the cover, which may be nil, could be used for all of the case or for part of it.
func (a *AutomaticCover) Available() bool {
	return a != nil && (a.Qualifies == QualifiesWholly || a.Qualifies == QualifiesPartly)
}

// Of finds one pool's among this and the others, or gives nil. With no key it is this one.
func (a *AutomaticCover) Of(pool library.Key) *AutomaticCover {
	if a == nil || pool == "" || pool == a.Pool {
		return a
	}
	if i := slices.IndexFunc(a.Others, func(other *AutomaticCover) bool { return other.Pool == pool }); i >= 0 {
		return a.Others[i]
	}
	return nil
}

// Barring lists the tests that failed, or cannot be made.
func (a *AutomaticCover) Barring() []CoverTest {
	return slices.DeleteFunc(slices.Clone(a.Tests), func(t CoverTest) bool { return !t.Bars() })
}

// ToConfirm lists the tests that await the underwriter.
func (a *AutomaticCover) ToConfirm() []CoverTest {
	return slices.DeleteFunc(slices.Clone(a.Tests), func(t CoverTest) bool { return t.Outcome != CoverAwaitsConfirmation })
}

// AutomaticChoice is what an underwriter gives to use a pool.
type AutomaticChoice struct {
	// Pool is empty for the one that the case does best with.
	Pool library.Key
	// Confirmed must name each test that awaits confirmation.
	Confirmed []CoverTestCode
	// Choice is for placing the whole case, on the worksheet of AutomaticCover.Pricing. Taking part of a pool ignores it.
	Choice
}

// Automatic says whether a decision, which may be nil, cedes anything to a pool.
func (d *Decision) Automatic() bool { return d != nil && d.Pool != "" }

// WhollyAutomatic says whether a decision, which may be nil, cedes to a pool and to nobody else.
func (d *Decision) WhollyAutomatic() bool { return d.Automatic() && len(facultative(d.Cessions)) == 0 }

// facultative leaves out the shares of a pool's members, which rest on no submission and no reply.
func facultative(cessions []Cession) []Cession {
	return slices.DeleteFunc(slices.Clone(cessions), func(c Cession) bool { return c.Automatic })
}
