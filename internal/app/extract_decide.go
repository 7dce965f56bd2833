package app

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce/extract"
	"github.com/facdesk/facdesk/internal/prose"
)

// An extract is booked whole or not at all, but one transaction would keep everyone waiting. So it is planned under no lock, and one
// small command stores the decision with its plan. From then on FinishExtracts books the plan, however often it is cut short.

func extractItem(id int64) string { return fmt.Sprint("extract/", id) }

// PreviewExtract says what an extract implies, and changes nothing.
func (a *App) PreviewExtract(ctx context.Context, actor Actor, e *extract.Extract) (*extract.Preview, error) {
	planned, err := a.planExtract(ctx, actor, e)
	return planned.Preview, err
}

type plannedExtract struct {
	*extract.Preview
	// earlier is how many extracts had been booked.
	earlier int
}

func (a *App) planExtract(ctx context.Context, actor Actor, e *extract.Extract) (plannedExtract, error) {
	return view(ctx, a, actor, access.AdministerPolicies, func(w *work) (planned plannedExtract, err error) {
		if problems := e.Problems(w.Today()); len(problems) > 0 {
			return planned, problems
		}
		if err := w.requireExtractsFinished(); err != nil {
			return planned, err
		}
		mapping, err := w.ExtractMapping()
		if err != nil {
			return planned, fmt.Errorf("loading the extract's mapping: %w", err)
		}
		earlier, err := w.Extracts()
		if err != nil {
			return planned, fmt.Errorf("listing the extracts: %w", err)
		}
		compared, err := w.deskFor(e, earlier)
		if err != nil {
			return planned, err
		}
		planned.earlier = len(earlier)
		planned.Preview, err = extract.Plan(e, &mapping, compared)
		return planned, err
	})
}

func (w *work) deskFor(e *extract.Extract, earlier []extract.Booking) (compared extract.Desk, err error) {
	compared = extract.Desk{Today: w.Today(), Load: w.PolicyRecords, CheckRetention: w.checkRoomToReinstate}
	for _, booking := range earlier {
		compared.Latest = max(compared.Latest, booking.AsOf)
		if booking.AsOf < e.AsOf {
			continue
		}
		outcomes, err := w.ExtractOutcomes(booking.ID)
		if err != nil {
			return compared, err
		}
		compared.BookedSince = append(compared.BookedSince, outcomes...)
	}
	compared.Catalogue, err = w.ApprovedVersions()
	if err != nil {
		return compared, fmt.Errorf("loading the library: %w", err)
	}
	compared.Policies, err = w.ExtractSummaries()
	return compared, err
}

// requireExtractsFinished refuses while one is part booked.
func (w *work) requireExtractsFinished() error {
	booking, err := w.UnfinishedExtract()
	switch {
	case errors.Is(err, ErrNotFound):
		return nil
	case err != nil:
		return fmt.Errorf("looking for an extract that is being booked: %w", err)
	}
	return field.Refuse("", "The extract of %s is still being booked. Try again when it has finished.", booking.AsOf)
}

// DecideExtract commits the desk to all that an extract implies, and gives the booking's ID. That is 0 if there was nothing new.
// The upload that it came from, if one is named, is deleted. FinishExtracts must follow, or else maintenance does that.
func (a *App) DecideExtract(ctx context.Context, actor Actor, e *extract.Extract, decision extract.Decision, upload string) (int64, error) {
	planned, refusal := a.planExtract(ctx, actor, e)
	if refusal == nil {
		refusal = planned.Check(decision)
	}
	id, err := a.changeFor(ctx, actor, access.AdministerPolicies, func(w *work) error {
		if refusal != nil { // only here, so that a request which is repeated gets its first outcome
			return refusal
		}
		if err := w.DeleteUpload(actor.ID, upload); err != nil || !planned.IsNew() {
			return err
		}
		return w.commitToExtract(planned)
	})
	if err != nil || id == "" {
		return 0, err
	}
	return strconv.ParseInt(id, 10, 64)
}

func (w *work) commitToExtract(planned plannedExtract) error {
	if err := w.Lock(db.LockExtracts); err != nil {
		return err
	}
	earlier, err := w.Extracts()
	if err != nil {
		return fmt.Errorf("listing the extracts: %w", err)
	}
	overtaken, err := w.StepsOvertaken(planned.Implied)
	if err != nil {
		return fmt.Errorf("looking for events since the extract was checked: %w", err)
	}
	if len(earlier) != planned.earlier || overtaken > 0 {
		return extract.ErrChanged
	}
	booking := &extract.Booking{AsOf: planned.AsOf, By: w.By, At: w.At, Counts: planned.Counts(), Amounts: planned.Amounts}
	booking.Steps = len(planned.Steps)
	booking.StepsLeft = booking.Steps
	if err := w.AddExtract(booking, planned.Parts()); err != nil {
		return fmt.Errorf("storing the extract's plan: %w", err)
	}
	counts := booking.Counts
	sentences := []string{fmt.Sprintf("Decided to book extract %d, of %s: %s and %s from %s.", booking.ID, booking.AsOf,
		prose.Count(counts.Events, "event"), prose.Count(counts.Accounts, "account value"), prose.Count(counts.Rows, "row"))}
	if planned.AsOf < planned.Latest {
		sentences = append(sentences, fmt.Sprintf("It is older than that of %s.", planned.Latest))
	}
	summary := strings.Join(append(sentences, counts.LeftOut()...), " ")
	w.log("extract.decided", "%s", strings.TrimSuffix(summary, ".")).Item = extractItem(booking.ID)
	w.outcome = strconv.FormatInt(booking.ID, 10)
	return nil
}

// BookExtract decides on an extract, and books it to the end. It gives the ID, or 0 if there was nothing new.
func (a *App) BookExtract(ctx context.Context, actor Actor, e *extract.Extract, decision extract.Decision) (int64, error) {
	id, err := a.DecideExtract(ctx, actor, e, decision, "")
	if err != nil {
		return 0, err
	}
	return id, a.FinishExtracts(ctx)
}
