package app

import (
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
)

// impairments is today's list. A case of any date is coded from it, so that an entry added later serves earlier cases too.
func (w *work) impairments() (*library.Impairments, error) {
	lib, err := w.LibraryOn(w.Today())
	if err != nil {
		return nil, err
	}
	return lib.Impairments(), nil
}

// checkImpairmentCode lets a case keep a code that has since left the list.
func (w *work) checkImpairmentCode(code, stored library.Key) error {
	if code == "" || code == stored {
		return nil
	}
	list, err := w.impairments()
	if err != nil {
		return err
	}
	for _, impairment := range list.List {
		if impairment.Code == code {
			return nil
		}
	}
	return field.Refuse("impairment_code", "must be the code of an impairment in the library's list, not %.60q", code)
}
