package desk

import (
	"fmt"

	"github.com/tiendc/go-deepcopy"
)

// Copy shares nothing with a case that has just been loaded, so that a change can be tried on it. It has none of the case's events.
func (c *Case) Copy() (*Case, error) {
	var copied Case
	if err := deepcopy.Copy(&copied, c); err != nil {
		return nil, fmt.Errorf("copying %s: %w", c.Ref, err)
	}
	return &copied, nil
}
