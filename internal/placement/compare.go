package placement

// Compare is Place without the reasons, for callers that set the three methods side by side on many worksheets.
func Compare(w *Worksheet) (Methods, error) {
	e, err := newEngine(w)
	if err != nil {
		return Methods{}, err
	}
	defer e.release()
	compromise, _ := e.compromise()
	return Methods{
		Aggressive:   e.describe(e.aggressive()),
		Conservative: e.describe(e.conservative()),
		Compromise:   e.describe(compromise),
	}, nil
}
