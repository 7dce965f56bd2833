package study

import (
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/study/exposure"
)

const (
	maxExperienceBytes    = 128 << 20
	maxExperienceProblems = 20
	causeDeath            = "death"
	causeLapse            = "lapse"
)

var (
	earliestDay = civil.On(1900, time.January, 1)
	latestDay   = civil.On(2199, time.December, 31)
)

type experienceFile struct {
	End      civil.Date     `json:"end"`
	Policies []listedPolicy `json:"policies"`
}

type listedPolicy struct {
	Issued   civil.Date     `json:"issued"`
	Amount   *float64       `json:"amount"`
	Expected pricing.Series `json:"expected"`
	Ended    civil.Date     `json:"ended"`
	Cause    string         `json:"cause"`
}

// experienceFigures has no ratios where no death was expected.
type experienceFigures struct {
	Exposure       float64  `json:"exposure"`
	Deaths         int      `json:"deaths"`
	ExpectedDeaths float64  `json:"expected_deaths"`
	Claims         float64  `json:"claims"`
	ExpectedClaims float64  `json:"expected_claims"`
	Ratio          *float64 `json:"ratio"`
	RatioLow       *float64 `json:"ratio_low"`
	RatioHigh      *float64 `json:"ratio_high"`
}

func experienceOfFile(document []byte) ([]byte, error) {
	var in experienceFile
	if err := strictjson.Decode(document, &in); err != nil {
		return nil, err
	}
	if ps := in.problems(); len(ps) > 0 {
		return nil, ps
	}
	var deaths incidence
	for i := range in.Policies {
		in.Policies[i].addTo(&deaths, in.End)
	}
	out := experienceFigures{
		Exposure: deaths.exposure, Deaths: deaths.count, ExpectedDeaths: deaths.expected,
		Claims: deaths.amount, ExpectedClaims: deaths.expectedAmount,
	}
	if deaths.hasRatio() {
		low, high := deaths.interval()
		out.Ratio = new(deaths.ratio())
		out.RatioLow = &low
		out.RatioHigh = &high
	}
	return strictjson.Indent(out)
}

func (p *listedPolicy) addTo(deaths *incidence, end civil.Date) {
	span := exposure.Span{From: p.Issued, Until: end.AddDays(1)}
	switch {
	case p.Ended == 0 || p.Ended > end:
	case p.Cause == causeDeath:
		span.Until = exposure.YearEnd(p.Issued, p.Ended)
		deaths.happen(*p.Amount)
	default:
		span.Until = p.Ended
	}
	for year := range span.Years(p.Issued) {
		deaths.expose(year.Share(), p.Expected.At(year.Number), *p.Amount)
	}
}

func (in *experienceFile) problems() field.Problems {
	var ps field.Problems
	checkDay(&ps, "end", in.End)
	if in.Policies == nil {
		ps.Add("policies", "is required, though the list may be empty")
	}
	for i := 0; i < len(in.Policies) && len(ps) < maxExperienceProblems; i++ {
		if inner := in.Policies[i].problems(); len(inner) > 0 {
			ps.NestAt("policies", i, inner)
		}
	}
	return ps
}

func (p *listedPolicy) problems() field.Problems {
	var ps field.Problems
	checkDay(&ps, "issued", p.Issued)
	if p.Amount == nil {
		ps.Add("amount", "is required")
	} else {
		ps.Within("amount", *p.Amount, 0, float64(money.Max))
	}
	p.Expected.Require(&ps, "expected", 0, 1)
	switch {
	case p.Ended == 0 && p.Cause == "":
	case p.Ended == 0:
		ps.Add("ended", "is required, since there is a cause")
	case p.Cause == "":
		ps.Add("cause", "is required, since the policy ended: give death or lapse")
	case p.Ended < p.Issued:
		ps.Add("ended", "is %s, which is before the policy was issued on %s", p.Ended.ISO(), p.Issued.ISO())
	default:
		field.OneOf(&ps, "cause", p.Cause, causeDeath, causeLapse)
	}
	return ps
}

func checkDay(ps *field.Problems, name string, day civil.Date) {
	if day == 0 {
		ps.Add(name, "is required")
	} else if day < earliestDay || day > latestDay {
		ps.Add(name, "is %s, but must be in the years 1900 to 2199", day.ISO())
	}
}
