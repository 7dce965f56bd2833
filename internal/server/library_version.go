package server

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/web/libraryform"
	"github.com/facdesk/facdesk/web/templates"
)

func showVersion(r *request, versions *library.AllVersions, v *library.Version) (err error) {
	today := r.page.Today()
	var onDate *templates.TreatyOnDate
	if v.Kind == library.KindTreaty {
		onDate = treatyOnDate(r, versions, v)
		if found := onDate.InEffect; found != nil && found.ID != v.ID {
			return r.goTo(outcome{url: templates.VersionURL(found.ID) + "?on=" + onDate.Date.ISO()})
		}
	}
	page := templates.VersionPage{
		OnDate:   onDate,
		Version:  v,
		Badge:    versionBadges[app.StatusOfVersion(versions, v, today)],
		Versions: versionRows(versions, versions.Of(v.Kind, v.Key), today),
	}
	slices.Reverse(page.Versions)
	page.Terms, err = libraryform.Shown(r.page.Act, versions, v)
	if err != nil {
		return fmt.Errorf("setting out version %d: %w", v.ID, err)
	}
	page.Change, err = changeOf(r, versions, v)
	if err != nil {
		return err
	}
	switch item := v.Item.(type) {
	case *library.Table:
		page.Change.Users = versions.UsersOf(v.Key, v.Effective, versions.Drafts())
		page.Unused = v.Status == library.Draft && len(page.Change.Users) == 0
		page.Trial = templates.Rates(&item.Rates, item.Unit, nil)
	case *library.Product:
		if note := item.HorizonNote(); note != "" && !slices.Contains(page.Change.Cautions, note) {
			page.Notes = []string{note}
		}
		page.Trial, err = tryProduct(r, app.LibraryUsing(versions, v, today), v.Key, item)
	case *library.Pool:
		if item.LookBackYears == 0 {
			page.Notes = []string{"This pool states no look-back, so a life that was ever shopped does not qualify."}
		}
	case *library.Treaty:
		lib := app.LibraryUsing(versions, v, today)
		if onDate.InEffect != nil && !v.ClosedBy(onDate.Date) {
			lib = versions.On(onDate.Date)
		}
		page.Notes = append(takenOver(lib, v, item), amendedLater(versions, v)...)
		page.Trial, err = tryTreaty(r, treatyTrialForm(r, onDate), lib, v.Key)
	}
	if err != nil {
		return fmt.Errorf("trying version %d on a sample life: %w", v.ID, err)
	}
	return r.draw(page.Draw)
}

// takenOver names the products that another treaty with the reinsurer covers in this one's place.
func takenOver(lib *library.Library, v *library.Version, treaty *library.Treaty) []string {
	var notes []string
	for _, product := range lib.Open(library.KindProduct) {
		chosen := lib.TreatyVersion(v.Reinsurer(), product.Key)
		if chosen != nil && chosen.Key != v.Key && treaty.Covers(product.Key, lib.Product(product.Key)) {
			notes = append(notes, fmt.Sprintf("%s is priced on %s, and not on this one.", product.Name, chosen.Title()))
		}
	}
	return notes
}

func downloadRates(r *request, _ *library.AllVersions, v *library.Version) error {
	table, ok := v.Item.(*library.Table)
	if !ok {
		return app.ErrNotFound
	}
	name := fmt.Sprintf("%s-v%d.csv", v.Key, v.Number)
	return r.deliver("", fmt.Sprintf("version %d of %s", v.Number, v.Title()), name, func() ([]byte, error) {
		var csv bytes.Buffer
		err := table.Rates.WriteCSV(&csv)
		return csv.Bytes(), err
	})
}
