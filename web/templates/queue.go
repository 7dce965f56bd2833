package templates

import (
	"fmt"
	"net/url"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
)

// Queue is the page of the cases that wait.
type Queue struct{ *desk.Queue }

const queuePath = "/queue"

// queueQuery leaves out whose cases they are where that is what the user starts on.
func queueQuery(p Page, mine bool, group desk.QueueGroup) url.Values {
	query := url.Values{}
	if mine != p.Can(access.WorkCases) {
		query.Set(when(mine, "mine", "all"), "yes")
	}
	if group != "" {
		query.Set("show", string(group))
	}
	return query
}

func queueURL(p Page, mine bool, group desk.QueueGroup) string {
	return withQuery(queuePath, queueQuery(p, mine, group))
}

func queueGroupLabel(group desk.QueueGroup) string {
	if group == desk.GroupConfirm {
		return "Confirm a reply"
	}
	return prose.Words(group)
}

// stepLink is a row's one button.
func stepLink(row desk.QueueRow) Link {
	c := row.Case
	to := func(label string, below ...string) Link { return Link{Label: label, URL: CaseURL(c.Ref, below...)} }
	toPart := func(label, part string) Link { return Link{Label: label, URL: CaseURL(c.Ref) + "#" + part} }
	reinsurer := string(row.Reinsurer)
	switch step := row.Step; {
	case !row.MayAct:
		return to("Open")
	case row.ShouldDecide, step == desk.StepDecide, step == desk.StepDecideAgain, step == desk.StepCorrect:
		return to("Decide", "decide")
	case step == desk.StepAnswerBreach:
		return to("Answer", "breach")
	case step == desk.StepApprove:
		return to("Approve or reject", "approve")
	case step == desk.StepConfirmMail:
		return Link{Label: "Confirm", URL: ItemURL(row.Mail[0].ItemID)}
	case step == desk.StepAnswerQuery && row.Decision != 0:
		return to("Answer", "decisions", fmt.Sprint(row.Decision))
	case step == desk.StepCheckCover:
		return toPart("Check", "automatic")
	case step == desk.StepShop:
		return to("Shop", "shop")
	case step == desk.StepShopOrClose:
		return to("Shop or close")
	case step == desk.StepAccept:
		return to("Accept", "accept")
	case step == desk.StepSendNotices:
		return to("Send", "notices#detail")
	case step == desk.StepPlace:
		return to("Mark in force", "in-force")
	case step == desk.StepDiary && c.State == desk.InForce:
		return Link{Label: "Reconsider", URL: ToReconsideration(c.Policy.ID).URL}
	case step == desk.StepDiary:
		return toPart("Ask again", "offers")
	case reinsurer == "":
		return to("Open")
	case step == desk.StepCheckReading:
		return to("Check", "offers", reinsurer, "reading")
	case step == desk.StepCheckOffer:
		return to("Check")
	case step == desk.StepConsent:
		return Link{Label: "Record consent", URL: ConsentURL(c.Ref, row.Reinsurer)}
	case step == desk.StepSendRequirements:
		return to("Record as sent", "offers", reinsurer, "follow-up")
	case step == desk.StepSendPapers:
		return to("Send", "packages", reinsurer)
	case step == desk.StepExtend:
		return to("Extend", "offers", reinsurer)
	case step == desk.StepReconfirm:
		return toPart("Reconfirm", "offers")
	case step == desk.StepAwaitFinal:
		return toPart("Follow up", "offers")
	case step == desk.StepChoose:
		return toPart("Choose", "offers")
	}
	return toPart("Chase", "offers")
}

var otherStepWords = map[desk.Step]string{
	desk.StepAnswerBreach:     "a breach of retention",
	desk.StepCheckCover:       "automatic cover in doubt",
	desk.StepCheckOffer:       "an accepted offer has changed",
	desk.StepCheckReading:     "a reply to check",
	desk.StepCorrect:          "a correction to finish",
	desk.StepConfirmMail:      "mail in the Inbox",
	desk.StepAnswerQuery:      "a query to answer",
	desk.StepApprove:          "awaiting approval",
	desk.StepReconfirm:        "an offer to reconfirm",
	desk.StepChoose:           "an alternative to choose",
	desk.StepDecideAgain:      "to decide again",
	desk.StepDecide:           "ready to decide",
	desk.StepConsent:          "a consent to record",
	desk.StepAccept:           "ready to accept",
	desk.StepSendRequirements: "evidence to send",
	desk.StepSendPapers:       "papers to send",
	desk.StepSendNotices:      "notices to send",
	desk.StepExtend:           "an offer to extend",
	desk.StepDiary:            "a diary date",
	desk.StepShopOrClose:      "no offer to take",
	desk.StepShop:             "to shop",
	desk.StepAwaitFinal:       "a final offer awaited",
	desk.StepAwaitReply:       "a reply awaited",
	desk.StepPlace:            "to mark in force",
	desk.StepAwaitDate:        "postponed",
}

// alsoWords leaves out placing where the row gives the last day for it.
func alsoWords(row desk.QueueRow) string {
	var words []string
	for _, step := range row.OtherSteps {
		if step != desk.StepPlace || row.Deadline == 0 {
			words = append(words, otherStepWords[step])
		}
	}
	return when(len(words) == 0, "", "Also: "+strings.Join(words, ", ")+".")
}

func queueDeadline(p Page, row desk.QueueRow) string {
	if row.Deadline == 0 {
		return ""
	}
	words := "Offer expires "
	if row.State == desk.Accepted {
		words = "Place by "
	}
	words += row.Deadline.String()
	if p.soon(row.Deadline) {
		words += ", " + p.Until(row.Deadline)
	}
	return words + "."
}

// sexesAndAges is as in M 39, or M 68 / F 64.
func sexesAndAges(row desk.QueueRow) string {
	var lives []string
	for i, life := range row.Case.Lives() {
		words := when(life.Sex == library.Male, "M", "F")
		if !life.Erased() {
			words += fmt.Sprint(" ", row.IssueAges[i])
		}
		lives = append(lives, words)
	}
	return strings.Join(lives, " / ")
}

// shortFace never rounds.
func shortFace(face money.Dollars) string {
	switch {
	case face >= 1_000_000 && face%10_000 == 0:
		return "$" + money.Plain(float64(face)/1e6) + "M"
	case face < 1_000_000 && face%1000 == 0:
		return fmt.Sprintf("$%dK", face/1000)
	}
	return face.String()
}

// standingWords is the state, or while the case is shopped how many have replied.
func standingWords(p Page, c *desk.Case) string {
	if c.State != desk.Shopped {
		return c.State.Title()
	}
	replied := len(c.Submissions) - len(c.WithStatus(p.Today(), desk.Waiting))
	return fmt.Sprintf("%d of %d replied", replied, len(c.Submissions))
}
