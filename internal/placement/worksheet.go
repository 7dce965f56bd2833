// Package placement chooses the issue rating, the reinsurer and the amount to keep. It reads a worksheet and nothing else.
package placement

import (
	"bytes"
	"cmp"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/strictjson"
)

// Limits on a worksheet.
const (
	MaxWorksheetBytes = 4 << 20
	MaxOffers         = 20
	MaxIssueRatings   = 100
	MaxGoals          = 10
	MaxReinsurers     = 8
	// A split over more than NarrowSplit reinsurers is sought among at most MaxOffersInWideSplit offers, since the panels multiply.
	NarrowSplit          = 3
	MaxOffersInWideSplit = 12
)

// Worksheet holds everything that a decision depends on, and nothing that identifies a person.
type Worksheet struct {
	Format int           `json:"format"`
	Face   money.Dollars `json:"face"`
	// OwnRating is nil when the insurer itself would decline.
	OwnRating      *pricing.Rating `json:"own_rating,omitzero"`
	ActualRating   pricing.Rating  `json:"actual_rating"`
	RetentionLimit money.Dollars   `json:"retention_limit"`
	Basis          pricing.Basis   `json:"basis"`
	Offers         []Offer         `json:"offers"` // in the order received
	Rules          Rules           `json:"policy"`
	Pool           *Pool           `json:"pool,omitzero"`
}

// Offer is a reinsurer's rating, with the price and limits of its treaty.
type Offer struct {
	Reinsurer string         `json:"reinsurer"`
	Rating    pricing.Rating `json:"rating"`
	pricing.Cover
	Capacity     *money.Dollars `json:"capacity,omitzero"`
	MinCession   money.Dollars  `json:"min_cession,omitzero"`
	MinRetention float64        `json:"min_retention,omitzero"` // share of face
	// MaxRetained caps what is kept with this offer, as on a life that the insurer declined.
	MaxRetained *money.Dollars `json:"max_retained,omitzero"`
	// RecaptureNeedsFullRetention is a treaty's term: a policy on which less was kept can never be taken back.
	RecaptureNeedsFullRetention bool `json:"recapture_needs_full_retention,omitzero"`
	// Automatic is the fixed amount of a member of the pool. It is 0 for a facultative offer.
	Automatic money.Dollars `json:"automatic,omitzero"`
}

// ReadWorksheet decodes and checks a worksheet, to run on the present engine. Its error is a field.Problems.
// The worksheet of a decision is read with ReadRecorded.
func ReadWorksheet(document []byte) (*Worksheet, error) {
	if len(document) > MaxWorksheetBytes {
		return nil, field.Refuse("", "the worksheet is larger than %d MiB, which is the limit", MaxWorksheetBytes>>20)
	}
	// The format comes first, since a later one may have fields unknown here.
	format, _ := topLevelNumber(document, "format")
	if format > Format {
		return nil, field.Refuse("format", "is %g, but this version of Facdesk reads format %d", format, Format)
	}
	w, err := decodeWorksheet(document, format)
	if err != nil {
		return nil, err
	}
	ps := w.Problems()
	// A zero cannot show that the field was left out.
	if _, given := topLevelNumber(document, "retention_limit"); !given {
		ps.Add("retention_limit", "is required: the most, in dollars, that the insurer may still keep on this life")
	}
	if len(ps) > 0 {
		return nil, ps
	}
	return w, nil
}

// topLevelNumber reads no further than the field that it seeks. It leaves any fault for the strict decoding to report.
func topLevelNumber(document []byte, name string) (number float64, found bool) {
	decoder := jsontext.NewDecoder(bytes.NewBuffer(strictjson.Trim(document)))
	if start, err := decoder.ReadToken(); err != nil || start.Kind() != '{' {
		return 0, false
	}
	for {
		key, err := decoder.ReadToken()
		if err != nil || key.Kind() != '"' {
			return 0, false
		}
		sought := key.String() == name
		value, err := decoder.ReadValue()
		if err != nil {
			return 0, false
		}
		if sought {
			if number, err = strconv.ParseFloat(string(value), 64); err != nil {
				return 0, false
			}
			return number, true
		}
	}
}

