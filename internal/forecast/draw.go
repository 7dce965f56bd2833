package forecast

import (
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"
)

// Life is what Draw is asked about.
type Life struct {
	Impairment string
	// OwnPercent is 0 where the insurer would decline.
	OwnPercent float64
	// Replies are those already in. They tell how the life looks to reinsurers, and so move the other draws.
	Replies []Reply
}

// Reply is a reinsurer's answer on a Life. Percent is 0 for a decline.
type Reply struct {
	Reinsurer string
	Percent   float64
}

// Draw simulates some reinsurers' answers on one life, count times. Each row has a percent for each reinsurer in the order given,
// in whole tables, or 0 for a decline. One that has replied keeps its reply.
// The same seed gives the same rows, and a reinsurer's column does not depend on which others are asked.
func (m *Model) Draw(life Life, reinsurers []string, count int, seed uint64) [][]float64 {
	looks := m.drawLooks(life, count)
	percents := make([]float64, count*len(reinsurers))
	rows := make([][]float64, count)
	for i := range rows {
		rows[i] = percents[i*len(reinsurers) : (i+1)*len(reinsurers) : (i+1)*len(reinsurers)]
	}
	rand.New(rand.NewPCG(seed, 0)).Shuffle(count, func(i, j int) { looks[i], looks[j] = looks[j], looks[i] })
	for column, reinsurer := range reinsurers {
		replied := slices.IndexFunc(life.Replies, func(r Reply) bool { return r.Reinsurer == reinsurer })
		response := m.responseOf(life, reinsurer)
		random := rand.New(rand.NewPCG(seed, hashOf(reinsurer)))
		for i, look := range looks {
			if replied >= 0 {
				rows[i][column] = life.Replies[replied].Percent
			} else {
				rows[i][column] = response.draw(look, random)
			}
		}
	}
	return rows
}

func hashOf(name string) uint64 {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(name)) // it cannot fail
	return hash.Sum64()
}

// response is how one reinsurer answers, given the life's look: a standard normal figure, which is higher for a worse life.
type response struct {
	// It declines when declineLoading × look + declineNoise × a normal figure passes the threshold.
	threshold, declineLoading, declineNoise float64
	// Otherwise it offers centre + loading × look + noise × a normal figure, in tables.
	centre, loading, noise float64
}

func (m *Model) responseOf(life Life, reinsurer string) response {
	f, s := m.locate(Question{life.Impairment, life.OwnPercent, reinsurer})
	b := f.believe(s, life.OwnPercent)
	r := response{
		threshold:      normalQuantile(1 - b.decline),
		declineLoading: math.Sqrt(m.together.declines),
		declineNoise:   math.Sqrt(1 - m.together.declines),
		loading:        b.deviation * math.Sqrt(m.together.offers),
		noise:          b.deviation * math.Sqrt(1-m.together.offers),
	}
	// The lives that get an offer look better than average. The centre makes up for that, so that draws agree with Forecast.
	lookIfOffered := -r.declineLoading * normalDensity(r.threshold) / (1 - b.decline)
	r.centre = b.mean - r.loading*lookIfOffered
	return r
}

func (r response) draw(look float64, random *rand.Rand) float64 {
	leaning := r.declineLoading*look + r.declineNoise*random.NormFloat64()
	tables := r.centre + r.loading*look + r.noise*random.NormFloat64()
	if leaning > r.threshold {
		return 0
	}
	return wholeTables(tables)
}

// likelihood has a floor, so that one reply far from its forecast is taken for an oddity and does not settle the look.
func (r response) likelihood(look, percent float64) float64 {
	const oddity = 0.001
	offers := normalBelow((r.threshold - r.declineLoading*look) / r.declineNoise)
	if percent == 0 {
		return 1 - offers + oddity
	}
	surprise := (ownTables(percent) - r.centre - r.loading*look) / r.noise
	if percent <= standardPercent { // standard also stands for all that is better
		return offers*normalBelow(surprise+0.5/r.noise) + oddity
	}
	return offers*normalDensity(surprise) + oddity
}

// drawLooks gives evenly spaced quantiles of the look, given the replies.
func (m *Model) drawLooks(life Life, count int) []float64 {
	const steps, reach = 161, 4.0
	lookAt := func(step int) float64 { return reach * (2*float64(step)/(steps-1) - 1) }
	var weights [steps]float64
	for step := range weights {
		weights[step] = normalDensity(lookAt(step))
	}
	normalise(weights[:])
	for _, reply := range life.Replies {
		response := m.responseOf(life, reply.Reinsurer)
		for step := range weights {
			weights[step] *= response.likelihood(lookAt(step), reply.Percent)
		}
		normalise(weights[:])
	}
	looks := make([]float64, count)
	step := 0
	below := weights[0]
	for i := range looks {
		for below < (float64(i)+0.5)/float64(count) && step < steps-1 {
			step++
			below += weights[step]
		}
		looks[i] = lookAt(step)
	}
	return looks
}

func normalise(weights []float64) {
	total := 0.0
	for _, weight := range weights {
		total += weight
	}
	for i := range weights {
		weights[i] /= total
	}
}
