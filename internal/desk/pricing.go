package desk

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/strictjson"
)

// Pricing is a worksheet and what the engine made of it: a case as it stands, or as it was decided.
type Pricing struct {
	Worksheet *placement.Worksheet
	Document  []byte // the worksheet as it is stored and hashed
	Origin    library.Origin
	Result    *placement.Result
	// Offers are those that were put in, in the order received, and then the members of any pool.
	Offers []OfferRef

	// These are for trying other offers, and are empty for a decision on record.
	builder *library.Builder
	offers  []library.Offer
	product *library.Product
	risk    library.Risk
}

// OfferRef names one version of a reply, with the name that the reinsurer had in the worksheet.
type OfferRef struct {
	Reinsurer library.Key `json:"reinsurer"`
	Name      string      `json:"name"`
	Reply     int         `json:"reply"`
	// Automatic stands for a pool's member, which has no reply.
	Automatic bool `json:"automatic,omitzero"`
}

// Hash identifies the worksheet.
func (p *Pricing) Hash() string { return checksum.SHA256(p.Document) }

// ResultOf is the engine's finding on a reinsurer's offer, or nil.
func (p *Pricing) ResultOf(reinsurer library.Key) *placement.OfferResult {
	if p == nil {
		return nil
	}
	for _, offer := range p.Offers {
		if index := p.Worksheet.OfferIndex(offer.Name); offer.Reinsurer == reinsurer && !offer.Automatic && index >= 0 {
			return &p.Result.Offers[index]
		}
	}
	return nil
}

// Prior is what is already on a case's lives when it is priced.
type Prior struct {
	// Kept comes off the retention limit, and Held off each reinsurer's capacity.
	Kept money.Dollars
	Held []library.Holding
	// Untraced comes off a pool's binding limit, since the pool may hold it.
	Untraced money.Dollars
	// Cover counts towards a pool's jumbo limit, and Reinsurers name its members.
	Cover      money.Dollars
	Reinsurers []library.Reinsurer
	// Bound is the pool of a worksheet that is being priced again. It takes the place of those three.
	Bound *library.Binding
}

// PriorOf is what a worksheet was priced beside, for pricing it again.
func PriorOf(origin library.Origin) Prior {
	return Prior{Kept: origin.AlreadyKept, Held: origin.Held, Bound: origin.Pool}
}

// Price runs the engine on the final, unexpired offers. It gives nil while there is no rating at all to price on.
// Its error is a field.Problems that says what the library lacks.
func (c *Case) Price(lib *library.Library, today civil.Date, prior Prior) (*Pricing, error) {
	return c.PriceWith(lib, c.WithStatus(today, FinalOffer), prior)
}

// PriceWith takes the latest offers of some submissions, whatever their status. Alternatives that await a choice are left out.
func (c *Case) PriceWith(lib *library.Library, offered []*Submission, prior Prior) (*Pricing, error) {
	return c.priceAs(lib, c.applicationTo(lib, c.poolInUse(), prior), offered)
}

func (c *Case) priceAs(lib *library.Library, application library.Application, offered []*Submission) (*Pricing, error) {
	if c.Erased() {
		return nil, refuse("the life's date of birth has been erased")
	}
	builder, err := lib.Builder(application)
	if err != nil {
		return nil, err
	}
	p := &Pricing{builder: builder, product: lib.Product(c.Product), risk: application.Risk}
	byTimeOffered := func(a, b *Submission) int { return a.offeredAt().Compare(b.offeredAt()) }
	for _, s := range slices.SortedStableFunc(slices.Values(offered), byTimeOffered) {
		if s.AwaitsChoice() {
			continue
		}
		p.Offers = append(p.Offers, OfferRef{Reinsurer: s.Reinsurer, Name: s.Name, Reply: s.Counting()})
		p.offers = append(p.offers, s.offerIn(s.Counting()))
	}
	built, err := builder.Build(p.offers)
	if err != nil || built.Worksheet == nil && len(built.Unpriced) == 0 {
		return nil, err
	}
	if built.Worksheet == nil {
		return nil, refuse("%s's offer cannot be priced: %s", built.Unpriced[0].Reinsurer, built.Unpriced[0].Reason)
	}
	p.Worksheet = built.Worksheet
	p.Origin = built.Origin
	if bound := built.Pool; bound != nil {
		for _, member := range bound.Members {
			p.Offers = append(p.Offers, OfferRef{Reinsurer: member.Reinsurer, Name: member.Name, Automatic: true})
		}
	}
	p.Document, err = strictjson.Encode(p.Worksheet)
	if err != nil {
		return nil, fmt.Errorf("encoding the worksheet: %w", err)
	}
	p.Result, err = placement.Place(p.Worksheet)
	return p, err
}

func (c *Case) application(prior Prior) library.Application {
	application := library.Application{
		Risk:         c.Risk(),
		OwnRating:    c.OwnRating,
		ActualRating: c.ActualRating,
		AlreadyKept:  prior.Kept,
		Held:         prior.Held,
	}
	for _, s := range c.Submissions {
		application.SentTo = append(application.SentTo, s.Reinsurer)
	}
	if bound := prior.Bound; bound != nil {
		application.Pool = bound.Pool
		application.PoolUse = bound.Use
		for _, member := range bound.Members {
			name := strings.TrimSuffix(member.Name, library.AutomaticName(""))
			application.PoolUse.Reinsurers = append(application.PoolUse.Reinsurers, library.Reinsurer{Key: member.Reinsurer, Name: name})
		}
	}
	return application
}

func (s *Submission) offerIn(number int) library.Offer {
	quote := s.Reply(number).Quote
	return library.Offer{
		Reinsurer:   s.Reinsurer,
		Name:        s.Name,
		Rating:      quote.Rating,
		Class:       quote.Class,
		RatePercent: quote.RatePercent,
		Capacity:    quote.Capacity,
	}
}

// ReplyOf is the version of a reply that a decision names, or nil. A pool's member has none.
func (c *Case) ReplyOf(offer OfferRef) *Reply {
	if s := c.Submission(offer.Reinsurer); s != nil && !offer.Automatic {
		return s.Reply(offer.Reply)
	}
	return nil
}