// Problems lists what is wrong with the worksheet.
func (w *Worksheet) Problems() field.Problems {
	var ps field.Problems
	if w.Format < 1 || w.Format > Format {
		ps.Add("format", "is required, and must be %d", Format)
	}
	if w.Face == 0 {
		ps.Add("face", "is required: the sum insured, in whole dollars above zero")
	} else {
		ps.Within("face", float64(w.Face), 1, float64(money.Max))
	}
	ps.Within("retention_limit", float64(w.RetentionLimit), 0, maxLimit)
	if w.OwnRating != nil {
		ps.Nest("own_rating", w.Basis.RatingProblems(*w.OwnRating))
	}
	ps.Nest("actual_rating", w.Basis.ActualProblems(w.ActualRating))
	ps.Nest("basis", w.Basis.Problems())
	members := min(w.memberCount(), MaxPoolMembers)
	facultative := len(w.Offers) - members
	ps.Count("offers", facultative, 0, MaxOffers)
	for i := range min(len(w.Offers), MaxOffers+members) {
		inner := w.Offers[i].problems(&w.Basis)
		if first := w.OfferIndex(w.Offers[i].Reinsurer); first < i {
			inner.Add("reinsurer", "%q already made offers[%d]; each reinsurer appears once", w.Offers[i].Reinsurer, first)
		}
		ps.NestAt("offers", i, inner)
	}
	w.checkPool(&ps)
	ps.Nest("policy", w.Rules.Problems())
	if w.Rules.MaxReinsurers > NarrowSplit && facultative > MaxOffersInWideSplit {
		ps.Add("offers", "has %d, but the limit is %d when a case may be split over more than %d reinsurers",
			facultative, MaxOffersInWideSplit, NarrowSplit)
	}
	return ps
}

// maxLimit lets a very large number stand for no limit.
const maxLimit = 1e15

// OfferIndex finds a reinsurer's offer, or gives -1.
func (w *Worksheet) OfferIndex(reinsurer string) int {
	for i := range w.Offers {
		if w.Offers[i].Reinsurer == reinsurer {
			return i
		}
	}
	return -1
}

// OwnOrActual is the rating at which the insurer would issue with no advice from reinsurers.
func (w *Worksheet) OwnOrActual() pricing.Rating {
	if w.OwnRating != nil {
		return *w.OwnRating
	}
	return w.InClasses(w.ActualRating)
}

// InActualClasses says whether each insurable life of a rating is in the class that the basis assumes for it.
func (w *Worksheet) InActualClasses(rating pricing.Rating) bool {
	for index := range rating.LifeCount() {
		if life := rating.Life(index); !life.Uninsurable && life.Class != w.Basis.ClassesOf(index).Actual() {
			return false
		}
	}
	return true
}

// InClasses fits a rating to the classes in play. A life that names none takes the own rating's, or else the actual class.
// A table rating is on the last class of its chain.
func (w *Worksheet) InClasses(rating pricing.Rating) pricing.Rating {
	return rating.EachLife(func(index int, life pricing.Rating) pricing.Rating {
		classes := w.Basis.ClassesOf(index)
		if life.Uninsurable {
			life.Class = ""
			return life
		}
		if life.Class == "" && w.OwnRating != nil && index < w.OwnRating.LifeCount() {
			life.Class = w.OwnRating.Life(index).Class
		}
		life.Class = cmp.Or(life.Class, classes.Actual())
		if life.Percent != pricing.StandardPercent {
			life.Class = classes.Last(life.Class)
		}
		return life
	})
}

func (o *Offer) problems(basis *pricing.Basis) field.Problems {
	ps := o.Problems()
	ps.RequiredText("reinsurer", o.Reinsurer, 200)
	ps.Nest("rating", basis.RatingProblems(o.Rating))
	if o.Coinsurance != nil && basis.UniversalLife != nil {
		ps.Add("coinsurance", "is not priced on universal life; give yearly renewable term rates")
	}
	if o.Capacity != nil {
		ps.Within("capacity", float64(*o.Capacity), 0, maxLimit)
	}
	if o.MaxRetained != nil {
		ps.Within("max_retained", float64(*o.MaxRetained), 0, maxLimit)
	}
	ps.Within("min_cession", float64(o.MinCession), 0, maxLimit)
	ps.Within("min_retention", o.MinRetention, 0, 1)
	ps.Within("automatic", float64(o.Automatic), 0, float64(money.Max))
	if o.Automatic != 0 && (o.Capacity != nil || o.MaxRetained != nil || o.MinCession != 0 || o.MinRetention != 0) {
		ps.Add("automatic", "is a fixed amount, so leave out capacity, min_cession, min_retention and max_retained")
	}
	return ps
}
