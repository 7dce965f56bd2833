package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTableReadOffersTheOtherReadingOfAnAge(t *testing.T) {
	const grid = "Age,1,2\n60,0.0040,0.0052\n61,0.0044,0.0058\n"
	assumed := facdesk(t, grid, "table", "read", "-")
	assert.Contains(t, assumed.ok(t), "select,60,2,0.0052\n")
	assert.Contains(t, assumed.err, "add --select-age attained")
	assert.Contains(t, facdesk(t, grid, "table", "read", "-", "--select-age", "attained").ok(t), "select,60,2,0.0058\n")

	doubted := facdesk(t, "By attained age\n"+grid, "table", "read", "-")
	assert.Contains(t, doubted.err, "Answer with --select-age issue or --select-age attained.")
}
