package app

import (
	"fmt"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/mail"
	"github.com/facdesk/facdesk/internal/mail/smtp"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// Mail is read in many places and kept for years, so it names a case by its reference, and never a life or a rating.

func (w caseWork) noticeMessage(n *desk.Notice) (smtp.Message, error) {
	if !n.Due() {
		return smtp.Message{}, errNothingToSay
	}
	reinsurers, err := w.Reinsurers()
	if err != nil {
		return smtp.Message{}, fmt.Errorf("loading the reinsurers: %w", err)
	}
	underwriter, err := w.User(w.c.Underwriter.ID)
	if err != nil {
		return smtp.Message{}, fmt.Errorf("loading the case's underwriter: %w", err)
	}
	subject := w.c.NoticeSubject(n)
	signature := typed.Line(underwriter.Name) + "\n" + typed.Line(w.Settings.Company)
	message := smtp.Message{Subject: subject, Body: fmt.Sprintf("%s\n\n%s\n\n%s\n\n%s\n", subject, n.Brief, signature, noticeFooter)}
	if !underwriter.Disabled { // a leaver's mailbox is not read, so replies go to the desk's
		message.ReplyTo = smtp.Address{Name: underwriter.Name, Email: underwriter.Email}
	}
	for _, contact := range desk.Mailable(library.FindReinsurer(reinsurers, n.Reinsurer)) {
		message.To = append(message.To, smtp.Address{Name: contact.Name, Email: contact.Email})
	}
	return message, nil
}

const noticeFooter = "The case is named by the reference on its submission sheet. Please keep names and health details out of your reply."

func (w *work) userMessage(site string, queued mail.Message) (message smtp.Message, err error) {
	user, err := w.User(queued.UserID)
	if err != nil {
		return message, err
	}
	if user.Disabled {
		return message, errNothingToSay
	}
	message.To = []smtp.Address{{Name: user.Name, Email: user.Email}}
	period, _ := monthly.ParsePeriod(queued.About) // only a month's mail uses it
	report := site + "/reports/for/" + queued.About
	switch queued.Kind {
	case mail.Digest:
		message.Subject = "Facdesk digest for " + w.Today().String()
		message.Body, err = w.digest(site, &user, queued.About)
	case mail.MonthEnded:
		message.Subject = "The facultative report for " + period.String()
		message.Body = fmt.Sprintf("%s has ended. Its report is provisional until you close the month:\n\n%s\n", period, report)
	case mail.MonthClosed:
		message.Subject = "The facultative report for " + period.String() + " is final"
		message.Body = fmt.Sprintf("%s is closed. Its report and bordereaux are at:\n\n%s\n", period, report)
	case mail.PasswordReset:
		message.Subject = "Your Facdesk password"
		message.Body, err = w.passwordReset(site, &user, queued.QueuedAt)
	default:
		message.Subject = "A test from Facdesk"
		message.Body = "Mail from the desk at " + site + " reaches you.\n"
	}
	return message, err
}

// passwordReset makes its link as the mail goes, so that a wait in the queue does not use up the link's minutes.
func (w *work) passwordReset(site string, user *access.User, askedAt time.Time) (string, error) {
	if user.WhyNoPassword() != "" || w.At.Sub(askedAt) > ResetLife {
		return "", errNothingToSay
	}
	token := access.NewToken()
	if err := w.AddLink(token, user.ID, w.At.Add(ResetLife)); err != nil {
		return "", fmt.Errorf("storing the password link: %w", err)
	}
	const body = "Someone asked to set a new password for your account. This link works once, for %.0f minutes:\n\n" +
		"%s/welcome/%s\n\n" +
		"If that was not you, do nothing: your password stays as it is.\n"
	return fmt.Sprintf(body, ResetLife.Minutes(), site, token), nil
}
