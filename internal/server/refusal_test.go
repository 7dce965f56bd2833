package server

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/trail"
)

func TestARefusalKeepsItsWordsWhenItIsWrapped(t *testing.T) {
	refusals := []error{
		app.Forbidden(access.WorkCases),
		app.BadToken("revoked"),
		app.ErrThrottled,
		app.ErrKeyReused,
		trail.ErrRestored,
		&app.Stale{},
		field.Refuse("face", "is required"),
	}
	for _, cause := range refusals {
		wrapped := explain(fmt.Errorf("reading the case: %w", cause))
		assert.Equal(t, explain(cause), wrapped)
		assert.Less(t, wrapped.status, http.StatusInternalServerError, cause)
	}
}
