package library

import "slices"

// MemberCautions says which pools a treaty's draft would leave unable to bind, by closing or by giving up a product.
func (s *AllVersions) MemberCautions(draft *Version) []string {
	if draft.Kind != KindTreaty || draft.Status != Draft {
		return nil
	}
	var c cautions
	date := max(draft.Effective, draft.closes()+1)
	without, with := s.On(date), s.On(date, s.Drafts()...)
	isMember := func(member PoolMember) bool { return member.Reinsurer == draft.Reinsurer() }
	for _, product := range with.Open(KindProduct) {
		if !without.TakesCases(draft.Reinsurer(), product.Key) || with.TakesCases(draft.Reinsurer(), product.Key) {
			continue
		}
		for _, pool := range with.Pools(product.Key) {
			if slices.ContainsFunc(pool.Item.(*Pool).Members, isMember) {
				c.add("From %s, %s can bind no case on %s, since this member has no open treaty for it. Give the pool a new version too.",
					date, pool.Title(), product.Name)
			}
		}
	}
	return c
}
