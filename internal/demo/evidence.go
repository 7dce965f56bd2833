package demo

import (
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
)

// addPaper puts a made-up paper on the case, and gives its number.
func (c sampleCase) addPaper(title string) int {
	if c.err != nil {
		return 0
	}
	text := fmt.Sprintf("%s\n%s, %s\n\nThis is a sample. No such person or record exists.\n", title, c.opened.Life.Name, c.ref)
	added, err := c.app.AddPaper(c.ctx, c.by, c.ref, title+".txt", strings.NewReader(text))
	c.check(err)
	return added.Number
}

// sendEvidence adds the usual papers, as sent with the case today.
func (c sampleCase) sendEvidence(reinsurers []library.Key) {
	numbers := []int{c.addPaper("Application"), c.addPaper("Attending physician's statement"), c.addPaper("Laboratory results")}
	for _, reinsurer := range reinsurers {
		if c.err == nil {
			c.check(c.app.MarkPapersSent(c.ctx, c.by, c.ref, reinsurer, numbers, 0))
		}
	}
}
