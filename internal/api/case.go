package api

import (
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/mail"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Case is one application, with its offers, decisions and notices.
type Case struct {
	Ref          desk.Ref        `json:"ref"`
	Revision     int             `json:"revision"`
	State        desk.State      `json:"state"`
	LifeID       int64           `json:"life_id"`
	Name         string          `json:"name"`
	Birth        *civil.Date     `json:"birth"`
	Sex          library.Sex     `json:"sex"`
	Application  string          `json:"application"`
	Product      library.Key     `json:"product"`
	Class        library.Class   `json:"class"`
	Face         money.Dollars   `json:"face"`
	AppliedOn    civil.Date      `json:"applied_on"`
	PolicyDate   civil.Date      `json:"policy_date"`
	OwnRating    *pricing.Rating `json:"own_rating"`
	ActualRating *pricing.Rating `json:"actual_rating"`
	ActualReason string          `json:"actual_reason"`
	OtherCover   money.Dollars   `json:"other_cover"`
	Impairment   string          `json:"impairment"`
	Agent        string          `json:"agent"`
	Underwriter  Person          `json:"underwriter"`
	OpenedAt     time.Time       `json:"opened_at"`
	PolicyNumber string          `json:"policy_number"`
	IssuedOn     *civil.Date     `json:"issued_on"`
	EndedOn      *civil.Date     `json:"ended_on"`
	Offers       []Offer         `json:"offers"`
	// Decision is the one that stands or awaits approval.
	Decision  *Decision   `json:"decision"`
	Decisions int         `json:"decision_count"`
	Notices   []Notice    `json:"notices"`
	NextSteps []desk.Step `json:"next_steps"`
	Warnings  []Warning   `json:"warnings"`
	Breaches  []Breach    `json:"retention_breaches"`
	Diary     []DiaryDate `json:"diary"`

	OtherCoverKnown bool        `json:"other_cover_known"`
	ImpairmentCode  library.Key `json:"impairment_code"`

	SecondLifeID *int64         `json:"second_life_id"`
	SecondName   *string        `json:"second_name"`
	SecondBirth  *civil.Date    `json:"second_birth"`
	SecondSex    *library.Sex   `json:"second_sex"`
	SecondClass  *library.Class `json:"second_class"`
	Funding
	// MissingConsents lists the reinsurers that have yet to consent to the decision's issue rating.
	MissingConsents []library.Key `json:"missing_consents"`
	// Pool takes the case up to its binding limit, while the rest is shopped.
	Pool library.Key `json:"pool,omitzero"`
	// ShoppingWarning is only in the answer to a call that sent the case out, and says what that gave up.
	ShoppingWarning string `json:"shopping_warning,omitzero"`
}

// CaseOf gives a case as it stands.
func CaseOf(c *desk.Case, act desk.Act) Case {
	today := act.Today()
	second := orZero(c.SecondLife)
	out := Case{
		Ref:             c.Ref,
		Revision:        c.Revision,
		State:           c.State,
		LifeID:          c.Life.ID,
		Name:            c.Life.Name,
		Birth:           orNull(c.Life.Birth),
		Sex:             c.Life.Sex,
		Application:     c.Application,
		Product:         c.Product,
		Class:           c.Class,
		Face:            c.Face,
		AppliedOn:       c.AppliedOn,
		PolicyDate:      c.PolicyDate,
		OwnRating:       c.OwnRating,
		ActualRating:    c.ActualRating,
		ActualReason:    c.ActualReason,
		OtherCover:      c.OtherCover,
		OtherCoverKnown: c.OtherCoverKnown,
		Impairment:      c.Impairment,
		ImpairmentCode:  c.ImpairmentCode,
		Agent:           c.Agent,
		Underwriter:     personOf(c.Underwriter),
		OpenedAt:        c.OpenedAt.UTC(),
		PolicyNumber:    c.Policy.Number,
		IssuedOn:        orNull(c.Policy.IssuedOn),
		EndedOn:         orNull(c.Policy.EndedOn),
		Offers:          OffersOf(c, today).Items,
		Decisions:       len(c.Decisions),
		Notices:         each(c.Notices, noticeOf),
		NextSteps:       c.Progress(act).StepsOn(today),
		Warnings:        each(c.Cautions(today, nil), warningOf),
		Breaches:        each(c.Breaches, breachOf),
		Diary:           each(c.Diary(act.Settings), diaryDateOf),
		SecondLifeID:    orNull(second.ID),
		SecondName:      orNull(second.Name),
		SecondBirth:     orNull(second.Birth),
		SecondSex:       orNull(second.Sex),
		SecondClass:     orNull(c.SecondClass),
		Funding:         fundingOf(c.Funding),
		MissingConsents: each(c.MissingConsents(), func(x desk.Cession) library.Key { return x.Reinsurer }),
		Pool:            c.Pool,
	}
	if d := c.Decision(); d != nil {
		out.Decision = new(DecisionOf(c, d))
	}
	return out
}

// Offer is the case as sent to one reinsurer, and each version of its reply, the latest last.
type Offer struct {
	Reinsurer         library.Key      `json:"reinsurer"`
	Name              string           `json:"name"`
	SentAt            time.Time        `json:"sent_at"`
	Standing          desk.OfferStatus `json:"standing"`
	NeedsReconfirming bool             `json:"needs_reconfirming"`
	Replies           []Reply          `json:"replies"`
	Earlier           []Reply          `json:"earlier_replies"`
	CountingReply     *int             `json:"counting_reply"`
	Alternatives      []int            `json:"alternatives"`
	Conditions        []Condition      `json:"conditions"`
}

// OffersOf lists them in the order sent.
func OffersOf(c *desk.Case, today civil.Date) Page[Offer] {
	return List(c.Submissions, func(s *desk.Submission) Offer {
		return Offer{
			Reinsurer:         s.Reinsurer,
			Name:              s.Name,
			SentAt:            s.SentAt.UTC(),
			Standing:          s.Status(today),
			NeedsReconfirming: c.NeedsReconfirming(s),
			Replies:           each(s.Replies, replyOf),
			Earlier:           each(s.Earlier, replyOf),
			CountingReply:     countingReply(s),
			Alternatives:      s.Alternatives(),
			Conditions:        each(s.Conditions(), conditionOf),
		}
	})
}

// Reply is one version of a reinsurer's answer.
type Reply struct {
	Kind           desk.ReplyKind  `json:"kind"`
	Rating         *pricing.Rating `json:"rating"`
	Conditional    bool            `json:"conditional"`
	Class          *library.Class  `json:"class"`
	RatePercent    *float64        `json:"rate_percent"`
	Capacity       *money.Dollars  `json:"capacity"`
	PostponeMonths *int            `json:"postpone_months"`
	Words          string          `json:"words"`
	Reading        string          `json:"reading"`
	ReceivedAt     time.Time       `json:"received_at"`
	Expires        *civil.Date     `json:"expires"`
	EnteredBy      Person          `json:"entered_by"`

	PostponeUntil    *civil.Date `json:"postpone_until"`
	ReconsiderMonths *int        `json:"reconsider_months"`
	ReconsiderOn     *civil.Date `json:"reconsider_on"`
	Conditions       []string    `json:"conditions"`
	Exclusions       []string    `json:"exclusions"`
	FollowedUpAt     *time.Time  `json:"followed_up_at"`
	ReadingInDoubt   bool        `json:"reading_in_doubt"`
	Struck           *Strike     `json:"struck"`
}

func replyOf(r desk.Reply) Reply {
	out := Reply{
		Kind:             r.Kind,
		Conditional:      r.Conditional,
		Class:            orNull(r.Class),
		RatePercent:      orNull(r.RatePercent),
		Capacity:         r.Capacity,
		PostponeMonths:   orNull(r.PostponeMonths),
		Words:            r.Words,
		Reading:          r.String(),
		ReceivedAt:       r.ReceivedAt.UTC(),
		Expires:          orNull(r.Expires),
		EnteredBy:        personOf(r.EnteredBy),
		PostponeUntil:    orNull(r.PostponeUntil),
		ReconsiderMonths: orNull(r.ReconsiderMonths),
		ReconsiderOn:     orNull(r.ReconsiderOn),
		Conditions:       r.Conditions,
		Exclusions:       r.Exclusions,
		FollowedUpAt:     inUTC(r.FollowedUpAt),
		ReadingInDoubt:   r.Doubted(),
		Struck:           strikeOf(r.Struck),
	}
	if r.Kind == desk.Offer {
		out.Rating = &r.Rating
	}
	return out
}

// Notice is a letter to a reinsurer.
type Notice struct {
	Number    int             `json:"number"`
	Kind      desk.NoticeKind `json:"kind"`
	Reinsurer library.Key     `json:"reinsurer"`
	WrittenAt time.Time       `json:"written_at"`
	SentOn    *civil.Date     `json:"sent_on"`
	Cancelled bool            `json:"cancelled"`
	Mail      *mail.State     `json:"mail"`
	// Text is given only when the notice is asked for by itself.
	Text string `json:"text,omitzero"`
}

func noticeOf(n *desk.Notice) Notice {
	return Notice{
		Number:    n.Number,
		Kind:      n.Kind,
		Reinsurer: n.Reinsurer,
		WrittenAt: n.WrittenAt.UTC(),
		SentOn:    orNull(n.SentOn),
		Cancelled: n.Cancelled,
		Mail:      orNull(n.Mail),
	}
}

// NoticeInFull has the text.
func NoticeInFull(n *desk.Notice) Notice {
	out := noticeOf(n)
	out.Text = n.Text
	return out
}
