package server

import (
	"net/http"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/reconsider"
)

func apiListReconsiderations(r *request) error {
	var ps field.Problems
	cursor, limit := r.cursorAndLimit(&ps)
	if len(ps) > 0 {
		return ps
	}
	files, err := r.app.ToReconsiderAfter(r.ctx, r.actor, cursor.After, limit+1)
	if err != nil {
		return err
	}
	next := func(f *reconsider.File) api.Cursor { return api.Cursor{After: f.Record.Policy.ID} }
	return answer(r, http.StatusOK, api.PageOf(files, limit, next, api.ListedReconsiderationsOf))
}

func apiShowReconsiderations(r *request, file *reconsider.File) error {
	return answer(r, http.StatusOK, api.ReconsiderationsOf(file, r.page.Settings.Company))
}

// reconsidering gives a command, and answers with the policy's reconsiderations as they then stand.
func reconsidering[T any](command func(*request, *reconsider.File, T) error) func(*request) error {
	return onReconsiderations(func(r *request, file *reconsider.File) error {
		var input T
		if err := decode(r, &input); err != nil {
			return err
		}
		if err := command(r, file, input); err != nil {
			return err
		}
		return onReconsiderations(apiShowReconsiderations)(r)
	})
}

func apiOpenReconsideration(r *request, file *reconsider.File, in api.NewReconsideration) error {
	return r.app.OpenReconsideration(r.ctx, r.actor, file.Record.Policy.ID, in.Cause, string(in.Grounds))
}

func apiWithdrawRequest(r *request, file *reconsider.File, in api.ReconsiderationWithdrawal) error {
	return r.app.WithdrawReconsideration(r.ctx, r.actor, file.Record.Policy.ID, string(in.Reason))
}

func apiReconsideredReply(r *request, file *reconsider.File) error {
	var in api.NewReconsideredReply
	if err := decode(r, &in); err != nil {
		return err
	}
	_, reading, err := file.ReadReply(r.page.Act, in.CessionKey, string(in.Words))
	if !in.DryRun { // the command has the last word, since a request that is sent again has its first outcome
		err = r.app.RecordReconsideredReply(r.ctx, r.actor, file.Record.Policy.ID, in.CessionKey, string(in.Words))
	}
	if err != nil {
		return err
	}
	file, err = r.app.Reconsiderations(r.ctx, r.actor, file.Record.Policy.ID)
	if err != nil {
		return err
	}
	out := api.ReconsiderationsOf(file, r.page.Settings.Company)
	out.Reading = reading
	return answer(r, http.StatusOK, out)
}

func readChoice(file *reconsider.File, in api.ReconsiderationChoice) (reconsider.Choice, error) {
	if file.Course == nil {
		return reconsider.Choice{}, field.Refuse("", "%s", file.WhyNot())
	}
	return in.Read(file)
}

func apiReviewReconsideration(r *request, file *reconsider.File) error {
	var in api.ReconsiderationChoice
	if err := decode(r, &in); err != nil {
		return err
	}
	choice, err := readChoice(file, in)
	if err != nil {
		return err
	}
	review, err := file.Review(choice)
	if err != nil {
		return err
	}
	return answer(r, http.StatusOK, api.ReconsiderationReviewOf(review, file.Today.Month()))
}

func apiDecideReconsideration(r *request, file *reconsider.File, in api.ReconsiderationChoice) error {
	choice, err := readChoice(file, in)
	if err != nil {
		return err
	}
	return r.app.DecideReconsideration(r.ctx, r.actor, file.Record.Policy.ID, choice)
}
