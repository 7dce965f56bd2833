package study

import (
	"context"
	"sync/atomic"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/parallel"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Progress counts a grid's cases. It may be read while the study runs.
type Progress struct{ Done, Total atomic.Int64 }

// run is one study at work.
type run struct {
	*Result
	ctx      context.Context
	source   *Source
	progress *Progress
}

// Run works a study out. Faults in the inputs are a field.Problems, and a cancelled context gives its own error.
func Run(ctx context.Context, inputs Inputs, source *Source, progress *Progress) (*Result, error) {
	if ps := inputs.Problems(source); len(ps) > 0 {
		return nil, ps
	}
	r := &run{Result: &Result{}, ctx: ctx, source: source, progress: progress}
	if err := parallel.Guarded(func() error { return inputs.run(r) }); err != nil {
		return nil, err
	}
	if len(r.Unpriced) > 0 && len(r.Sections) > 0 {
		// In the headline, since lists and comparisons show that alone.
		r.Conclusion[0] += " That leaves out " + counted(len(r.Unpriced), "item") + " that could not be priced."
	}
	if len(r.Versions) > 0 {
		r.LibraryDate = source.Date
	}
	return r.Result, nil
}

// checkShare words its fault in percents, as a form shows the field.
func checkShare(ps *field.Problems, name string, share, low, high float64) {
	if !(share >= low && share <= high) {
		ps.Add(name, "must be from %s%% to %s%%, not %s%%", money.Plain(100*low), money.Plain(100*high), money.Plain(100*share))
	}
}

func checkNumber(ps *field.Problems, name string, value, low, high float64) {
	if !(value >= low && value <= high) {
		ps.Add(name, "must be from %s to %s, not %s", money.Plain(low), money.Plain(high), money.Plain(value))
	}
}

type rangeCheck func(ps *field.Problems, name string, value, low, high float64)

// checkList bounds a list's length, and records the first of its figures that is out of range.
func checkList(ps *field.Problems, name string, values pricing.Series, least, most int, check rangeCheck, low, high float64) {
	before := len(*ps)
	ps.Count(name, len(values), least, most)
	for i := 0; i < len(values) && len(*ps) == before; i++ {
		check(ps, name, values[i], low, high)
	}
}
