package app

import (
	"context"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
)

// ReviewsPerPage is the length of a page of the review queue.
const ReviewsPerPage = 50

// ReviewQueue gives a page of the decisions whose review has one of some statuses, and how many there are in all.
func (a *App) ReviewQueue(
	ctx context.Context, actor Actor, statuses []desk.ReviewStep, flag desk.Flag, page int,
) (list []desk.ForReview, total int, err error) {
	newestFirst := statuses[0] == desk.SignedOff
	skip := (page - 1) * ReviewsPerPage
	list, err = view(ctx, a, actor, access.ReadTrail, func(w *work) (list []desk.ForReview, err error) {
		list, total, err = w.ReviewQueue(statuses, flag, newestFirst, skip, ReviewsPerPage)
		return list, err
	})
	return list, total, err
}

// Review signs a decision off, queries it, or answers a query. Turns is how many of those the user saw.
func (a *App) Review(ctx context.Context, actor Actor, at CaseRevision, decision, turns int, step desk.ReviewStep, text string) error {
	permission := access.ReviewDecisions
	if step == desk.Answered {
		permission = access.WorkCases
	}
	return a.changeCase(ctx, actor, permission, at, func(w caseWork) error {
		reviewers, err := w.reviewers()
		if err != nil {
			return err
		}
		return w.c.Review(w.Act, decision, turns, step, text, reviewers)
	})
}

// Reviewers lists the people who can sign decisions off.
func (a *App) Reviewers(ctx context.Context, actor Actor) ([]access.Person, error) {
	return view(ctx, a, actor, access.ReadCases, (*work).reviewers)
}

func (w *work) reviewers() ([]access.Person, error) {
	users, err := w.Users()
	if err != nil {
		return nil, fmt.Errorf("listing the users: %w", err)
	}
	var people []access.Person
	for _, user := range users {
		if user.Can(access.ReviewDecisions) && !user.Program {
			people = append(people, user.Person)
		}
	}
	return people, nil
}
