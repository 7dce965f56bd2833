package forecast

// moments sums some gaps, in tables.
type moments struct{ count, sum, squares float64 }

func (m *moments) add(gap float64) {
	m.count++
	m.sum += gap
	m.squares += gap * gap
}

func (m *moments) pool(other moments) {
	m.count += other.count
	m.sum += other.sum
	m.squares += other.squares
}

func (m moments) mean() float64 { return m.sum / max(m.count, 1) }

// scatter is the sum of squares about the mean, and its degrees of freedom.
func (m moments) scatter() (squares, freedom float64) {
	return max(m.squares-m.sum*m.mean(), 0), max(m.count-1, 0)
}

// outcomes counts answers and declines by the band of the own rating.
type outcomes [bands]struct{ answers, declines int32 }

func (o *outcomes) pool(other *outcomes) {
	for band := range o {
		o[band].answers += other[band].answers
		o[band].declines += other[band].declines
	}
}

func (o *outcomes) answers() (count int) {
	for _, band := range o {
		count += int(band.answers)
	}
	return count
}

// cell is one reinsurer's record on one impairment.
type cell struct {
	reinsurer, impairment int
	coded                 bool
	gaps                  moments
	outcomes              outcomes
}

// tally is all that a fit needs to know of some cases. Its size does not grow with their number.
type tally struct {
	reinsurers, impairments int
	cells                   []cell
	// places has each cell's place, from 1, by impairment and then by reinsurer.
	places []int32
	// caseGaps has each case's mean gap, by impairment. Offers on one life move together, so they count as one here.
	caseGaps []moments
	// answers counts each reinsurer's.
	answers []int
}

func newTally(h *History) *tally {
	t := &tally{reinsurers: len(h.reinsurers), impairments: len(h.impairments)}
	t.places = make([]int32, t.reinsurers*t.impairments)
	t.caseGaps = make([]moments, t.impairments)
	t.answers = make([]int, t.reinsurers)
	return t
}

func (t *tally) add(c pastCase, answers []answer) {
	own := float64(c.ownPercent)
	band := bandOf(own)
	var gaps moments
	for _, a := range answers {
		place := &t.places[int(c.impairment)*t.reinsurers+int(a.reinsurer)]
		if *place == 0 {
			t.cells = append(t.cells, cell{reinsurer: int(a.reinsurer), impairment: int(c.impairment), coded: c.coded})
			*place = int32(len(t.cells))
		}
		cell := &t.cells[*place-1]
		cell.outcomes[band].answers++
		t.answers[a.reinsurer]++
		if a.percent == 0 {
			cell.outcomes[band].declines++
			continue
		}
		gap := gapOf(own, float64(a.percent))
		cell.gaps.add(gap)
		gaps.add(gap)
	}
	if gaps.count > 0 && c.coded {
		t.caseGaps[c.impairment].add(gaps.mean())
	}
}

// place is where a cell is in cells, or -1. Either number may be -1, for a name that is not known.
func (t *tally) place(reinsurer, impairment int) int {
	if reinsurer < 0 || impairment < 0 {
		return -1
	}
	return int(t.places[impairment*t.reinsurers+reinsurer]) - 1
}

// The two sorts of life are tallied and fitted apart, since one has no own rating to measure a gap from.
const (
	ratedLives = iota
	declinedLives
	sortsOfLife
)

func sortOf(ownPercent float64) int {
	if ownPercent == 0 {
		return declinedLives
	}
	return ratedLives
}
