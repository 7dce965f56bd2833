package forecast

import "math"

const (
	// JudgedMonths is how many of the last months with answers settle whether impairments are used.
	JudgedMonths = 24
	// EnoughToJudge is how many offers those months must have scored.
	EnoughToJudge = 50
	// leastPercentInRange is the share of offers below which an 80% range is not to be trusted.
	leastPercentInRange = 72
)

// Marks sets some answers against their forecasts.
type Marks struct {
	// Answers counts those that were scored. TooEarly counts the rest, whose forecasts were Thin.
	Answers, TooEarly int
	// Offers counts the answers that were offers, and InRange those from Low to High of the forecast by impairment.
	Offers, InRange int
	// ExpectedDeclines is to be set against the answers that were not offers.
	ExpectedDeclines float64
	// These sum how many tables each offer lay from the median of the forecast by impairment, and of the plain one.
	tablesOff, plainTablesOff float64
}

// TablesOff is the mean error of the forecast by impairment.
func (m Marks) TablesOff() float64 { return m.tablesOff / float64(max(m.Offers, 1)) }

// PlainTablesOff is the mean error of the plain forecast.
func (m Marks) PlainTablesOff() float64 { return m.plainTablesOff / float64(max(m.Offers, 1)) }

// RangeIsTooNarrow says that far fewer than 8 offers in 10 fell within the range.
func (m Marks) RangeIsTooNarrow() bool { return 100*m.InRange < leastPercentInRange*m.Offers }

// Declines counts the scored answers that were not offers.
func (m Marks) Declines() int { return m.Answers - m.Offers }

func (m *Marks) pool(other Marks) {
	m.Answers += other.Answers
	m.TooEarly += other.TooEarly
	m.Offers += other.Offers
	m.InRange += other.InRange
	m.ExpectedDeclines += other.ExpectedDeclines
	m.tablesOff += other.tablesOff
	m.plainTablesOff += other.plainTablesOff
}

// MonthMarks are those of one month's cases.
type MonthMarks struct {
	Month int
	Marks
}

// Scores says how well the forecasts would have done.
type Scores struct {
	// Months has each that has answers, from the earliest. Judged sums the last JudgedMonths of them.
	Months []MonthMarks
	Judged Marks
	// Plain says that the forecast by impairment did no better in Judged. It is false until there is EnoughToJudge.
	Plain bool
	// Cases counts all in the history, and Coded those that have an impairment.
	Cases, Coded int
}

// Score sets each month's answers against forecasts made from earlier months alone.
func Score(observations []Observation) Scores { return NewHistory(observations).Score() }

// Score sets each month's answers against forecasts made from earlier months alone.
func (h *History) Score() Scores { return h.walk(h.emptyModel(), true) }

// walk adds each month to a model's tallies, after scoring it. Unless in full, it works out only what Plain depends on.
func (h *History) walk(m *Model, inFull bool) Scores {
	scores := Scores{Cases: len(h.cases)}
	months := h.byMonth()
	for i, cases := range months {
		judged := i >= len(months)-JudgedMonths
		if inFull || judged {
			m.refit(inFull)
			marks := m.mark(h, cases, inFull)
			scores.Months = append(scores.Months, MonthMarks{int(cases[0].month), marks})
			if judged {
				scores.Judged.pool(marks)
			}
		}
		for _, c := range cases {
			m.sorts[sortOf(float64(c.ownPercent))].tally.add(c, h.answersOf(c))
			if c.coded {
				scores.Coded++
			}
		}
	}
	scores.Plain = scores.Judged.Offers >= EnoughToJudge && scores.Judged.tablesOff >= scores.Judged.plainTablesOff
	return scores
}

func (h *History) byMonth() (months [][]pastCase) {
	start := 0
	for i, c := range h.cases {
		if i+1 == len(h.cases) || h.cases[i+1].month != c.month {
			months = append(months, h.cases[start:i+1])
			start = i + 1
		}
	}
	return months
}

func (m *Model) mark(h *History, cases []pastCase, inFull bool) (marks Marks) {
	for _, c := range cases {
		own := float64(c.ownPercent)
		f := &m.sorts[sortOf(own)]
		for _, a := range h.answersOf(c) {
			if f.tally.answers[a.reinsurer] < EnoughAnswers {
				marks.TooEarly++
				continue
			}
			s := f.subject(int(a.reinsurer), int(c.impairment), c.coded)
			offered := float64(a.percent)
			marks.Answers++
			if inFull {
				marks.checkRange(f.believe(s, own).forecast(), offered)
			}
			if offered > 0 {
				marks.Offers++
				marks.tablesOff += math.Abs(offered-wholeTables(ownTables(own)+f.gaps.mean(s))) / percentPerTable
				marks.plainTablesOff += math.Abs(offered-wholeTables(ownTables(own)+f.gaps.usual(s.reinsurer))) / percentPerTable
			}
		}
	}
	return marks
}

func (m *Marks) checkRange(forecast Forecast, offered float64) {
	m.ExpectedDeclines += forecast.Decline
	if offered == 0 {
		return
	}
	if rounded := wholeTables(ownTables(offered)); rounded >= forecast.Low && rounded <= forecast.High {
		m.InRange++
	}
}
