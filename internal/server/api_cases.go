package server

import (
	"cmp"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/internal/trail"
)

func (r *request) ref() desk.Ref { return desk.Ref(r.Param("ref")) }

func (r *request) at(seen api.Seen) app.CaseRevision {
	return app.CaseRevision{Ref: r.ref(), Seen: seen.Or(app.Latest)}
}

func (r *request) latest() app.CaseRevision { return r.at(api.Seen{}) }

// onStored loads a case without pricing it.
func onStored(handle func(*request, *desk.Case) error) func(*request) error {
	return func(r *request) error {
		c, err := r.app.Case(r.ctx, r.actor, r.ref())
		if err != nil {
			return err
		}
		return handle(r, c)
	}
}

// changing decodes a body, gives its command, and answers with the case as it then stands.
func changing[T any](command func(*request, T) error) func(*request) error {
	return func(r *request) error {
		var input T
		if err := decode(r, &input); err != nil {
			return err
		}
		if err := command(r, input); err != nil {
			return err
		}
		return apiShowCase(r)
	}
}

func (r *request) answerCase(status int, ref desk.Ref, shoppingWarning string) error {
	c, err := r.app.Case(r.ctx, r.actor, ref)
	if err != nil {
		return err
	}
	out := api.CaseOf(c, r.page.Act)
	out.ShoppingWarning = shoppingWarning
	return answer(r, status, out)
}

func apiShowCase(r *request) error { return r.answerCase(http.StatusOK, r.ref(), "") }

func (r *request) caseFilter(ps *field.Problems) app.CasePage {
	filter := app.CasePage{
		Application:  typed.Line(r.QueryParam("application")),
		PolicyNumber: typed.Line(r.QueryParam("policy_number")),
		Reinsurer:    library.Key(r.QueryParam("reinsurer")),
		Step:         desk.Step(r.QueryParam("step")),
		Today:        r.page.Today(),
	}
	if r.QueryParams().Has("step") {
		field.OneOf(ps, "step", filter.Step, desk.Steps...)
	}
	bookmark, ok := trail.ReadBookmark(r.QueryParam("changed_after"))
	if !ok && r.QueryParam("changed_after") != "" {
		ps.Add("changed_after", "must be an as_of that this API gave")
	}
	filter.ChangedAfter = bookmark
	for _, state := range r.QueryParams()["state"] {
		field.OneOf(ps, "state", desk.State(state), desk.States...)
		filter.States = append(filter.States, desk.State(state))
	}
	for _, name := range []string{"application", "policy_number", "reinsurer"} {
		if r.QueryParams().Has(name) && typed.Line(r.QueryParam(name)) == "" {
			ps.Add(name, "is blank, and would match every case")
		}
	}
	return filter
}

func apiListCases(r *request) error {
	var ps field.Problems
	cursor, limit := r.cursorAndLimit(&ps)
	filter := r.caseFilter(&ps)
	filter.AfterID = cursor.After
	filter.Limit = limit + 1
	if len(ps) > 0 {
		return ps
	}
	cases, head, err := r.app.PageOfCases(r.ctx, r.actor, filter)
	if err != nil {
		return err
	}
	asOf := cmp.Or(cursor.AsOf, head.Bookmark().String())
	page := api.PageOf(cases, limit, func(c *desk.Case) api.Cursor { return api.Cursor{After: c.ID, AsOf: asOf} },
		func(c *desk.Case) api.Case { return api.CaseOf(c, r.page.Act) })
	page.AsOf = asOf
	return answer(r, http.StatusOK, page)
}

func apiOpenCase(r *request) error {
	input := api.BlankCase()
	if err := decode(r, &input); err != nil {
		return err
	}
	lib, err := r.app.LibraryFor(r.ctx, r.actor, input.AppliedOn)
	if err != nil {
		return err
	}
	applied, err := input.Read(lib)
	if err != nil {
		return err
	}
	n := app.NewCase{
		Life:           applied.Life,
		SecondLife:     applied.SecondLife,
		Terms:          applied.Terms,
		Namesake:       input.Namesake,
		SecondNamesake: input.SecondNamesake,
		SendTo:         input.Reinsurers,
	}
	if input.Underwriter != "" {
		n.Underwriter, err = r.app.Underwriter(r.ctx, r.actor, string(input.Underwriter))
		if err != nil {
			return err
		}
	}
	ref, warning, err := r.app.OpenCaseWithWarning(r.ctx, r.actor, n)
	if err != nil {
		return err
	}
	r.Response().Header().Set("Location", api.Prefix+"/cases/"+string(ref))
	return r.answerCase(http.StatusCreated, ref, warning)
}

