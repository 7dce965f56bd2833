package letter

import (
	"flag"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/read/mailfile"
	"github.com/facdesk/facdesk/internal/read/shorthand"
)

// checkWhole asserts what holds of any letter.
func checkWhole(t *testing.T, l Letter, vocabulary shorthand.Vocabulary) {
	t.Helper()
	assert.LessOrEqual(t, len([]rune(l.Shorthand)), shorthand.MaxLength)
	if l.Doubt == nil {
		_, err := shorthand.Read(l.Shorthand, vocabulary)
		assert.NoError(t, err, l.Shorthand)
	} else {
		assert.Contains(t, l.Doubt.Question, "?")
	}
	for _, passage := range l.Passages {
		end := 0
		for _, used := range passage.Used {
			assert.True(t, end <= used.From && used.From < used.To && used.To <= len(passage.Text), passage.Used)
			end = used.To
		}
	}
}

func readText(text string) Letter { return Read(&mailfile.Message{Text: text}, shorthand.Vocabulary{}) }

func TestTheWordsUsedAreMarked(t *testing.T) {
	const text = "Dear Zoë,\n\nThanks for the file. We can offer\nTable 4 on this case. Call me with any questions.\n\nCapacity: $2M\n"
	var used []string
	for _, s := range readText(text).Passages[0].Used {
		used = append(used, text[s.From:s.To])
	}
	assert.Equal(t, []string{"We can offer\nTable 4 on this case.", "$2M"}, used)
}

func TestCluesComeFromTheHistoryOnlyWhereTheNewTextHasNone(t *testing.T) {
	m := &mailfile.Message{
		Subject:  "RE: fac-2026-0412",
		Text:     "Insured: Mr. John Sample   DOB: 14 March 1968\nTable 4",
		FullText: "Table 4\n> FAC-2026-0001\n> Insured: Ann Other\n> Application no. A-555012",
	}
	want := Clues{
		References: []string{"FAC-2026-0412"},
		Numbers:    []string{"A-555012"},
		Names:      []string{"John Sample"},
		Births:     []string{"14 March 1968"},
	}
	assert.Equal(t, want, Read(m, shorthand.Vocabulary{}).Clues)
	assert.Equal(t, want, Read(m, shorthand.Vocabulary{Sexes: []string{"male", "female"}}).Clues)
}

func TestWhatCannotBeReadIsAskedAbout(t *testing.T) {
	attaching := func(text string, why mailfile.Unreadable) mailfile.Message {
		return mailfile.Message{Text: text, Attachments: []mailfile.Attachment{{Name: "offer", Unreadable: why}}}
	}
	for _, c := range []struct {
		message mailfile.Message
		want    DoubtKind
	}{
		{mailfile.Message{Unreadable: mailfile.Scan}, Scan},
		{mailfile.Message{Unreadable: mailfile.Encrypted}, Encrypted},
		{attaching("", mailfile.Scan), Scan},
		{attaching("Table 4. See the attached letter.", mailfile.Encrypted), Encrypted},
		{attaching("Table 4. Details attached.", mailfile.OtherSort), Unclear},
		{mailfile.Message{Text: "Table 4. See the attached letter."}, Unclear},
		{mailfile.Message{Text: "Your message could not be delivered.", Automatic: true}, OutOfOffice},
	} {
		l := Read(&c.message, shorthand.Vocabulary{})
		require.NotNil(t, l.Doubt, c.message)
		assert.Equal(t, c.want, l.Doubt.Kind, c.message)
	}
}

func TestAlternativesAreEachGivenInShorthand(t *testing.T) {
	l := readText("We can offer Table 2 with a climbing exclusion. Alternatively, Table 2 plus $5/M perm. The offer is valid for 30 days.")
	require.NotNil(t, l.Doubt)
	assert.Contains(t, l.Doubt.Question,
		`"Table 2; valid for 30 days; excluding climbing" or "Table 2 + $5/M perm; valid for 30 days"`)
}

func TestLongTextTakesBoundedTime(t *testing.T) {
	for _, piece := range []string{"We can offer Table 4. ", "a", "Thanks\n", "we or ", "Rating: T4 | ", "A. ", "(1) a, "} {
		for _, size := range []int{MaxTextBytes, 1 << 20} {
			start := time.Now()
			l := readText(strings.Repeat(piece, size/len(piece)))
			assert.Less(t, time.Since(start), 20*time.Second, piece)
			assert.NotNil(t, l.Doubt, piece)
		}
	}
}

