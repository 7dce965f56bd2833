package server

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// workADay takes a case from sign-in to in force, by way of an override.
func workADay(t *testing.T, s *site, b *browser.Browser) {
	s.signIn(b, s.Uma)
	b.Sees("There are no cases yet")
	b.Press("New case")
	b.Fill("Name", "Sam Sample", "Date of birth", "1/10/81", "Sex", "Male")
	b.Fill("Product", "Sample Term 20", "Class", "Nonsmoker", "Face amount", "two million", "Own rating", "T4")
	b.Press("Open the case")
	b.Sees("There is a problem", "Reads as 10 Jan 1981")
	b.Fill("Face amount", "$2M")
	b.Press("Open the case")
	b.Press("Choose whom to shop")
	b.Click("Alder Sample Re", "Birch Sample Re", "Cedar Sample Re", "Elm Sample Re")
	b.Press("Record as sent")

	replies := [][2]string{{"Alder", "T2 or T4"}, {"Alder", "T4"}, {"Cedar", "Table B"}, {"Elm", "200%"}, {"Birch", "T3 subj to EKG"}}
	for _, reply := range replies {
		b.Fill(reply[0]+" Sample Re's reply", reply[1])
		b.Press("Save " + reply[0])
	}
	b.Sees("to Elm Sample Re", "Priced like Table", "cut your rates by", "If it were final")
	b.Press("Chase")
	b.Sees("Please confirm its final terms")
	b.Press("← FAC")

	b.Press("Choose other terms")
	b.Click("Elm Sample Re", "Alder Sample Re")
	b.Fill("Issue rating", "T2")
	b.Press("Recalculate")
	b.Sees("less than recommended")
	b.Press("Decide on these terms")
	b.Sees("It costs $")
	b.Fill("Reason for the override", "Alder holds the other cover")
	b.Press("Send for approval")

	b.Press("Sign out")
	s.signIn(b, s.Maria)
	b.Press("1 case awaiting approval")
	b.Press("FAC-2026-0001")
	b.Press("Approve or reject")
	b.Press("Approve")
	b.Press("Sign out")

	s.signIn(b, s.Uma)
	b.Press("Sam Sample")
	b.Press("Accept the offer")
	b.Press("Accept")
	b.Press("Send 4 notices")
	b.Press("Mark all 4 as sent today")
	b.Press("Mark in force")
	b.Fill("Policy number", "P-1001", "Alder Sample Re's reference", "AL-77")
	b.Press("Mark in force")
	b.Sees("Policy P-1001", "AL-77", "Approved by Maria")

	view := testdesk.Case{Desk: s.Desk, Ref: "FAC-2026-0001"}.View()
	assert.Equal(t, desk.InForce, view.State)
	assert.Equal(t, []string{"Alder Sample Re"}, view.Placement().Reinsurers())
}

func TestADaysWorkWithScriptsOff(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	b := browser.New(t, s.url)
	b.WithoutScripts()
	workADay(t, s, b)
	assert.NotContains(t, b.Text(), "Keyboard shortcuts", "the script did not run")
}

func TestADaysWorkAtPhoneWidth(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	b := browser.New(t, s.url).Audited()
	b.Resize(360, 740)
	workADay(t, s, b)
}

func TestFromSignInToInForceWithTheKeyboardAlone(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	s.session(s.Uma)
	b := browser.New(t, s.url)
	enter := func(pairs ...string) {
		for i := 0; i < len(pairs); i += 2 {
			b.TabTo(pairs[i])
			b.Type(pairs[i+1])
		}
	}
	b.Go("/")
	enter("Email", s.Uma.Email, "Password", password)
	b.TypeToLoad("\r")
	b.TypeToLoad("n")
	enter("Product", "Sample T", "Name", "Sam Sample", "Date of birth", "10 Jan 1981", "Sex", "M", "Class", "N", "Face amount", "2m")
	b.Awaits("Reads as $2,000,000")
	enter("Own rating", "T4", "Cedar", " ", "Elm", " ")
	b.TypeToLoad("\r")
	enter(givesUpCoverLabel, " ")
	b.TypeToLoad("\r")

	b.Type("o\bT2 + $5/M x 3") // the driver sends a key's character even when the page has used the key
	b.Awaits("Reads as Table 2 (150%) and $5.00 per 1,000 for 3 years")
	b.TypeToLoad("\r")
	b.Type("T4")
	b.TypeToLoad("\r")

	b.TypeToLoad("w")
	enter("Issue rating", "T16")
	b.Awaits("more than recommended")
	b.Type("\x1b")
	b.TypeToLoad("q")
	b.Sees("Decide 1")
	b.Type("j")
	b.TypeToLoad("\r")

	for _, button := range []string{"Record the decision", "Accept", "Mark all"} {
		b.TypeToLoad("d")
		b.TabTo(button)
		b.TypeToLoad("\r")
	}
	b.TypeToLoad("d")
	enter("Policy number", "P-1001")
	b.TypeToLoad("\r")
	b.Sees("Decided as recommended by Uma", "to Elm Sample Re", "Policy P-1001")
}
