package study

import (
	"math"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/forecast"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/strictjson"
)

const (
	offersCalculation = "offers"
	maxOffersBytes    = 64 << 20
	maxReinsurers     = 100
	maxImpairments    = 1000
	maxOfferProblems  = 20
	// A file has no dates, so this many runs of its cases, in their order, stand in for months when the forecasts are scored.
	offerPeriods = 12
)

// Raw values tell null, which is a decline, from a field that was left out.
type (
	offersInput struct {
		History []pastAnswer    `json:"history"`
		Ask     []offerQuestion `json:"ask"`
	}
	offerQuestion struct {
		Impairment string         `json:"impairment"`
		OwnPercent jsontext.Value `json:"own_percent"`
		Reinsurer  string         `json:"reinsurer"`
	}
	pastAnswer struct {
		Case       jsontext.Value `json:"case"`
		Impairment string         `json:"impairment"`
		OwnPercent jsontext.Value `json:"own_percent"`
		Reinsurer  string         `json:"reinsurer"`
		Percent    jsontext.Value `json:"percent"`
	}
)

type offerForecast struct {
	Decline  float64 `json:"decline"`
	Low      float64 `json:"low"`
	Median   float64 `json:"median"`
	High     float64 `json:"high"`
	Cases    int     `json:"cases"`
	AllCases int     `json:"all_cases"`
	Thin     bool    `json:"thin"`
	Plain    bool    `json:"plain"`
}

type offersOutput struct {
	Forecasts []offerForecast `json:"forecasts"`
}

func forecastOffers(document []byte) ([]byte, error) {
	var in offersInput
	if err := strictjson.Decode(document, &in); err != nil {
		return nil, err
	}
	var ps field.Problems
	if in.History == nil {
		ps.Add("history", "is required, though the list may be empty")
	}
	if in.Ask == nil {
		ps.Add("ask", "is required")
	}
	history := readHistory(in.History, &ps)
	questions := make([]forecast.Question, len(in.Ask))
	for i, asked := range in.Ask {
		var inner field.Problems
		questions[i] = asked.read(&inner)
		ps.NestAt("ask", i, inner)
	}
	if len(ps) > 0 {
		return nil, ps[:min(len(ps), maxOfferProblems)]
	}
	model := forecast.Fit(history)
	var out offersOutput
	for _, question := range questions {
		f := model.Forecast(question)
		f.Decline = math.Round(f.Decline*1e4) / 1e4
		out.Forecasts = append(out.Forecasts, offerForecast(f))
	}
	return strictjson.Indent(out)
}

func (q offerQuestion) read(ps *field.Problems) forecast.Question {
	ps.Text("impairment", q.Impairment, 200)
	ps.RequiredText("reinsurer", q.Reinsurer, 200)
	own := percentOrDecline(ps, "own_percent", q.OwnPercent)
	return forecast.Question{Impairment: q.Impairment, OwnPercent: own, Reinsurer: q.Reinsurer}
}

func percentOrDecline(ps *field.Problems, name string, value jsontext.Value) float64 {
	percent, err := strconv.ParseFloat(string(value), 64)
	switch {
	case len(value) == 0:
		ps.Add(name, "is required. Give null for a decline")
	case value.Kind() == 'n':
	case err != nil:
		ps.Add(name, "must be a number, such as 200 for Table 4, or null for a decline")
	case percent < pricing.MinPercent || percent > pricing.MaxPercent:
		ps.Add(name, "is %v, but must be a percent of standard mortality from %d to %d, or null for a decline",
			percent, pricing.MinPercent, pricing.MaxPercent)
	}
	return percent
}

func readHistory(answers []pastAnswer, ps *field.Problems) []forecast.Observation {
	type answerKey struct {
		number    int64
		reinsurer string
	}
	history := make([]forecast.Observation, len(answers))
	firstOfCase := map[string]int{}
	answered := map[answerKey]int{}
	reinsurers := map[string]bool{}
	impairments := map[string]bool{}
	for i, answer := range answers {
		var inner field.Problems
		o := &history[i]
		o.Question = offerQuestion{answer.Impairment, answer.OwnPercent, answer.Reinsurer}.read(&inner)
		o.Percent = percentOrDecline(&inner, "percent", answer.Percent)
		if kind := answer.Case.Kind(); kind != '0' && kind != '"' {
			inner.Add("case", "is required, as a number or as text")
		}
		first, seen := firstOfCase[string(answer.Case)]
		if seen {
			o.Case = history[first].Case
		} else {
			o.Case = int64(len(firstOfCase))
			firstOfCase[string(answer.Case)] = i
		}
		earlier, repeated := answered[answerKey{o.Case, o.Reinsurer}]
		switch {
		case len(inner) > 0:
		case seen && (o.Impairment != history[first].Impairment || o.OwnPercent != history[first].OwnPercent):
			inner.Add("case", "is that of %s, which has another impairment or own_percent", field.At("history", first))
		case repeated:
			inner.Add("reinsurer", "has answered this case already, in %s. Keep one answer", field.At("history", earlier))
		}
		answered[answerKey{o.Case, o.Reinsurer}] = i
		reinsurers[o.Reinsurer] = true
		impairments[o.Impairment] = true
		ps.NestAt("history", i, inner)
	}
	if len(reinsurers) > maxReinsurers || len(impairments) > maxImpairments {
		ps.Add("history", "has %d reinsurers and %d impairments, but the limits are %d and %d",
			len(reinsurers), len(impairments), maxReinsurers, maxImpairments)
	}
	for i := range history {
		history[i].Month = int(history[i].Case) * offerPeriods / len(firstOfCase)
	}
	return history
}
