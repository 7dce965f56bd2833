package app

import (
	"context"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/read/typed"
)

const (
	foundOfEach = 8
	// namesakesSearched bounds the lives whose policies a search looks at.
	namesakesSearched = 200
)

// Search finds cases, policies and lives, as far as the actor may see them. It stops at a sole exact match.
func (a *App) Search(ctx context.Context, actor Actor, text string) (*desk.Found, error) {
	return view(ctx, a, actor, access.ReadPolicies, func(w *work) (*desk.Found, error) {
		found := &desk.Found{}
		text := typed.Line(text)
		if err := desk.CheckSearch(text); err != nil || typed.Folded(text) == "" {
			return found, err
		}
		seesCases := actor.Can(access.ReadCases)
		exact, err := w.matchNumberAsTyped(text, seesCases)
		if err != nil {
			return nil, fmt.Errorf("searching for the number: %w", err)
		}
		found.Exact, found.MoreExact = firstFound(exact)
		if found.Sole() != nil {
			return found, nil
		}
		lifeIDs, err := w.LivesNamed(text, namesakesSearched)
		if err != nil {
			return nil, fmt.Errorf("searching for the name: %w", err)
		}
		if err := w.searchPolicies(found, text, lifeIDs); err != nil || !seesCases {
			return found, err
		}
		return found, w.searchCasesAndLives(found, text, lifeIDs)
	})
}

// matchNumberAsTyped tries other punctuation only if nothing has the number as it stands.
func (w *work) matchNumberAsTyped(text string, withCases bool) ([]desk.NumberMatch, error) {
	matches, err := w.MatchNumber(text, withCases, foundOfEach+1)
	if err != nil || len(matches) > 0 {
		return matches, err
	}
	for _, spelling := range desk.OtherSpellings(text) {
		more, err := w.MatchNumber(spelling, withCases, foundOfEach+1)
		if err != nil {
			return nil, err
		}
		matches = append(matches, more...)
	}
	return matches, nil
}

func firstFound[T any](all []T) (first []T, more bool) {
	return all[:min(len(all), foundOfEach)], len(all) > foundOfEach
}

func (w *work) searchPolicies(found *desk.Found, text string, lifeIDs []int64) error {
	ids, err := w.PoliciesLike(text, lifeIDs, foundOfEach+1)
	if err != nil {
		return fmt.Errorf("searching the policies: %w", err)
	}
	ids, more := firstFound(ids)
	found.MorePolicies = more || len(lifeIDs) == namesakesSearched
	if len(ids) > 0 {
		found.Policies, err = w.FindPolicies(inforce.PolicyFilter{IDs: ids, Size: foundOfEach})
	}
	return err
}

func (w *work) searchCasesAndLives(found *desk.Found, text string, lifeIDs []int64) error {
	listings, err := w.FindCases(w.Today(), desk.Filter{Words: text, Page: 1, Size: foundOfEach, CountTo: foundOfEach})
	if err != nil {
		return err
	}
	found.Cases = listings[0].Cases
	found.MoreCases = listings[0].Total > foundOfEach
	lifeIDs, found.MoreLives = firstFound(lifeIDs)
	if len(lifeIDs) > 0 {
		found.Lives, err = w.FindLives(desk.LifeFilter{IDs: lifeIDs, Size: foundOfEach})
	}
	return err
}
