package api

import (
	"math"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/outlook"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Outlook is a forecast. It holds no offer, and no worksheet that could be decided on.
type Outlook struct {
	Withheld *outlook.Withheld `json:"withheld"`
	// Note says why there are no figures, or what they go by.
	Note      string            `json:"note"`
	Cautions  []string          `json:"cautions"`
	Draws     int               `json:"draws"`
	Shopping  *OutlookSpread    `json:"shopping"`
	Waiting   *OutlookWaiting   `json:"waiting"`
	Automatic *OutlookAutomatic `json:"automatic"`
	Unasked   []OutlookProspect `json:"unasked"`
	Awaited   []OutlookProspect `json:"awaited"`
}

// OutlookIssue is a rating with its first year's premium.
type OutlookIssue struct {
	Rating  pricing.Rating `json:"issue_rating"`
	Premium float64        `json:"first_year_premium"`
}

// OutlookSpread is how a case fares over the draws.
type OutlookSpread struct {
	NoPlacement float64       `json:"no_placement"`
	Low         *OutlookIssue `json:"low"`
	Median      *OutlookIssue `json:"median"`
	High        *OutlookIssue `json:"high"`
	Profit      *float64      `json:"mean_pv_profit"`
}

// OutlookChange compares two ways of placing a case.
type OutlookChange struct {
	Lower  float64 `json:"lower_rating"`
	Higher float64 `json:"higher_rating"`
	Gained float64 `json:"gains_placement"`
	Lost   float64 `json:"loses_placement"`
	Saving float64 `json:"mean_saving"`
}

// OutlookWaiting is how the case fares once the awaited replies are in.
type OutlookWaiting struct {
	Outcome OutlookSpread `json:"outcome"`
	Change  OutlookChange `json:"change"`
}

// OutlookAutomatic is the automatic cover that shopping is set beside.
type OutlookAutomatic struct {
	Pool      library.Key        `json:"pool"`
	Qualifies desk.Qualification `json:"qualifies"`
	Barred    []string           `json:"barred_by"`
	Issue     *OutlookIssue      `json:"issue"`
	Shopping  *OutlookChange     `json:"shopping"`
}

// OutlookProspect is a reinsurer that has not answered.
type OutlookProspect struct {
	Reinsurer library.Key     `json:"reinsurer"`
	Name      string          `json:"name"`
	Cases     int             `json:"impairment_cases"`
	AllCases  int             `json:"all_cases"`
	Figures   *OutlookFigures `json:"figures"`
	Advice    *OutlookAdvice  `json:"advice"`
}

// OutlookFigures is one reinsurer's likely answer.
type OutlookFigures struct {
	Decline float64 `json:"decline"`
	Low     float64 `json:"low_percent"`
	Median  float64 `json:"median_percent"`
	High    float64 `json:"high_percent"`
	Wins    float64 `json:"wins"`
}

// OutlookAdvice says whether to ask a reinsurer.
type OutlookAdvice struct {
	Ask    bool           `json:"ask"`
	Reason string         `json:"reason"`
	Adds   *OutlookChange `json:"adds"`
}

// OutlookOf gives no figure that the pages would withhold.
func OutlookOf(view *desk.CaseView, o *outlook.Outlook) Outlook {
	out := Outlook{Note: o.Basis(), Cautions: outlook.Cautions(view, o), Draws: o.Draws, Automatic: outlookAutomatic(view, o)}
	if o.Withheld != "" {
		out.Withheld = &o.Withheld
		out.Note = o.Withheld.Text()
	}
	if o.Shopping != nil {
		out.Shopping = new(outlookSpread(o.Shopping.Spread))
	}
	if o.Waiting != nil {
		out.Waiting = &OutlookWaiting{Outcome: outlookSpread(o.Waiting.Spread), Change: outlookChange(o.Waiting.Change)}
	}
	out.Awaited = each(o.Awaited, outlookProspect)
	out.Unasked = each(o.Unasked, func(p *outlook.Prospect) OutlookProspect {
		prospect := outlookProspect(p)
		if o.Shopping != nil {
			prospect.Advice = &OutlookAdvice{Ask: p.Ticked, Reason: outlook.Reason(p)}
		}
		if p.Simulated() {
			prospect.Advice.Adds = new(outlookChange(p.Adds))
		}
		return prospect
	})
	return out
}

func outlookProspect(p *outlook.Prospect) OutlookProspect {
	prospect := OutlookProspect{Reinsurer: p.Reinsurer, Name: p.Name, Cases: p.Cases, AllCases: p.AllCases}
	if p.Simulated() {
		decline := math.Round(p.Decline*1000) / 1000
		prospect.Figures = &OutlookFigures{Decline: decline, Low: p.Low, Median: p.Median, High: p.High, Wins: p.Wins}
	}
	return prospect
}

func outlookSpread(s outlook.Spread) OutlookSpread {
	spread := OutlookSpread{NoPlacement: s.NoPlacement}
	if s.Median != nil {
		spread.Low = (*OutlookIssue)(s.Low)
		spread.Median = (*OutlookIssue)(s.Median)
		spread.High = (*OutlookIssue)(s.High)
		spread.Profit = new(money.ToCent(s.Profit))
	}
	return spread
}

func outlookChange(c outlook.Change) OutlookChange {
	c.Saving = money.ToCent(c.Saving)
	return OutlookChange(c)
}

func outlookAutomatic(view *desk.CaseView, o *outlook.Outlook) *OutlookAutomatic {
	cover := view.Automatic
	if cover == nil {
		return nil
	}
	automatic := &OutlookAutomatic{Pool: cover.Pool, Qualifies: cover.Qualifies}
	automatic.Barred = each(cover.Barring(), func(t desk.CoverTest) string { return t.Text })
	if certain := outlook.AutomaticPlacement(view); certain != nil {
		automatic.Issue = &OutlookIssue{Rating: certain.IssueRating, Premium: certain.FirstYearPremium}
		if o.Shopping != nil {
			automatic.Shopping = new(outlookChange(o.Shopping.Beside(certain)))
		}
	}
	return automatic
}
