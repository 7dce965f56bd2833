package app

import (
	"errors"
	"fmt"
	"strings"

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
	all, allErr := w.Reinsurers()
	underwriter, err := w.User(w.c.Underwriter.ID)
	message := smtp.Message{
		Subject: w.c.NoticeSubject(n),
		Body: fmt.Sprintf("%s\n\n%s\n\n%s\n%s\n\nThe case is named by the reference on its submission sheet. Please keep names and health details out of your reply.\n",
			w.c.NoticeSubject(n), n.Brief, typed.Line(underwriter.Name), typed.Line(w.Settings.Company)),
	}
	if !underwriter.Disabled { // a leaver's mailbox is not read, so replies go to the desk's
		message.ReplyTo = smtp.Address{Name: underwriter.Name, Email: underwriter.Email}
	}
	for _, contact := range desk.Mailable(library.FindReinsurer(all, n.Reinsurer)) {
		message.To = append(message.To, smtp.Address{Name: contact.Name, Email: contact.Email})
	}
	return message, errors.Join(allErr, err)
}

func (w *work) userMessage(site string, queued mail.Message) (message smtp.Message, err error) {
	user, err := w.User(queued.UserID)
	if err != nil {
		return message, err
	} else if user.Disabled {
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
		if user.WhyNoPassword() != "" || w.At.Sub(queued.QueuedAt) > ResetLife {
			return message, errNothingToSay
		}
		token := access.NewToken()
		message.Subject, err = "Your Facdesk password", w.AddLink(token, user.ID, w.At.Add(ResetLife))
		message.Body = fmt.Sprintf("Someone asked to set a new password for your account. This link works once, for %.0f minutes:\n\n%s/welcome/%s\n\n"+
			"If that was not you, do nothing: your password stays as it is.\n", ResetLife.Minutes(), site, token)
	default:
		message.Subject, message.Body = "A test from Facdesk", "Mail from the desk at "+site+" reaches you.\n"
	}
	return message, err
}

const casesPerDigestTray = 25

// digest lists breaches, what expires soon and what awaits approval: for an underwriter their own cases, and for a manager everyone's.
func (w *work) digest(site string, user *access.User, day string) (string, error) {
	var text strings.Builder
	for _, part := range []struct {
		tray     desk.Tray
		title    string
		everyone bool
	}{
		{desk.InBreach, "Breaches of retention awaiting an answer", user.Can(access.ApproveOverrides)},
		{desk.Expiring, fmt.Sprintf("Expiring within %d days", desk.ExpiringDays), user.Can(access.CloseMonths)},
		{desk.ToApprove, "Overrides awaiting approval", user.Can(access.ApproveOverrides)},
	} {
		filter := desk.Filter{Tray: part.tray, Order: desk.ByDeadline, Size: casesPerDigestTray}
		if !part.everyone {
			filter.Underwriter = user.ID
		}
		cases, total, err := w.FindCases(filter, w.Today())
		if err != nil {
			return "", err
		} else if total == 0 {
			continue
		}
		fmt.Fprintf(&text, "%s: %d\n", part.title, total)
		for _, c := range cases {
			deadline := ""
			if c.Deadline != 0 {
				deadline = ", by " + c.Deadline.String()
			}
			fmt.Fprintf(&text, "  %s%s: %s/cases/%[1]s\n", c.Ref, deadline, site)
		}
		if total > len(cases) {
			fmt.Fprintf(&text, "  The other %d: %s/cases?tray=%s\n", total-len(cases), site, part.tray)
		}
		text.WriteString("\n")
	}
	catalogue, err := w.Catalogue()
	if drafts := len(catalogue.Drafts()); drafts > 0 && user.Can(access.ApproveLibrary) {
		fmt.Fprintf(&text, "Library drafts awaiting approval: %d\n  %s/library/drafts\n\n", drafts, site)
	}
	if err == nil && (text.Len() == 0 || !user.Can(access.ReadCases) || day != w.Today().ISO()) {
		err = errNothingToSay
	}
	return text.String() + "To stop this digest: " + site + "/account\n", err
}
