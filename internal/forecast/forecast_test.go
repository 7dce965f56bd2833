package forecast_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"reflect"
	"slices"
	"testing"

	"github.com/facdesk/facdesk/internal/forecast"
	"github.com/facdesk/facdesk/internal/testkit/testoffers"
)

var reinsurers = []string{"A", "B", "C", "D", "E"}

func simulated(seed uint64, cases int, leanings float64) []forecast.Observation {
	d := testoffers.Desk{Seed: seed, Reinsurers: reinsurers, Cases: cases, Months: 24, Leanings: leanings}
	for i := range 12 {
		d.Impairments = append(d.Impairments, fmt.Sprint("impairment-", i))
	}
	return d.Answers()
}

func upToCase(all []forecast.Observation, last int64) (earlier, later []forecast.Observation) {
	at := slices.IndexFunc(all, func(o forecast.Observation) bool { return o.Case > last })
	return all[:at], all[at:]
}

type accuracy struct {
	errorRatio, inRange, declines, expectedDeclines float64
	// splitTables says that some range did not begin and end on whole tables.
	splitTables bool
}

// measure works out the plain forecast for itself, and takes the better of it rounded and not.
func measure(history, later []forecast.Observation) (a accuracy) {
	sums, counts := map[string]float64{}, map[string]float64{}
	for _, o := range history {
		if o.Percent > 0 && o.OwnPercent > 0 {
			sums[o.Reinsurer] += o.Percent - o.OwnPercent
			counts[o.Reinsurer]++
		}
	}
	model := forecast.Fit(history)
	var off, plainOff, roundedOff, offers float64
	for _, o := range later {
		f := model.Forecast(o.Question)
		a.expectedDeclines += f.Decline / float64(len(later))
		if math.Mod(f.Low, 25) != 0 || math.Mod(f.High, 25) != 0 {
			a.splitTables = true
		}
		if o.Percent == 0 {
			a.declines += 1 / float64(len(later))
		}
		if o.Percent == 0 || o.OwnPercent == 0 {
			continue
		}
		plain := max(o.OwnPercent+sums[o.Reinsurer]/counts[o.Reinsurer], 100)
		offers++
		off += math.Abs(o.Percent - f.Median)
		plainOff += math.Abs(o.Percent - plain)
		roundedOff += math.Abs(o.Percent - 25*math.Round(plain/25))
		if o.Percent >= f.Low && o.Percent <= f.High {
			a.inRange++
		}
	}
	a.inRange /= offers
	a.errorRatio = off / min(plainOff, roundedOff)
	return a
}

func (a accuracy) check(t *testing.T, name string, mostErrorRatio float64) {
	t.Helper()
	t.Logf("%s: %+.3v", name, a)
	if a.errorRatio > mostErrorRatio || a.inRange < 0.72 || a.inRange > 0.94 || math.Abs(a.declines-a.expectedDeclines) > 0.05 {
		t.Errorf("%s: %+v", name, a)
	}
	if a.splitTables {
		t.Errorf("%s: a range is not in whole tables", name)
	}
}

func TestTheSharedSimulatedDesk(t *testing.T) {
	type row struct {
		Case                  int64
		Impairment, Reinsurer string
		OwnPercent            float64 `json:"own_percent"`
		Percent               float64
	}
	var file struct {
		Inputs  struct{ History, Ask []row }
		Offered []float64
	}
	data, err := os.ReadFile("testdata/offer-history.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(data, &file); err != nil {
		t.Fatal(err)
	}
	observed := func(rows []row) (all []forecast.Observation) {
		for _, r := range rows {
			q := forecast.Question{Impairment: r.Impairment, OwnPercent: r.OwnPercent, Reinsurer: r.Reinsurer}
			all = append(all, forecast.Observation{Case: r.Case, Month: int(r.Case / 30), Question: q, Percent: r.Percent})
		}
		return all
	}
	for i, percent := range file.Offered {
		file.Inputs.Ask[i].Percent = percent
	}
	measure(observed(file.Inputs.History), observed(file.Inputs.Ask)).check(t, "shared", 0.85)
}

