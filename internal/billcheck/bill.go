// Package billcheck compares another system's bill with the terms that the reinsurers accepted. It has no formula of its own: each
// expected amount, and each likely cause, is a policy's course worked out on its terms or on a changed copy. It books nothing.
//
// A Check is given the bill, and then the policies that it asks for, in three passes: Compare, FindUnbilled and Explain.
package billcheck

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// The limits on one check.
const (
	MaxLines = 20_000
	// MaxExplained is how many differences, the largest, have their cause looked for. Each takes some fifty repricings.
	MaxExplained = 1000
	// MaxSearched is how many policies may have an anniversary in the period, for those that were never billed to be looked for.
	MaxSearched = 30_000
)

// Line is one of the other system's. It has Due, or Year, or both. What is nil or empty was not given.
type Line struct {
	Place, PolicyNumber string
	// ReinsurerName is as written, and Reinsurer is the one in the library that it means, if any.
	ReinsurerName string
	Reinsurer     library.Key
	Automatic     *bool
	Due           civil.Date
	Year          int
	NetCents      int64

	StandardCents, TableExtraCents, FlatExtraCents, AllowanceCents, FeeCents *int64

	AtRisk        *money.Dollars
	Rating, Class string
	// Problem says why the line cannot be read.
	Problem string
}

// Sign is the one that a file gives to what is owed to the reinsurer.
type Sign string

// The signs. With none, it is that of most lines.
const (
	Positive Sign = "positive"
	Negative Sign = "negative"
)

// Options are the user's choices.
type Options struct {
	// ToleranceCents is the largest difference that is not listed.
	ToleranceCents int64
	Sign           Sign
	// From and To are the period in which the bill should have every renewal. With neither, it is worked out from the lines.
	From, To civil.Date
}

// The usual tolerance allows for a system that rounds to the dollar.
const (
	UsualToleranceCents = 100
	mostToleranceCents  = 1_000_000
)

// Problems lists what is wrong with the choices.
func (o Options) Problems() field.Problems {
	var ps field.Problems
	ps.Within("tolerance", float64(o.ToleranceCents)/100, 0, mostToleranceCents/100)
	field.OneOf(&ps, "sign", o.Sign, "", Positive, Negative)
	switch {
	case o.From == 0 && o.To != 0:
		ps.Add("from", "is required, since the period has an end")
	case o.From != 0 && o.To == 0:
		ps.Add("to", "is required, since the period has a start")
	case o.To < o.From:
		ps.Add("to", "reads as %s, which is before the start, %s", o.To, o.From)
	case o.To > o.From.AddMonths(12*50):
		ps.Add("to", "reads as %s, which is more than 50 years after the start", o.To)
	}
	return ps
}

// Bill is a file's lines, with what its reader has to say of it.
type Bill struct {
	Lines []Line
	Notes []string
}
