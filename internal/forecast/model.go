package forecast

// EnoughAnswers is how many answers a reinsurer must have given for a forecast of it not to be Thin.
const EnoughAnswers = 10

// Model forecasts from one history. It never changes, so it can be shared.
type Model struct {
	reinsurers, impairments names
	sorts                   [sortsOfLife]fitted
	plain                   bool
	cases                   int
	together                together
	// highPercent is the own rating that EnoughAnswers cases reach, or 0 with fewer rated cases.
	highPercent float64
}

// fitted is the fit for one sort of life.
type fitted struct {
	tally    *tally
	gaps     *gapFit
	declines *declineFit
}

func (f *fitted) subject(reinsurer, impairment int, byImpairment bool) subject {
	return subject{reinsurer, impairment, f.tally.place(reinsurer, impairment), byImpairment}
}

// Fit learns from some observations, of which there may be none.
func Fit(observations []Observation) *Model { return NewHistory(observations).Fit() }

// Fit learns from the history. It scores the last months as it goes, to tell whether impairments are of any use.
func (h *History) Fit() *Model {
	m := h.emptyModel()
	m.plain = h.walk(m, false).Plain
	m.cases = len(h.cases)
	m.refit(true)
	m.together = m.fitTogether(h)
	m.highPercent = h.ownPercentReachedBy(EnoughAnswers)
	return m
}

func (h *History) emptyModel() *Model {
	m := &Model{reinsurers: h.reinsurers, impairments: h.impairments}
	for sort := range m.sorts {
		m.sorts[sort].tally = newTally(h)
	}
	return m
}

func (m *Model) refit(withDeclines bool) {
	for sort := range m.sorts {
		f := &m.sorts[sort]
		f.gaps = fitGaps(f.tally)
		if withDeclines {
			f.declines = fitDeclines(f.tally)
		}
	}
}

// Cases counts the cases that the model has learnt from.
func (m *Model) Cases() int { return m.cases }

// Plain says that impairments made forecasts no better, and so are not used.
func (m *Model) Plain() bool { return m.plain }

// tablesBeyondHistory is how far above the highest own ratings in the history their gaps are taken to hold.
const tablesBeyondHistory = 4

// IsBeyondHistory says that a life is rated so far above those in the history that they tell little of it.
func (m *Model) IsBeyondHistory(ownPercent float64) bool {
	return m.highPercent > 0 && ownPercent > m.highPercent+tablesBeyondHistory*percentPerTable
}

// belief is a forecast before it is rounded. The mean and the deviation are of an offer, in tables.
type belief struct{ decline, mean, deviation float64 }

func (m *Model) locate(q Question) (*fitted, subject) {
	f := &m.sorts[sortOf(q.OwnPercent)]
	return f, f.subject(m.reinsurers.find(q.Reinsurer), m.impairments.find(q.Impairment), q.Impairment != "" && !m.plain)
}

func (f *fitted) believe(s subject, ownPercent float64) belief {
	return belief{f.declines.probability(s, bandOf(ownPercent)), ownTables(ownPercent) + f.gaps.mean(s), f.gaps.deviation(s)}
}

func (b belief) forecast() Forecast {
	return Forecast{
		Decline: b.decline,
		Low:     wholeTables(b.mean - ninetieth*b.deviation),
		Median:  wholeTables(b.mean),
		High:    wholeTables(b.mean + ninetieth*b.deviation),
	}
}

// Forecast always has figures. Where it is Thin they are mostly assumption.
func (m *Model) Forecast(q Question) Forecast {
	f, s := m.locate(q)
	forecast := f.believe(s, q.OwnPercent).forecast()
	if s.reinsurer >= 0 {
		forecast.AllCases = f.tally.answers[s.reinsurer]
	}
	if s.cell >= 0 && q.Impairment != "" {
		forecast.Cases = f.tally.cells[s.cell].outcomes.answers()
	}
	forecast.Thin = forecast.AllCases < EnoughAnswers || m.IsBeyondHistory(q.OwnPercent)
	forecast.Plain = m.plain
	return forecast
}
