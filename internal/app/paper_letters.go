package app

import (
	"encoding/hex"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/read/mailfile"
)

// attachedTo hashes the files within a letter.
func attachedTo(letter []byte) []string {
	var hashes []string
	for _, sum := range mailfile.AttachedHashes(letter) {
		hashes = append(hashes, hex.EncodeToString(sum[:]))
	}
	return hashes
}

// withinLetter says whether a file is attached to any of the case's letters. It holds one letter in memory at a time.
func (w caseWork) withinLetter(file desk.PaperFile) (bool, error) {
	hashes, err := w.LettersLargerThan(w.c.ID, file.Bytes)
	if err != nil {
		return false, fmt.Errorf("listing the case's letters: %w", err)
	}
	for _, hash := range hashes {
		letter, err := w.Letter(w.c.ID, hash)
		if err != nil {
			return false, fmt.Errorf("loading a letter: %w", err)
		}
		if slices.Contains(attachedTo(letter), file.Hash) {
			return true, nil
		}
	}
	return false, nil
}

// holdBackAttached keeps out of the packages any paper that is attached to a letter that is being filed.
func (w caseWork) holdBackAttached(letter []byte) error {
	if len(w.c.Papers) == 0 {
		return nil
	}
	revision := w.c.Revision
	for _, hash := range attachedTo(letter) {
		w.c.HoldBackAttached(hash)
	}
	if w.c.Revision == revision {
		return nil
	}
	return w.SavePapers(w.c)
}
