package studyform

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/web/form"
)

var (
	partPattern = regexp.MustCompile(`^(.*?)(?: (\S+?) ?%)?$`)
	// piecePattern is words with the comma or semicolon after them, which may part two reinsurers or be in a name.
	piecePattern     = regexp.MustCompile(`[^,;]*[^,; ][^,;]*[,; ]*`)
	spacedSeparators = regexp.MustCompile(` ?([,;]) ?`)
)

// maxPieces is well above what the most reinsurers need.
const maxPieces = 100

// spread reads "Alder 60%, Elm 40%". A reinsurer goes by its key, its name, or any start of its name that no other has.
func spread(panel []library.Reinsurer) form.Codec[[]study.Part] {
	return form.Codec[[]study.Part]{
		Example: "any",
		Read:    func(text string) ([]study.Part, error) { return readSpread(panel, text) },
		Write: func(parts []study.Part) string {
			words := make([]string, len(parts))
			for i, part := range parts {
				words[i] = string(part.Reinsurer)
				if part.Share > 0 {
					words[i] += " " + form.Share.Write(part.Share) + "%"
				}
			}
			return strings.Join(words, "; ")
		},
	}
}

// readSpread tries every way to join the pieces into reinsurers, and asks if more than one works.
func readSpread(panel []library.Reinsurer, text string) ([]study.Part, error) {
	pieces := piecePattern.FindAllString(typed.Line(text), maxPieces+1)
	if len(pieces) > maxPieces {
		return nil, fmt.Errorf("has more than %d parts", maxPieces)
	}
	// readings[n] has up to two ways to read the first n pieces.
	readings := make([][][]study.Part, len(pieces)+1)
	readings[0] = [][]study.Part{nil}
	var fault error
	for from := range pieces {
		for to := from + 1; to <= len(pieces) && len(readings[from]) > 0; to++ {
			part, err := readPart(panel, strings.Join(pieces[from:to], ""))
			if err != nil {
				if to == from+1 {
					fault = err
				}
				continue
			}
			for _, earlier := range readings[from] {
				readings[to] = append(readings[to], append(slices.Clip(earlier), part))
			}
			readings[to] = readings[to][:min(2, len(readings[to]))]
		}
	}
	switch whole := readings[len(pieces)]; len(whole) {
	case 0:
		return nil, fault
	case 1:
		return whole[0], nil
	}
	return nil, errors.New("can be read two ways, since a name has a comma in it: " +
		"put semicolons between reinsurers, and give that name in full or by its key")
}

func readPart(panel []library.Reinsurer, words string) (study.Part, error) {
	words = strings.Trim(words, ",; ")
	m := partPattern.FindStringSubmatch(words)
	key, found := reinsurerNamed(panel, m[1])
	if !found {
		return study.Part{}, fmt.Errorf("%.60q must name one reinsurer with an open treaty, with any share after it, such as 60%%", words)
	}
	if m[2] == "" {
		return study.Part{Reinsurer: key}, nil
	}
	share, err := form.Share.Read(m[2])
	if err != nil || share <= 0 {
		return study.Part{}, fmt.Errorf("the share of %s must be a number above 0%%", m[1])
	}
	return study.Part{Reinsurer: key, Share: share}, nil
}

func foldedName(name string) string {
	return spacedSeparators.ReplaceAllString(strings.ToLower(typed.Line(name)), "$1")
}

// reinsurerNamed prefers a whole name to the start of a longer one.
func reinsurerNamed(panel []library.Reinsurer, name string) (library.Key, bool) {
	name = foldedName(name)
	for _, matches := range []func(library.Reinsurer) bool{
		func(r library.Reinsurer) bool { return string(r.Key) == name },
		func(r library.Reinsurer) bool { return foldedName(r.Name) == name },
		func(r library.Reinsurer) bool { return strings.HasPrefix(foldedName(r.Name), name) },
	} {
		named := slices.DeleteFunc(slices.Clone(panel), func(r library.Reinsurer) bool { return !matches(r) })
		if len(named) == 1 {
			return named[0].Key, true
		}
	}
	return "", false
}
