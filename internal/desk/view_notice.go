package desk

import (
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/mail"
)

// NoticeView is a notice with how it goes.
type NoticeView struct {
	*Notice
	// Message is its mail, or nil.
	Message *mail.Message
	// GoesByMail says that it has been mailed, or is due and could be. CanBeMailed says that it could be mailed now.
	GoesByMail, CanBeMailed bool
	WhyByHand               string
	// Emails are those of the reinsurer's contacts.
	Emails []string
}

// NoticeViewOf sets out one of the case's notices.
func (v *CaseView) NoticeViewOf(n *Notice) NoticeView {
	message := v.MailOf(n)
	shown := NoticeView{Notice: n, Message: message, WhyByHand: v.WhyByHand(n)}
	mailed := message != nil && message.State == mail.Sent
	shown.GoesByMail = mailed || n.Due() && shown.WhyByHand == ""
	shown.CanBeMailed = shown.GoesByMail && n.Due() && (message == nil || message.Stuck())
	for _, contact := range Mailable(library.FindReinsurer(v.Reinsurers, n.Reinsurer)) {
		shown.Emails = append(shown.Emails, contact.Email)
	}
	return shown
}
