package outlook

import "context"

// Waiting sets the placement once the awaited reinsurers have answered beside the one that could be had now.
type Waiting struct {
	Spread
	Change
}

func (o *Outlook) wait(ctx context.Context, s *simulation) (*Waiting, error) {
	answering := simulated(o.Awaited)
	all, err := s.try(ctx, answering, nil)
	if err != nil {
		return nil, err
	}
	countWins(answering, all.placements)
	return &Waiting{Spread: spreadOf(all.placements), Change: changeFrom(o.Now, all.placements)}, nil
}
