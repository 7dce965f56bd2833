package server

import (
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce/extract"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/read/sheet"
)

func apiListExtracts(r *request) error {
	bookings, err := r.app.Extracts(r.ctx, r.actor)
	if err != nil {
		return err
	}
	var list api.Extracts
	for i := range bookings {
		list.Items = append(list.Items, *api.ExtractOf(&bookings[i]))
	}
	return answer(r, http.StatusOK, list)
}

func apiShowExtract(r *request) error {
	const all = 1 << 30
	found, err := r.app.Extract(r.ctx, r.actor, number(r.Param("id")), 0, all)
	if err != nil {
		return err
	}
	return answer(r, http.StatusOK, api.ExtractDetailOf(&found.Booking, found.Listed))
}

func apiShowExtractMapping(r *request) error {
	mapping, err := r.app.ExtractMapping(r.ctx, r.actor)
	if err != nil {
		return err
	}
	return answer(r, http.StatusOK, mapping)
}

func apiSaveExtractMapping(r *request) error {
	var mapping extract.Mapping
	if err := decode(r, &mapping); err != nil {
		return err
	}
	if err := r.app.ChangeExtractMapping(r.ctx, r.actor, func(stored *extract.Mapping) { *stored = mapping }); err != nil {
		return err
	}
	return apiShowExtractMapping(r)
}

func apiSendExtract(r *request) error {
	var input api.NewExtract
	if err := decode(r, &input); err != nil {
		return err
	}
	e, err := input.Extract()
	if err != nil {
		return err
	}
	return r.answerExtract(e, input.Preview, extract.Decision{Token: input.Token, Accept: input.Accept}, nil)
}

func apiSendExtractFile(r *request) error {
	e := &extract.Extract{}
	var problems field.Problems
	if err := e.AsOf.UnmarshalText([]byte(r.QueryParam("as_of"))); err != nil || e.AsOf == 0 {
		problems.Add("as_of", "is required, as a date such as 2026-03-31")
	}
	field.OneOf(&problems, "preview", r.QueryParam("preview"), "", "true", "false")
	if len(problems) > 0 {
		return problems
	}
	file, err := r.readExtractBody()
	if question, asks := errors.AsType[*casefile.DateOrderQuestion](err); asks {
		return field.Refuse("date_order", "is required. %s", question.Text)
	}
	if err != nil {
		return err
	}
	e.Rows = file.Rows
	decision := extract.Decision{Token: r.QueryParam("token")}
	for question := range strings.FieldsFuncSeq(strings.Join(r.QueryParams()["accept"], ","), func(c rune) bool { return c == ',' }) {
		decision.Accept = append(decision.Accept, extract.Question(question))
	}
	return r.answerExtract(e, r.QueryParam("preview") == "true", decision, file.Notes)
}

func (r *request) readExtractBody() (*casefile.ExtractFile, error) {
	data, err := r.fileBody("file", sheet.MaxFileBytes)
	if err != nil {
		return nil, err
	}
	mapping, err := r.app.ExtractMapping(r.ctx, r.actor)
	if err != nil {
		return nil, err
	}
	opened, err := casefile.OpenExtract(r.ctx, data, mapping.Headings)
	if err != nil {
		return nil, err
	}
	return opened.Read(r.ctx, mapping.Headings, r.page.Act, casefile.DateOrder(r.QueryParam("date_order")))
}

func (r *request) answerExtract(e *extract.Extract, onlyPreview bool, decision extract.Decision, notes []string) error {
	result := api.ExtractResult{Notes: notes}
	if onlyPreview {
		preview, err := r.app.PreviewExtract(r.ctx, r.actor, e)
		if err != nil {
			return err
		}
		result.Preview = api.ExtractPreviewOf(preview)
		return answer(r, http.StatusOK, result)
	}
	booking, err := r.bookExtract(e, decision, "")
	if err != nil {
		return err
	}
	if booking == nil {
		return answer(r, http.StatusOK, result)
	}
	result.Extract = api.ExtractOf(booking)
	r.Response().Header().Set("Location", fmt.Sprint(api.Prefix, "/extracts/", booking.ID))
	return answer(r, http.StatusCreated, result)
}
