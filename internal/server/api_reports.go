package server

import (
	"cmp"
	"net/http"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/monthly"
)

func forPeriod(handle func(*request, monthly.Period) error) func(*request) error {
	return func(r *request) error {
		period, err := monthly.ParsePeriod(r.Param("period"))
		if err != nil {
			return field.Refuse("period", "must be like 2026-11, 2026-Q4 or 2026")
		}
		return handle(r, period)
	}
}

func apiMonths(r *request) error {
	months, err := r.app.Months(r.ctx, r.actor)
	if err != nil {
		return err
	}
	return answer(r, http.StatusOK, api.List(months, api.MonthOf))
}

func (r *request) format(files ...string) (string, error) {
	var ps field.Problems
	format := cmp.Or(r.QueryParam("format"), "json")
	field.OneOf(&ps, "format", format, append([]string{"json"}, files...)...)
	return format, ps.Err()
}

func apiReport(r *request, period monthly.Period) error {
	format, err := r.format("csv", "xlsx", "pdf")
	if err != nil {
		return err
	}
	if format != "json" {
		return r.deliverReport(period, format)
	}
	note := func() error {
		return r.app.NoteDownload(r.ctx, r.actor, "the report of "+period.String()+" as JSON", "")
	}
	return answerFigures(r, period, note, func(final bool) (api.Report, error) {
		report, err := r.app.Report(r.ctx, r.actor, period)
		if err != nil {
			return api.Report{}, err
		}
		return api.ReportOf(period, final, report.Document.Tables()), nil
	})
}

func apiBordereau(r *request, period monthly.Period) error {
	format, err := r.format("csv", "xlsx")
	if err != nil {
		return err
	}
	if format != "json" {
		return r.deliverBordereau(period, format)
	}
	note := func() error { return r.app.NoteBordereauDownload(r.ctx, r.actor, period, r.reinsurer()) }
	return answerFigures(r, period, note, func(final bool) (api.Bordereau, error) {
		bordereau, err := r.app.Bordereau(r.ctx, r.actor, period, r.reinsurer())
		if err != nil {
			return api.Bordereau{}, err
		}
		return api.BordereauOf(bordereau, final), nil
	})
}

// answerFigures puts the download in the trail.
func answerFigures[T any](r *request, period monthly.Period, noteDownload func() error, load func(final bool) (T, error)) error {
	// The months come first, so that figures read before a close are never called final.
	months, err := r.app.Months(r.ctx, r.actor)
	if err != nil {
		return err
	}
	figures, err := load(months.Final(period, r.page.Today().Month()))
	if err != nil {
		return err
	}
	if err := noteDownload(); err != nil {
		return err
	}
	return answer(r, http.StatusOK, figures)
}

func apiCloseMonth(r *request, period monthly.Period) error {
	if period.Months != 1 {
		return field.Refuse("period", "must be a month, since only months are closed")
	}
	if err := decode(r, &struct{}{}); err != nil {
		return err
	}
	if err := r.app.CloseMonth(r.ctx, r.actor, period.First); err != nil {
		return err
	}
	months, err := r.app.Months(r.ctx, r.actor)
	if err != nil {
		return err
	}
	return answer(r, http.StatusOK, api.MonthOf(months.Of(period.First)))
}
