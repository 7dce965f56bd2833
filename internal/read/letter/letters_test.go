package letter

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/mailfile"
	"github.com/facdesk/facdesk/internal/read/shorthand"
)

type sample struct {
	want       string
	message    mailfile.Message
	vocabulary shorthand.Vocabulary
}

func loadSamples(t testing.TB, name string) []sample {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	require.NoError(t, err)
	var samples []sample
	for _, entry := range strings.Split(string(data), "\n=== ")[1:] {
		want, text, _ := strings.Cut(entry, "\n")
		s := sample{want: want}
		if rest, found := strings.CutPrefix(text, "@subject "); found {
			s.message.Subject, text, _ = strings.Cut(rest, "\n")
		}
		if rest, found := strings.CutPrefix(text, "@lives "); found {
			var lives string
			lives, text, _ = strings.Cut(rest, "\n")
			s.vocabulary.Sexes = strings.Split(lives, ",")
		}
		text, attached, found := strings.Cut(text, "\n@attached\n")
		if found {
			s.message.Attachments = []mailfile.Attachment{{Name: "letter.pdf", Text: attached}}
		}
		s.message.Text = text
		samples = append(samples, s)
	}
	return samples
}

// summarise writes every term, so that a term too many fails as one too few does.
func summarise(r shorthand.Reading) string {
	var parts []string
	add := func(isPresent bool, text string) {
		if isPresent {
			parts = append(parts, text)
		}
	}
	add(r.Rating == nil, string(r.Kind))
	if r.Rating != nil {
		parts = append(parts, summariseLife(*r.Rating))
	}
	add(r.PostponeMonths != 0, fmt.Sprint(r.PostponeMonths))
	add(r.PostponeUntil != "", r.PostponeUntil)
	add(r.Class != "", r.Class)
	if r.Rating != nil && r.Rating.Second != nil {
		parts = append(parts, "/", summariseLife(*r.Rating.Second))
		add(r.SecondClass != "", r.SecondClass)
	}
	if r.Capacity != nil {
		parts = append(parts, fmt.Sprint("max ", int64(*r.Capacity)))
	}
	add(r.RatePercent != 0, fmt.Sprint("rates ", r.RatePercent))
	add(r.ValidDays != 0, fmt.Sprint("valid ", r.ValidDays))
	add(r.ValidUntil != "", "valid "+r.ValidUntil)
	add(r.Conditional, "conditional")
	add(r.Conditions != nil, "if["+strings.Join(r.Conditions, "|")+"]")
	add(r.Exclusions != nil, "excluding["+strings.Join(r.Exclusions, "|")+"]")
	add(r.ReconsiderMonths != 0, fmt.Sprint("reconsider ", r.ReconsiderMonths))
	add(r.ReconsiderOn != "", "reconsider "+r.ReconsiderOn)
	return strings.ToLower(strings.Join(parts, " "))
}

func summariseLife(life pricing.Rating) string {
	if life.Uninsurable {
		return "uninsurable"
	}
	text := fmt.Sprint(life.Percent, "%")
	for _, extra := range life.FlatExtras {
		if extra.Years == 0 {
			text += fmt.Sprint(" +", extra.PerThousand, " perm")
		} else {
			text += fmt.Sprint(" +", extra.PerThousand, "x", extra.Years)
		}
	}
	return text
}

// isRight lets a listed condition or exclusion have more words than the one that labels it.
func (s sample) isRight(got string) bool {
	const more = `[^|\]]*`
	loose := strings.NewReplacer(`\[`, `\[`+more, `\|`, more+`\|`+more, `\]`, more+`\]`).Replace(regexp.QuoteMeta(s.want))
	return regexp.MustCompile("^" + loose + "$").MatchString(got)
}

// score fails on any misreading, and counts the letters that have a reply and those of them that were read.
func score(t *testing.T, samples []sample) (read, readable int) {
	t.Helper()
	for _, s := range samples {
		l := Read(&s.message, s.vocabulary)
		checkWhole(t, l, s.vocabulary)
		kind, isDoubtful := strings.CutPrefix(s.want, "? ")
		if !isDoubtful {
			readable++
		}
		switch {
		case l.Doubt == nil:
			reading, _ := shorthand.Read(l.Shorthand, s.vocabulary)
			if got := summarise(reading); !s.isRight(got) {
				t.Errorf("misread %q as %q: %s, want %s", s.message.Text, l.Shorthand, got, s.want)
			}
			if !isDoubtful {
				read++
			}
		case isDoubtful:
			if l.Doubt.Kind != DoubtKind(kind) {
				t.Errorf("%q is doubted as %s, want %s: %s", s.message.Text, l.Doubt.Kind, kind, l.Doubt.Question)
			}
		default:
			t.Logf("asked about %s, with %q: %s", s.want, l.Shorthand, l.Doubt.Question)
		}
	}
	return read, readable
}

func TestModelWrittenLettersAreReadAndNeverMisread(t *testing.T) {
	read, readable := score(t, loadSamples(t, "letters.txt"))
	t.Logf("read %d of %d", read, readable)
	assert.GreaterOrEqual(t, readable, 60)
	assert.GreaterOrEqual(t, read*100, readable*85)
}

// A PDF breaks lines wherever its margin falls.
func TestWrappingALetterCausesNoMisreading(t *testing.T) {
	for _, width := range []int{48, 72} {
		samples := loadSamples(t, "letters.txt")
		for i := range samples {
			samples[i].message.Text = wrapped(samples[i].message.Text, width)
		}
		read, readable := score(t, samples)
		assert.GreaterOrEqual(t, read*100, readable*85, width)
	}
}

func wrapped(text string, width int) string {
	var lines []string
	for line := range strings.SplitSeq(text, "\n") {
		for len(line) > width && strings.LastIndex(line[:width], " ") > 0 && !cellGap.MatchString(line) {
			cut := strings.LastIndex(line[:width], " ")
			lines = append(lines, line[:cut])
			line = line[cut+1:]
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

func TestOtherWordingsAreReadAndNeverMisread(t *testing.T) {
	read, readable := score(t, loadSamples(t, "wordings.txt"))
	t.Logf("read %d of %d", read, readable)
	assert.GreaterOrEqual(t, read*100, readable*85)
}

func TestAwkwardLettersAreNeverMisread(t *testing.T) {
	read, readable := score(t, loadSamples(t, "awkward.txt"))
	t.Logf("read %d of %d", read, readable)
	assert.Positive(t, read)
}
