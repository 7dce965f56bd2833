package desk

import "github.com/facdesk/facdesk/internal/library"

// Trying gives what is needed to price the case on offers that it does not have: its builder, and the final offers that are in.
func (v *CaseView) Trying() (*library.Builder, []library.Offer, error) {
	if v.Live != nil {
		return v.Live.builder, v.Live.offers, nil
	}
	builder, err := v.Library.Builder(v.application(v.Prior))
	return builder, nil, err
}
