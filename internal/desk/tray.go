package desk

// Tray is one part of the work queue. A case may lie in several.
type Tray string

// The trays.
const (
	ToDecide    Tray = "decide"
	OnReplies   Tray = "waiting"
	Expiring    Tray = "expiring"
	ToApprove   Tray = "approval"
	ToConsent   Tray = "consent"
	ToAccept    Tray = "accept"
	ToPlace     Tray = "place"
	ToNotify    Tray = "notices"
	ToShop      Tray = "drafts"
	ToAnswer    Tray = "queries"
	InBreach    Tray = "breaches"
	NotCovered  Tray = "automatic_cover"
	ToCheck     Tray = "check"
	ToSupply    Tray = "requirements"
	ToReconfirm Tray = "reconfirm"
	NoOffer     Tray = "no_offer"
	InDiary     Tray = "diary"
)

// Trays lists them in the order in which they should be cleared.
var Trays = []Tray{
	InBreach, NotCovered, ToCheck, Expiring, ToAnswer, ToDecide, ToApprove, ToConsent, ToAccept, ToNotify,
	ToSupply, ToReconfirm, NoOffer, InDiary, ToShop, OnReplies, ToPlace,
}

// ExpiringDays is how far ahead the queue looks for deadlines.
const ExpiringDays = 14

var trays = map[Tray]struct {
	title string
	steps []Step
}{
	InBreach:    {"Retention breached", []Step{StepAnswerBreach}},
	NotCovered:  {"Automatic cover in doubt", []Step{StepCheckCover}},
	ToCheck:     {"Replies to check", []Step{StepCheckReading, StepCheckOffer}},
	Expiring:    {"Expiring", nil},
	ToAnswer:    {"Queries to answer", nil},
	ToDecide:    {"Ready to decide", []Step{StepCorrect, StepChoose, StepDecide, StepDecideAgain}},
	ToApprove:   {"Awaiting approval", []Step{StepApprove}},
	ToConsent:   {"Consents to record", []Step{StepConsent}},
	ToAccept:    {"To be accepted", []Step{StepAccept}},
	ToNotify:    {"Notices to send", nil},
	ToSupply:    {"Requirements to send", []Step{StepSendRequirements, StepSendPapers}},
	ToReconfirm: {"To be reconfirmed", []Step{StepReconfirm}},
	NoOffer:     {"No offer to take", []Step{StepExtend, StepShopOrClose}},
	InDiary:     {"Diary dates", []Step{StepDiary}},
	ToShop:      {"To be shopped", []Step{StepShop}},
	OnReplies:   {"Waiting on a reply", []Step{StepAwaitReply, StepAwaitFinal, StepAwaitDate}},
	ToPlace:     {"To be placed", []Step{StepPlace}},
}

// Title is the tray's heading.
func (t Tray) Title() string { return trays[t].title }

// Steps lists those that put a case in the tray. Deadlines, queries and notices have trays but no step.
func (t Tray) Steps() []Step { return trays[t].steps }
