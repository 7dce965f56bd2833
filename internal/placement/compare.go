package placement

import "sync"

// engines keeps scratch memory between worksheets, since a grid would otherwise spend its second core collecting garbage.
var engines = sync.Pool{New: func() any { return new(engine) }}

// Compare is Place without the reasons, for callers that set the three methods side by side on many worksheets.
func Compare(w *Worksheet) (Methods, error) {
	e, _ := engines.Get().(*engine)
	defer engines.Put(e)
	// No method keeps more of a ceded case than this, so the bends beyond it need no projection.
	upToKept := min(w.Rules.MaxRetention, float64(w.RetentionLimit)/float64(w.Face))
	if err := e.prepare(w, upToKept); err != nil {
		return Methods{}, err
	}
	compromise, _ := e.compromise()
	return Methods{
		Aggressive:   e.describe(e.aggressive()),
		Conservative: e.describe(e.conservative()),
		Compromise:   e.describe(compromise),
	}, nil
}
