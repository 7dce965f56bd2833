package server

import (
	"time"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/field"
)

func apiFollowUp(r *request, in api.FollowUp) error {
	return r.app.FollowUp(r.ctx, r.actor, r.at(in.Seen), r.reinsurer(), time.Time(in.At))
}

func apiCorrectSent(r *request, in api.SentCorrection) error {
	if time.Time(in.SentAt).IsZero() {
		return field.Refuse("sent_at", "is required")
	}
	return r.app.CorrectSent(r.ctx, r.actor, r.latest(), r.reinsurer(), time.Time(in.SentAt))
}

func apiSettleReading(r *request, in api.ReadingChoice) error {
	var ps field.Problems
	field.OneOf(&ps, "take", in.Take, api.NewReading, api.RecordedReading)
	if len(ps) > 0 {
		return ps
	}
	return r.app.SettleReading(r.ctx, r.actor, r.at(in.Seen), r.reinsurer(), in.Take == api.NewReading)
}

func apiClearDiary(r *request, _ struct{}) error { return r.app.ClearDiary(r.ctx, r.actor, r.latest()) }

func apiAnswerBreach(r *request, in api.BreachAnswer) error {
	if in.Kept == 0 {
		return field.Refuse("kept", "is required: the figure in the breach that you are answering")
	}
	return r.app.AnswerBreach(r.ctx, r.actor, r.latest(), in.Kept, string(in.Answer))
}