func TestImpairmentsHelpWhereReinsurersDifferAndDoNoHarmWhereTheyDoNot(t *testing.T) {
	for seed := range uint64(10) {
		measure(upToCase(simulated(seed, 1400, 1.5), 400)).check(t, fmt.Sprint("differing ", seed), 0.85)
		measure(upToCase(simulated(seed, 1400, 0), 400)).check(t, fmt.Sprint("alike ", seed), 1.05)
	}
}

func TestThePlainForecastIsUsedJustWhenTheScoresSaySo(t *testing.T) {
	plain := 0
	for seed := range uint64(10) {
		if forecast.Fit(simulated(seed, 400, 1.5)).Plain() {
			t.Errorf("seed %d: plain, though reinsurers differ", seed)
		}
		alike := simulated(seed, 400, 0)
		model := forecast.Fit(alike)
		if model.Plain() != forecast.Score(alike).Plain {
			t.Errorf("seed %d: the model and the scores disagree", seed)
		}
		if !model.Plain() {
			continue
		}
		plain++
		coded := model.Forecast(forecast.Question{Impairment: "impairment-0", OwnPercent: 200, Reinsurer: "A"})
		coded.Cases = 0
		if uncoded := model.Forecast(forecast.Question{OwnPercent: 200, Reinsurer: "A"}); coded != uncoded || !coded.Plain {
			t.Errorf("seed %d: %+v by impairment, and %+v without", seed, coded, uncoded)
		}
	}
	if plain < 5 {
		t.Errorf("only %d of 10 desks with nothing to learn use the plain forecast", plain)
	}
}

func TestAMonthIsScoredFromEarlierMonthsAlone(t *testing.T) {
	all := simulated(1, 480, 1.5)
	first := slices.IndexFunc(all, func(o forecast.Observation) bool { return o.Month == 12 })
	model := forecast.Fit(all[:first])
	var off, offers float64
	for _, o := range all {
		if f := model.Forecast(o.Question); o.Month == 12 && o.Percent > 0 && !f.Thin {
			off += math.Abs(o.Percent-f.Median) / 25
			offers++
		}
	}
	months := forecast.Score(all).Months
	if got := months[12]; got.Offers != int(offers) || math.Abs(got.TablesOff()-off/offers) > 1e-9 {
		t.Errorf("%+v, want %v offers and %v tables off", got, offers, off/offers)
	}
	if months[0].Answers != 0 || months[0].TooEarly == 0 {
		t.Errorf("the first month: %+v", months[0])
	}
}

func TestLittleHistoryIsThinAndStillHasSaneFigures(t *testing.T) {
	q := forecast.Question{Impairment: "build", OwnPercent: 200, Reinsurer: "A"}
	for _, percent := range []float64{0, 200, 5000} {
		var history []forecast.Observation
		for count := range 40 {
			f := forecast.Fit(history).Forecast(q)
			sane := f.Decline > 0 && f.Decline < 1 && 100 <= f.Low && f.Low <= f.Median && f.Median <= f.High
			if !sane || f.Thin != (count < forecast.EnoughAnswers) || f.Cases != count || count < 3 && f.Low == f.High {
				t.Fatalf("after %d answers of %v: %+v", count, percent, f)
			}
			history = append(history, forecast.Observation{Case: int64(count), Question: q, Percent: percent})
		}
		if f := forecast.Fit(history).Forecast(q); percent == 0 && f.Decline < 0.85 || percent > 0 && f.Decline > 0.1 {
			t.Errorf("after 40 answers of %v: %+v", percent, f)
		}
	}
	model := forecast.Fit(simulated(1, 400, 1.5))
	if f := model.Forecast(forecast.Question{Impairment: "impairment-0", OwnPercent: 200, Reinsurer: "New"}); !f.Thin || f.AllCases != 0 {
		t.Errorf("a new reinsurer: %+v", f)
	}
}

func TestLivesThatTheInsurerWouldDeclineAreForecastFromTheirLike(t *testing.T) {
	f := forecast.Fit(simulated(2, 2000, 0)).Forecast(forecast.Question{Impairment: "impairment-0", Reinsurer: "A"})
	if f.Thin || f.AllCases > 120 || f.Decline < 0.4 || f.Median < 350 || f.Median > 475 {
		t.Errorf("%+v", f)
	}
}

