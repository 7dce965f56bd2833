package library

import (
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/read/ratetable"
)

// Ground is why a table is thought to replace another. A higher one is surer.
type Ground int

// The grounds.
const (
	NoGround Ground = iota
	// SimilarName is a word in common, with the same sex and class.
	SimilarName
	// SameLives is the same sex and class, among the tables that belong with the page on which the upload began.
	SameLives
	SameName
	// OnlyTable is the one table uploaded, from the page of the one table that it can be for.
	OnlyTable
)

// Suggestion is what an uploaded table most likely replaces. With NoGround it has no Target.
type Suggestion struct {
	Target *Target
	Ground Ground
	// sharedWords breaks a tie between equal grounds.
	sharedWords int
}

func (s Suggestion) beats(other Suggestion) bool {
	return s.Ground > other.Ground || s.Ground == other.Ground && s.sharedWords > other.sharedWords
}

// Uploaded is what is known of a table before anyone says what it is for.
type Uploaded struct {
	FileName string
	ratetable.Description
}

// Suggest matches uploaded tables with Targets, of which the first are related. Where two fit equally it suggests neither.
func Suggest(uploads []Uploaded, from *Version, targets []Target, related int) []Suggestion {
	var candidates []candidate
	for i := range targets {
		// A table's likeliest target comes first.
		if i == 0 || targets[i-1].Key != targets[i].Key {
			candidates = append(candidates, newCandidate(&targets[i], from, i < related))
		}
	}
	if sole := soleTarget(candidates, from); len(uploads) == 1 && sole != nil {
		return []Suggestion{{Target: sole, Ground: OnlyTable}}
	}
	best := make([]Suggestion, len(uploads))
	for i, upload := range uploads {
		best[i] = bestFit(upload, candidates)
	}
	suggestions := slices.Clone(best)
	for i, mine := range best {
		for j, rival := range best {
			if i != j && mine.Target == rival.Target && !mine.beats(rival) {
				suggestions[i] = Suggestion{}
			}
		}
	}
	return suggestions
}

type candidate struct {
	target  *Target
	related bool
	name    nameParts
}

// newCandidate takes from a treaty's row the sex and class that a table's name leaves out.
func newCandidate(target *Target, from *Version, related bool) candidate {
	c := candidate{target: target, related: related, name: readName(target.Name)}
	if from == nil || from.Kind != KindTreaty || c.name.lives != (lives{}) {
		return c
	}
	rows := slices.DeleteFunc(slices.Clone(from.Item.(*Treaty).Rates), func(row TreatyRates) bool { return row.Table != target.Key })
	if len(rows) == 1 {
		c.name.lives = readName(string(rows[0].Sex) + " " + string(rows[0].Class)).lives
	}
	return c
}

func soleTarget(candidates []candidate, from *Version) *Target {
	own := slices.DeleteFunc(slices.Clone(candidates), func(c candidate) bool {
		return !c.related || from.Kind == KindTable && c.target.Key != from.Key
	})
	if len(own) != 1 {
		return nil
	}
	return own[0].target
}

func bestFit(upload Uploaded, candidates []candidate) Suggestion {
	name := readName(upload.Name)
	file := readName(upload.FileName)
	if name.lives == (lives{}) {
		name.lives = file.lives
	}
	var best Suggestion
	tied := false
	for _, c := range candidates {
		fit := Suggestion{Target: c.target}
		for _, word := range c.name.words {
			if slices.Contains(name.words, word) || slices.Contains(file.words, word) {
				fit.sharedWords++
			}
		}
		otherContent := upload.Content != "" && upload.Content != c.target.Item.(*Table).Content
		switch {
		case strings.EqualFold(upload.Name, c.target.Name):
			fit.Ground = SameName
		case name.lives != c.name.lives || otherContent:
			continue
		case c.related && name.lives != (lives{}):
			fit.Ground = SameLives
		case fit.sharedWords > 0:
			fit.Ground = SimilarName
		default:
			continue
		}
		if fit.beats(best) {
			best, tied = fit, false
		} else if !best.beats(fit) {
			tied = true
		}
	}
	if tied {
		return Suggestion{}
	}
	return best
}

// lives is whom a table's name says that it is for. Any part may be empty.
type lives struct {
	sex     Sex
	smoking Class
	tier    Class
}

// nameParts is a name's lives, and its other words that could tell it from another's. Years are left out.
type nameParts struct {
	lives lives
	words []string
}

var (
	letters = regexp.MustCompile(`\pL+`)
	// Compounds are closed up, and codes such as MNS opened, so that each word says one thing.
	compound   = regexp.MustCompile(`\b(non|super) (smok|tob|pref)`)
	sexAndCode = regexp.MustCompile(`\b([mf])(ns|nt|sm|s)\b`)
	// The Society's names say that a family of tables is "smoker distinct", whichever one this is.
	family      = regexp.MustCompile(`\bsmoker distinct\b`)
	commonWords = strings.Fields("qx rate rates table tables sheet row rows column columns pasted new anb alb " +
		"and by for in of per re the to csv tsv txt xlsx xml")
)

func readName(name string) nameParts {
	text := strings.Join(letters.FindAllString(strings.ToLower(name), -1), " ")
	text = family.ReplaceAllString(text, "")
	text = compound.ReplaceAllString(text, "$1$2")
	text = sexAndCode.ReplaceAllString(text, "$1 $2")
	var parts nameParts
	for _, word := range strings.Fields(text) {
		switch word {
		case "m", "male", "males", "men":
			parts.lives.sex = Male
		case "f", "female", "females", "women":
			parts.lives.sex = Female
		case "ns", "nt", "nonsmoker", "nonsmokers", "nonsmoking", "nontobacco":
			parts.lives.smoking = "nonsmoker"
		case "s", "sm", "smoker", "smokers", "smoking", "tobacco":
			parts.lives.smoking = "smoker"
		case "pref", "preferred":
			parts.lives.tier = "preferred"
		case "superpref", "superpreferred":
			parts.lives.tier = "super_preferred"
		default:
			if len(word) > 1 && !slices.Contains(commonWords, word) {
				parts.words = append(parts.words, word)
			}
		}
	}
	return parts
}

// IsGenericName says whether a name, such as "rate" or "Sheet1", could be any table's.
func IsGenericName(name string) bool {
	parts := readName(name)
	return len(parts.words) == 0 && parts.lives == lives{}
}

// ForOtherLives says whether two tables' names give different sexes or classes.
func ForOtherLives(name, other string) bool {
	a, b := readName(name).lives, readName(other).lives
	return !overlap(a.sex, b.sex) || !overlap(a.smoking, b.smoking) || !overlap(a.tier, b.tier)
}

// OwnTableName names a table that is for one treaty alone. The reinsurer is put first, unless the title speaks of it already.
func OwnTableName(treaty *Version, title string) string {
	reinsurer := readName(treaty.Name).words
	if len(reinsurer) == 0 || !slices.Contains(readName(title).words, reinsurer[0]) {
		return treaty.Name + ", " + title
	}
	if label := treaty.Item.(*Treaty).Label; label != "" {
		return title + " (" + label + ")"
	}
	return title
}
