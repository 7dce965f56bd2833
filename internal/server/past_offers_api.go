package server

import (
	"net/http"

	"github.com/facdesk/facdesk/internal/api"
)

func apiListPastOffers(r *request) error {
	imports, err := r.app.PastOfferImports(r.ctx, r.actor)
	if err != nil {
		return err
	}
	var list api.PastOfferImports
	for _, imported := range imports {
		list.Items = append(list.Items, api.PastOfferImportOf(imported))
	}
	return answer(r, http.StatusOK, list)
}

func apiImportPastOffers(r *request) error {
	var input api.NewPastOffers
	if err := decode(r, &input); err != nil {
		return err
	}
	rows := input.Rows()
	outcomes, err := r.app.PreviewPastOffers(r.ctx, r.actor, rows)
	if err != nil {
		return err
	}
	receipt := api.PastOfferReceiptOf(outcomes)
	var id int64
	if input.Preview {
		err = outcomes.Problems().Err()
	} else {
		id, err = r.app.ImportPastOffers(r.ctx, r.actor, rows)
	}
	if err != nil {
		return api.PastOfferError(err)
	}
	if id == 0 {
		return answer(r, http.StatusOK, receipt)
	}
	imported, err := r.app.PastOfferImport(r.ctx, r.actor, id)
	if err != nil {
		return err
	}
	receipt.Import = new(api.PastOfferImportOf(imported))
	return answer(r, http.StatusCreated, receipt)
}

func apiTakeBackPastOffers(r *request) error {
	if err := decode(r, new(struct{})); err != nil {
		return err
	}
	id := number(r.Param("id"))
	if err := r.app.TakeBackPastOffers(r.ctx, r.actor, id); err != nil {
		return err
	}
	imported, err := r.app.PastOfferImport(r.ctx, r.actor, id)
	if err != nil {
		return err
	}
	return answer(r, http.StatusOK, api.PastOfferImportOf(imported))
}