func TestDrawsAgreeWithTheForecastAndMoveTogether(t *testing.T) {
	model := forecast.Fit(simulated(3, 2000, 1.5))
	life := forecast.Life{Impairment: "impairment-0", OwnPercent: 300}
	offersOfB := func(replies ...forecast.Reply) (sorted []float64, mean, declines float64) {
		life := life
		life.Replies = replies
		for _, row := range model.Draw(life, reinsurers, 4000, 7) {
			if len(replies) > 0 && row[0] != replies[0].Percent {
				t.Fatalf("A has replied, but was drawn as %v", row[0])
			}
			if row[1] > 0 {
				sorted = append(sorted, row[1])
				mean += row[1]
			}
		}
		slices.Sort(sorted)
		return sorted, mean / float64(len(sorted)), 1 - float64(len(sorted))/4000
	}
	b := model.Forecast(forecast.Question{Impairment: life.Impairment, OwnPercent: 300, Reinsurer: "B"})
	offers, mean, declines := offersOfB()
	if math.Abs(mean-b.Median) > 14 || math.Abs(declines-b.Decline) > 0.02 || math.Abs(offers[len(offers)/10]-b.Low) > 25 {
		t.Errorf("draws have the mean %v and %v declines, against %+v", mean, declines, b)
	}
	a := model.Forecast(forecast.Question{Impairment: life.Impairment, OwnPercent: 300, Reinsurer: "A"})
	_, afterHigh, _ := offersOfB(forecast.Reply{Reinsurer: "A", Percent: a.Median + 50})
	_, afterLow, _ := offersOfB(forecast.Reply{Reinsurer: "A", Percent: a.Median - 50})
	_, _, afterDecline := offersOfB(forecast.Reply{Reinsurer: "A"})
	// The simulation's correlation is about a half, so offers 100 apart should move another's by about 50.
	if moved := afterHigh - afterLow; moved < 35 || moved > 60 || afterDecline <= declines {
		t.Errorf("a reply moves B's offer by %v, and a decline moves its declines from %v to %v", moved, declines, afterDecline)
	}
	all := model.Draw(life, reinsurers, 50, 7)
	for i, row := range model.Draw(life, []string{"C"}, 50, 7) {
		if row[0] != all[i][2] {
			t.Fatalf("draw %d of C is %v alone, and %v with the others", i, row[0], all[i][2])
		}
	}
}

func TestAnUpdatedHistoryScoresAsOneBuiltAfresh(t *testing.T) {
	all := simulated(4, 300, 1.5)
	history := forecast.NewHistory(all)
	update := func(percent func(float64) float64) *forecast.History {
		u := history.Update()
		u.Drop(func(id int64) bool { return id%7 == 0 })
		for i, o := range all {
			if o.Case%7 == 0 {
				all[i].Percent = percent(o.Percent)
				u.Add(all[i])
			}
		}
		return u.Done()
	}
	if update(func(same float64) float64 { return same }) != history {
		t.Error("an update that changes nothing made a new history")
	}
	updated := update(func(float64) float64 { return 175 }).Without(5)
	all = slices.DeleteFunc(all, func(o forecast.Observation) bool { return o.Case == 5 })
	if !reflect.DeepEqual(updated.Score(), forecast.Score(all)) || updated.Len() != len(all) {
		t.Error("the scores differ")
	}
}

func BenchmarkFitting100000CasesLessOne(b *testing.B) {
	history := forecast.NewHistory(simulated(1, 100_000, 1.5))
	b.ReportAllocs()
	for b.Loop() {
		history.Without(500).Fit()
	}
}

func TestARangeThatHoldsTooFewOffersIsTooNarrow(t *testing.T) {
	if (forecast.Marks{Offers: 100, InRange: 72}).RangeIsTooNarrow() || !(forecast.Marks{Offers: 100, InRange: 71}).RangeIsTooNarrow() {
		t.Error("the edge is not at 72%")
	}
}