func apiAmendCase(r *request, c *desk.Case) error {
	// The fields that are not given are those just read, so a change in between must not be written over.
	input := api.Amendment{Application: api.ApplicationOf(c)}
	if err := decode(r, &input); err != nil {
		return err
	}
	lib, err := r.app.LibraryFor(r.ctx, r.actor, input.AppliedOn)
	if err != nil {
		return err
	}
	applied, err := input.Changed(lib, c)
	if err != nil {
		return err
	}
	at := app.CaseRevision{Ref: c.Ref, Seen: input.Or(c.Revision)}
	if input.SecondNamesake {
		err = r.app.AmendCaseWithAnother(r.ctx, r.actor, at, applied.Life, *applied.SecondLife, true, applied.Terms)
	} else {
		err = r.app.AmendCase(r.ctx, r.actor, at, applied.Life, applied.SecondLife, applied.Terms)
	}
	if err != nil {
		return err
	}
	return apiShowCase(r)
}

func apiCloseCase(r *request, in api.Closing) error {
	if in.On != 0 && !in.Outcome.In(desk.Lapsed, desk.Claimed) {
		return field.Refuse("on", "is only for a lapse or a claim")
	}
	if first := (desk.FirstDeath{Life: in.FirstToDie, On: in.FirstDeathOn}); first != (desk.FirstDeath{}) {
		if in.Outcome != desk.Claimed {
			return field.Refuse("first_to_die", "is only for a claim")
		}
		return r.app.CloseAsSecondDeath(r.ctx, r.actor, r.at(in.Seen), first, in.On, string(in.Reason))
	}
	return r.app.CloseCase(r.ctx, r.actor, r.at(in.Seen), in.Outcome, in.On, string(in.Reason))
}

func apiReopen(r *request, in api.Reopening) error {
	return r.app.Reopen(r.ctx, r.actor, r.at(in.Seen), string(in.Reason))
}

func apiReassign(r *request, in api.Reassignment) error {
	to, err := r.app.Underwriter(r.ctx, r.actor, string(in.Underwriter))
	if err != nil {
		return err
	}
	return r.app.Reassign(r.ctx, r.actor, r.latest(), to.ID)
}

func apiAddNote(r *request, in api.Note) error {
	return r.app.AddNote(r.ctx, r.actor, r.latest(), string(in.Note))
}

// numbered finds what the address names, counting from 1.
func numbered[T any](r *request, all []*T) (*T, error) {
	if n := r.numberInPath(); n >= 1 && n <= len(all) {
		return all[n-1], nil
	}
	return nil, app.ErrNotFound
}

func (r *request) numberInPath() int { return int(number(r.Param("number"))) }

func apiShowNotice(r *request, c *desk.Case) error {
	notice, err := numbered(r, c.Notices)
	if err != nil {
		return err
	}
	return answer(r, http.StatusOK, api.NoticeInFull(notice))
}

func apiMarkSent(r *request, in api.Sending) error {
	return r.app.MarkSent(r.ctx, r.actor, r.latest(), []int{r.numberInPath()}, in.SentOn)
}

func apiShop(r *request) error {
	var in api.Shopping
	if err := decode(r, &in); err != nil {
		return err
	}
	warning, err := r.app.ShopWithWarning(r.ctx, r.actor, r.latest(), in.Reinsurers, time.Time(in.SentAt))
	if err != nil {
		return err
	}
	return r.answerCase(http.StatusOK, r.ref(), warning)
}

func apiListOffers(r *request, c *desk.Case) error {
	return answer(r, http.StatusOK, api.OffersOf(c, r.page.Today()))
}

func (r *request) reinsurer() library.Key { return library.Key(r.Param("reinsurer")) }

func apiRecordReply(r *request, in api.NewReply) error {
	view, err := r.app.CaseView(r.ctx, r.actor, r.ref())
	if err != nil {
		return err
	}
	if view.Submission(r.reinsurer()) == nil {
		return echo.NewHTTPError(http.StatusNotFound, "The case has not been sent to that reinsurer.")
	}
	reply, err := in.Read(view, r.reinsurer())
	if err != nil {
		return err
	}
	answer := app.Answer{Incoming: desk.Incoming{Reinsurer: r.reinsurer(), Reply: reply, Reconfirms: in.Reconfirms, Late: in.Late}}
	answer.Alternative = in.Alternative
	return r.app.RecordProgramReply(r.ctx, r.actor, view.Case, in.Revision, answer)
}

func apiReconfirm(r *request, in api.Seen) error {
	return r.app.Reconfirm(r.ctx, r.actor, r.at(in), r.reinsurer())
}

func apiChase(r *request, _ struct{}) error {
	return r.app.Chase(r.ctx, r.actor, r.latest(), r.reinsurer())
}
