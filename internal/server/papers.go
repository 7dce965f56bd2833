package server

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

// maxPapersFormBytes bounds all the files of one form together.
const maxPapersFormBytes = 500 << 20

func showPapers(r *request, view *desk.CaseView) error { return r.drawPapers(view, nil) }

func (r *request) drawPapers(view *desk.CaseView, problems field.Problems) error {
	var f *form.Form
	if r.actor.Can(access.WorkCases) && !view.Erased() {
		f = r.form()
		hint := fmt.Sprintf("Up to %d MiB each. A reinsurer's letter belongs with its reply, and not here.", desk.MaxPaperBytes>>20)
		f.Group("", "").Upload("file", "Papers to add").Help(hint).IsMany = true
		f.Problems = problems
	}
	page := r.casePage(view, templates.TabPapers)
	page.Refused = f
	page.Panel = templates.Papers(r.page, view, f)
	return r.drawCase(page)
}

// papersTaken is what became of a form's files.
type papersTaken struct {
	added, known int
	problems     field.Problems
}

func (t papersTaken) receipt() string {
	var sentences []string
	if t.added > 0 {
		sentences = append(sentences, "Added "+prose.Count(t.added, "paper")+". Nothing has been sent to a reinsurer.")
	}
	if t.known > 0 {
		sentences = append(sentences, "The case already had "+prose.Count(t.known, "file")+" of those chosen.")
	}
	return strings.Join(sentences, " ")
}

func addPapers(r *request, c *desk.Case) error {
	if err := c.CheckTakesPapers(); err != nil {
		return err
	}
	taken, err := r.takePapers()
	if err != nil {
		return err
	}
	if len(taken.problems) == 0 && taken.receipt() != "" {
		return r.goTo(outcome{templates.CaseURL(c.Ref, "papers#detail"), taken.receipt()})
	}
	if len(taken.problems) == 0 {
		taken.problems.Add("file", "choose at least one file")
	}
	view, err := r.app.CaseView(r.ctx, r.actor, c.Ref)
	if err != nil {
		return err
	}
	r.page.Receipt = taken.receipt()
	return r.drawPapers(view, taken.problems)
}

// takePapers adds each file as it arrives, so one that is refused does not stop the others.
func (r *request) takePapers() (taken papersTaken, err error) {
	request := r.Request()
	if request.ContentLength > maxPapersFormBytes {
		return taken, echo.NewHTTPError(http.StatusRequestEntityTooLarge,
			fmt.Sprintf("That is more than the %d MiB that this form takes. Go back, and send fewer files.", maxPapersFormBytes>>20))
	}
	request.Body = http.MaxBytesReader(r.Response(), request.Body, maxPapersFormBytes)
	parts, err := request.MultipartReader()
	if err != nil {
		return taken, echo.NewHTTPError(http.StatusBadRequest, "The form holds no files. Go back, and send it again.")
	}
	for range maxFiles {
		part, err := parts.NextRawPart()
		if err == io.EOF { //nolint:errorlint // a form that was cut off gives a wrapped one
			return taken, nil
		}
		if err != nil {
			taken.problems.Add("", "The form did not arrive whole. Check the list of papers, and add those that are missing.")
			return taken, nil //nolint:nilerr // it is shown beside what was added
		}
		if part.FileName() == "" {
			continue
		}
		name := paperName(part.FileName())
		added, err := r.app.AddPaper(r.ctx, r.actor, r.ref(), name, part)
		refusal, refused := errors.AsType[field.Problems](err)
		switch {
		case refused:
			taken.problems.Add("", "“%.80s” was not added. The %s %s.", name, cmp.Or(refusal[0].Field, "file:"), refusal[0].Message)
		case err != nil:
			return taken, err
		case added.Changed:
			taken.added++
		default:
			taken.known++
		}
	}
	taken.problems.Add("", "Only the first %d files were read. Check the list of papers, and add those that are missing.", maxFiles)
	return taken, nil
}

func withdrawPaper(r *request, view *desk.CaseView) error {
	paper := view.Paper(r.numberInPath())
	if paper == nil || paper.Erased() {
		return app.ErrNotFound
	}
	page, _ := r.step(view, fmt.Sprint("Withdraw paper ", paper.Number), "Withdraw it")
	page.Back.URL = templates.CaseURL(view.Ref, "papers#detail")
	page.Above = templates.PaperToWithdraw(view, paper)
	var reason string
	page.Form.Group("", "").Lines("reason", "Reason", &reason).Required()
	return r.runChange(page, "The paper is withdrawn, and is in no package from now on.", func() error {
		return r.app.WithdrawPaper(r.ctx, r.actor, view.Ref, paper.Number, reason)
	})
}

func paperNumbers(texts []string) []int {
	numbers := make([]int, len(texts))
	for i, text := range texts {
		numbers[i] = int(number(text))
	}
	return numbers
}

func showPackage(r *request, view *desk.CaseView, s *desk.Submission) error {
	if view.Erased() {
		return app.ErrNotFound
	}
	page, _ := r.step(view, "Papers for "+s.Name, "")
	page.Back.URL = templates.CaseURL(view.Ref, "papers#detail")
	unsent := view.PackageFor(s, view.Reinsurers, true).Papers
	page.Above = templates.Package(r.page, view, view.PackageFor(s, view.Reinsurers, false), len(unsent))
	var options []form.Option
	for _, paper := range unsent {
		options = append(options, form.Opt(strconv.Itoa(paper.Number), fmt.Sprintf("%d. %s", paper.Number, paper.Name)))
	}
	var ticked []string
	for _, option := range options {
		ticked = append(ticked, option.Value)
	}
	on := r.page.Today()
	if len(unsent) > 0 && r.actor.Can(access.WorkCases) {
		page.Button = "Record as sent"
		group := page.Form.Group("Once you have sent them", "")
		form.PickSome(group, "papers", "Papers that went", &ticked, options...)
		group.Date("sent_on", "Sent on", &on).Required()
	}
	return r.runChange(page, "Recorded that the papers went to "+s.Name+".", func() error {
		return r.app.MarkPapersSent(r.ctx, r.actor, view.Ref, s.Reinsurer, paperNumbers(r.body.values["papers"]), on)
	})
}

func markPapersUnsent(r *request) error {
	r.actor.Idle = new(false)
	if err := r.app.MarkPapersUnsent(r.ctx, r.actor, r.ref(), r.reinsurer(), paperNumbers(r.body.values["papers"])); err != nil {
		return err
	}
	return r.goTo(outcome{templates.PackageURL(r.ref(), r.reinsurer()), r.ifChanged("The paper is no longer recorded as sent.")})
}
