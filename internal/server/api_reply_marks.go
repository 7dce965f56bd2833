package server

import (
	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/field"
)

func apiTickCondition(r *request, in api.Tick) error {
	if in.Met == nil {
		return field.Refuse("met", "is required: true to tick the condition off, or false to take the tick back")
	}
	return r.app.TickCondition(r.ctx, r.actor, r.at(in.Seen), r.reinsurer(), string(in.Condition), *in.Met)
}

func apiStrikeReply(r *request, in api.NewStrike) error {
	return r.app.StrikeReply(r.ctx, r.actor, r.at(in.Seen), r.reinsurer(), in.Reply, string(in.Reason))
}

func apiChooseAlternative(r *request, in api.AlternativeChoice) error {
	return r.app.ChooseAlternative(r.ctx, r.actor, r.at(in.Seen), r.reinsurer(), in.Reply)
}
