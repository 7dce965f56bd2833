package desk

import (
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/shorthand"
)

// LetterVocabulary is the classes and the treaty's letters in which a reinsurer's letter about the case is read.
func (c *Case) LetterVocabulary(lib *library.Library, reinsurer library.Key) shorthand.Vocabulary {
	return c.vocabulary(lib, reinsurer)
}
