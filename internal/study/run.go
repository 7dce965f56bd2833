package study

import (
	"context"
	"sync/atomic"

	"github.com/facdesk/facdesk/internal/parallel"
	"github.com/facdesk/facdesk/internal/prose"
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
		r.Conclusion[0] += " That leaves out " + prose.Count(len(r.Unpriced), "item") + " that could not be priced."
	}
	if len(r.Versions) > 0 {
		r.LibraryDate = source.Date
	}
	return r.Result, nil
}