func TestALongAttachmentIsPassedOverOnlyIfTheReplyIsElsewhere(t *testing.T) {
	labs := strings.Repeat("Glucose 98 mg/dL. Hematocrit 44%. Specimen received in good order.\n", 1000)
	treaty := strings.Repeat("The Reinsurer's liability is subject to the limits and exclusions in Exhibit B.\n", 1000)
	for _, c := range []struct {
		note        string
		attachments []string
		want        string // empty for a question
	}{
		{"We can offer Table 4. The labs are attached.", []string{labs}, "Table 4"},
		{"We can offer Table 4.", []string{treaty}, "Table 4"},
		{"We can offer Table 4.", []string{labs[:500]}, "Table 4"},
		{"Hello", []string{labs, "We can offer Table 4, no ADB."}, "Table 4; no ADB"},
		{"We can offer Table 4.", []string{"We can offer Table 4, subject to an EKG.\n" + treaty}, ""},
		{"We can offer Table 4.", []string{"We must decline.\n" + treaty}, ""},
		{"We can offer Table 4. The conditions are attached.", []string{treaty}, ""},
		{"We can offer Table 4.", []string{"Aviation is carved out."}, ""},
		{"Hello", []string{labs}, ""},
	} {
		m := mailfile.Message{Text: c.note}
		for _, text := range c.attachments {
			m.Attachments = append(m.Attachments, mailfile.Attachment{Name: "paper.pdf", Text: text})
		}
		l := Read(&m, shorthand.Vocabulary{})
		checkWhole(t, l, shorthand.Vocabulary{})
		if c.want == "" {
			assert.NotNil(t, l.Doubt, c.note, head(c.attachments[0], 40))
			continue
		}
		assert.Nil(t, l.Doubt, c.note)
		assert.Equal(t, c.want, l.Shorthand, c.note)
	}
}

func TestALibrarysOwnClassIsRead(t *testing.T) {
	vocabulary := shorthand.Vocabulary{Classes: []shorthand.ClassName{{Name: "Elite", Class: "pref_plus", Smoking: "nonsmoker"}}}
	l := Read(&mailfile.Message{Text: "Good news, we can offer Elite on this one."}, vocabulary)
	assert.Nil(t, l.Doubt)
	assert.Equal(t, "Elite", l.Shorthand)
}

func BenchmarkMegabyteOfText(b *testing.B) {
	text := strings.Repeat("The APS shows a stent in 2019, and he is doing well.\n", 20_000)
	for b.Loop() {
		readText(text)
	}
}

func FuzzRead(f *testing.F) {
	// Nearly every input takes a new path through the patterns, and by default a minute would go on shrinking each.
	require.NoError(f, flag.Set("test.fuzzminimizetime", "1x"))
	for _, s := range loadSamples(f, "letters.txt") {
		f.Add(s.message.Subject, s.message.Text, s.vocabulary.Sexes != nil)
	}
	f.Fuzz(func(t *testing.T, subject, text string, hasTwoLives bool) {
		var vocabulary shorthand.Vocabulary
		if hasTwoLives {
			vocabulary.Sexes = []string{"male", "female"}
		}
		checkWhole(t, Read(&mailfile.Message{Subject: subject, Text: text}, vocabulary), vocabulary)
	})
}

func TestADateOfBirthIsFoundInASentenceAsInALabel(t *testing.T) {
	for text, want := range map[string]string{
		"Date of birth: 2 Nov 1966":                                 "2 Nov 1966",
		"Our file shows a date of birth of 2 Nov 1966.":             "2 Nov 1966",
		"Our file shows a date of\nbirth of 2 Nov\n1966.":           "2 Nov 1966",
		"His DOB is 11/02/1966.":                                    "11/02/1966",
		"D.O.B. - 02NOV1966":                                        "02NOV1966",
		"He was born on the 2nd of November 1966.":                  "2nd of November 1966",
		"He was born in Ohio on November 2, 1966.":                  "November 2, 1966",
		"The birth date that we hold for Kit Marlowe is 2 Nov 66.":  "2 Nov 66",
		"We have 2 Nov 1966 as his date of birth.":                  "2 Nov 1966",
		"He was born abroad. The offer is open to 2 Nov 2027.":      "",
		"Date of birth:\nDate of offer: 2 Nov 2027":                 "",
		"He was born with a murmur that was repaired on 2 Nov 1970": "",
	} {
		assert.Equal(t, want, strings.Join(readText("We offer Table 3.\n"+text).Clues.Births, ";"), text)
	}
}

func TestAFaceAmountIsFoundInASentenceAsInALabel(t *testing.T) {
	for _, text := range []string{
		"We offer Table 4, based on a face amount of $1,000,000.",
		"We offer Table 4, based on a face\namount of $1 million.",
		"We offer Table 4. This assumes $1M.",
		"We offer Table 4 on a face of US$1 mill.",
		"Face: $1MM\nDecision: Table 4",
		"Face: $1,000,000.00\nDecision: Table 4",
		"Face amount: $1,000,000\nDecision: Table 4",
		"Amount: $1,000,000\nDecision: Table 4",
		"Sum assured:\t£1,000,000\nDecision: Table 4",
		"The death benefit on our file is USD 1,000,000. We offer Table 4.",
		"Thank you for this $1M case. We offer Table 4.",
		"We offer Table 4 on the $1,000,000 applied for.",
	} {
		assert.Equal(t, []money.Dollars{1_000_000}, readText(text).Faces, text)
	}
	for _, text := range []string{
		"Table 4 for a maximum face amount of $1M.",
		"Table 4 plus $5 per $1,000 of face amount for 3 years.",
		"We offer Table 4. We note the existing $500,000 policy, and a face amount of $250,000 in force.",
		"We offer Table 4, based on $300,000 of annual income.",
	} {
		assert.Empty(t, readText(text).Faces, text)
	}
}
