package app

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/casefile"
)

// PreviewPastOffers says how each row stands against the desk. It runs the same rules as importing, and saves nothing.
func (a *App) PreviewPastOffers(ctx context.Context, actor Actor, rows []casefile.PastOfferRow) (casefile.PastOfferOutcomes, error) {
	return view(ctx, a, actor, access.WorkCases, func(w *work) (casefile.PastOfferOutcomes, error) { return w.tryPastOffers(rows) })
}

// ImportPastOffers adds the rows that are new to the history that forecasts learn from, and gives the import's ID, or 0 if none was new.
// With any problem it saves nothing, and the error names each row's fields as in offers[3].reply.
func (a *App) ImportPastOffers(ctx context.Context, actor Actor, rows []casefile.PastOfferRow) (int64, error) {
	id, err := a.changeFor(ctx, actor, access.WorkCases, func(w *work) error {
		if err := w.Lock(db.LockLibrary); err != nil { // which also keeps two imports of one file apart
			return err
		}
		outcomes, err := w.tryPastOffers(rows)
		if err != nil {
			return err
		}
		if problems := outcomes.Problems(); len(problems) > 0 {
			return problems
		}
		return w.addPastOffers(outcomes.NewOffers())
	})
	if err != nil || id == "" {
		return 0, err
	}
	return strconv.ParseInt(id, 10, 64)
}

func (w *work) addPastOffers(offers []desk.PastOffer) error {
	if len(offers) == 0 {
		return nil
	}
	slices.SortStableFunc(offers, func(a, b desk.PastOffer) int { return cmp.Compare(a.Case, b.Case) })
	added := &desk.PastOfferImport{Answers: len(offers), FirstOn: offers[0].On, AddedBy: w.By, AddedAt: w.At}
	for i, offer := range offers {
		added.FirstOn = min(added.FirstOn, offer.On)
		added.LastOn = max(added.LastOn, offer.On)
		if i == 0 || offer.Case != offers[i-1].Case {
			added.Cases++
		}
	}
	if err := w.AddPastOffers(added, offers); err != nil {
		return fmt.Errorf("storing the past offers: %w", err)
	}
	w.log("past_offers.imported", "Imported %s on %s, as import %d",
		prose.Count(added.Answers, "past answer"), prose.Count(added.Cases, "case"), added.ID)
	w.outcome = strconv.FormatInt(added.ID, 10)
	return nil
}

// PastOfferImports lists them all, from the first.
func (a *App) PastOfferImports(ctx context.Context, actor Actor) ([]desk.PastOfferImport, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) ([]desk.PastOfferImport, error) { return w.PastOfferImports() })
}

// PastOfferImport finds one.
func (a *App) PastOfferImport(ctx context.Context, actor Actor, id int64) (desk.PastOfferImport, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (desk.PastOfferImport, error) { return w.pastOfferImport(id) })
}

func (w *work) pastOfferImport(id int64) (desk.PastOfferImport, error) {
	all, err := w.PastOfferImports()
	if err != nil {
		return desk.PastOfferImport{}, fmt.Errorf("listing the imports of past offers: %w", err)
	}
	at := slices.IndexFunc(all, func(i desk.PastOfferImport) bool { return i.ID == id })
	if at < 0 {
		return desk.PastOfferImport{}, ErrNotFound
	}
	return all[at], nil
}

// TakeBackPastOffers leaves an import out of forecasts from now on. Doing so twice changes nothing.
func (a *App) TakeBackPastOffers(ctx context.Context, actor Actor, id int64) error {
	return a.change(ctx, actor, access.WorkCases, func(w *work) error {
		if err := w.Lock(db.LockLibrary); err != nil {
			return err
		}
		imported, err := w.pastOfferImport(id)
		if err != nil || imported.TakenBackAt != nil {
			return err
		}
		w.log("past_offers.taken_back", "Took back import %d, of %s", id, prose.Count(imported.Answers, "past answer"))
		return w.TakeBackPastOffers(id, w.At)
	})
}

func (w *work) tryPastOffers(rows []casefile.PastOfferRow) (casefile.PastOfferOutcomes, error) {
	var problems field.Problems
	problems.Count("offers", len(rows), 1, casefile.MaxPastOffers)
	if len(problems) > 0 {
		return nil, problems
	}
	reader, err := w.pastOfferReader()
	if err != nil {
		return nil, err
	}
	outcomes := make(casefile.PastOfferOutcomes, len(rows))
	labels := make([]string, len(rows))
	for i, row := range rows {
		row.Place = cmp.Or(row.Place, field.At("offers", i))
		outcomes[i] = reader.read(row)
		labels[i] = outcomes[i].Label
	}
	outcomes.KeepOneAnswerEach()
	answered, err := w.AnsweredOnTheDesk(slices.Compact(labels))
	if err != nil {
		return nil, fmt.Errorf("looking for the cases on the desk: %w", err)
	}
	onTheDesk := map[db.Answered]bool{}
	for _, one := range answered {
		onTheDesk[one] = true
	}
	for i := range outcomes {
		if o := &outcomes[i]; o.Status == casefile.New && onTheDesk[db.Answered{Label: o.Label, Reinsurer: o.Offer.Reinsurer}] {
			o.LeaveOut("The desk has this case, and this reinsurer's reply on it.")
		}
	}
	return outcomes, w.compareWithImports(outcomes)
}

func (w *work) compareWithImports(outcomes casefile.PastOfferOutcomes) error {
	imports, err := w.PastOfferImports()
	if err != nil {
		return fmt.Errorf("listing the imports of past offers: %w", err)
	}
	for _, imported := range imports {
		if imported.TakenBackAt != nil || !outcomes.MayRepeat(imported) {
			continue
		}
		offers, err := w.PastOffers(imported.ID)
		if err != nil {
			return err
		}
		outcomes.CompareWith(imported.ID, offers)
	}
	return nil
}
