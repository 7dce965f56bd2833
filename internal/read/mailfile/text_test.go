package mailfile_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/read/mailfile"
)

var (
	jane = mailfile.Address{Name: "Jane Doe", Email: "jane@alpha.example"}
	sam  = mailfile.Address{Name: "Sam Roe", Email: "sam@desk.example"}
)

const (
	outlookHeaders = "From: Jane Doe <jane@alpha.example>\nSent: Tuesday, March 3, 2026 2:14 PM\nTo: Sam Roe <sam@desk.example>\n" +
		"Subject: RE: FAC-2026-0412\n\n"
	ourRequest = "From: Sam Roe <sam@desk.example>\nSent: Monday, March 2, 2026 9:00 AM\nTo: Jane Doe <jane@alpha.example>\n" +
		"Subject: FAC-2026-0412\n\nOur rating is Table 8."
	disclaimer = "CONFIDENTIALITY NOTICE: This e-mail is confidential and may be privileged.\nIf you are not the intended recipient, " +
		"please\ndelete it."
)

func TestHistoryIsLeftOut(t *testing.T) {
	for name, history := range map[string]string{
		"Outlook":            "________________________________\n" + ourRequest,
		"a mark":             "-----Original Message-----\n" + ourRequest,
		"bold labels":        "*From:* Sam\n*Sent:* Monday\n*To:* Jane\n*Subject:* Case\n\nTable 8",
		"wrapped recipients": "From: Sam <s@d.example>\nTo: a@b.example;\nc@d.example\nSubject: Case\n\nTable 8",
		"German":             "Von: Sam\nGesendet: Montag, 2. März 2026 09:00\nAn: Jane\nBetreff: Fall\n\nTable 8",
		"French":             "De : Sam\nEnvoyé : lundi 2 mars 2026 09:00\nÀ : Jane\nObjet : Cas\n\nTable 8",
		"Gmail":              "On Mon, Mar 2, 2026 at 9:00 AM Sam Roe <\nsam@desk.example> wrote:\n\n> Table 8",
		"wrapped at the end": "On Mon, Mar 2, 2026 at 9:00 AM Sam Roe <sam@desk.example>\nwrote:\n\n> Table 8",
		"no quote marks":     "On Mon, Mar 2, 2026 at 9:00 AM Sam Roe <sam@desk.example> wrote:\nTable 8",
		"Spanish":            "El lun, 2 mar 2026 a las 9:00, Sam (<sam@desk.example>) escribió:\n> Table 8",
		"an iPhone":          "Sent from my iPhone\n\n> On Mar 2, 2026, at 9:00 AM, Sam wrote:\n>\n> Table 8",
		"a quoted figure":    "Sam wrote:\n> 300% is our rating",
		"Lotus Notes":        "From:\tSam Roe/Desk\nTo:\tJane Doe/Alpha@Alpha\nDate:\t03/02/2026 09:00 AM\nSubject:\tCase\n\nTable 8",
	} {
		for _, gap := range []string{"\n", "\n\n"} {
			message := read(t, "Table 4 until 3 June"+gap+history)
			assert.Equal(t, "Table 4 until 3 June", message.Text, name)
			assert.Contains(t, message.FullText, history, name)
		}
	}
}

func TestAnswersBetweenAndBelowQuotesStay(t *testing.T) {
	message := read(t, "On 3/2/2026 9:00 AM, Sam wrote:\n> Rating?\nTable 4\n> Any extra?\n> Say so.\n\nNo flat extra.")
	assert.Equal(t, "Table 4\n\nNo flat extra.", message.Text)
}

func TestWhatOnlyLooksLikeHistoryOrBoilerplateStays(t *testing.T) {
	for _, text := range []string{
		"Table 4.\n>$5M needs our chief's consent.",
		"On 3 March 2026 her doctor wrote:\nstable since 2020.\nTable 4.",
		"Alpha Re\n\nTo: Sam Roe\nFrom: Jane Doe\nDate: 3 March 2026\nSubject: Case 12\n\nTable 4.",
		"Flat extra $5\nFrom: issue\nTo: year 5\nDate: 3 March 2026\nTable 4.",
		"Thanks,\nPreferred Plus",
		"This message is confidential and our offer is Table 4.",
		"BMI 41, so Table 4.",
		"Subject: Table 4",
	} {
		assert.Equal(t, text, read(t, text).Text)
	}
}

func TestSignaturesAndDisclaimersAreLeftOut(t *testing.T) {
	signature := "Kind regards,\n\nJane Doe, FALU\nSenior Underwriter | Alpha Re\n200 Main Street, Suite 4\nHartford, CT 06103\n" +
		"T: +1 (860) 555-0150 ext. 200\njane@alpha.example\n\n"
	assert.Equal(t, "Table 4.", read(t, "Table 4.\n\n"+signature+disclaimer).Text)
	assert.Equal(t, "Table 4.", read(t, "CAUTION: This email originated from outside. Do not click links.\n\nTable 4.\n-- \nJane").Text)
	assert.Equal(t, "Table 4.", read(t, "Table 4.\n\nRegards,\nZoë Müller").Text)
	assert.Equal(t, "Rating: Table 4", read(t, "Rating: Table 4\n"+disclaimer).Text)
}

func TestWhatFollowsASignOffIsNeverCut(t *testing.T) {
	for _, after := range []string{
		"P.S. We need a current EKG.", "PS\nChief Medical Director Review", "Subject To APS", "Plus $5 per thousand", "EKG first, please.",
		"APS REQUIRED", "Outstanding:\nMedical Director Letter", "Good for 60 days", "Aviation Excluded", "No ADB", "Waiver: No",
	} {
		for _, before := range []string{
			"Regards,\n", "Regards,\nJane\n", "-- \nJane Doe\nAlpha Re\n\n", disclaimer + "\n\n", disclaimer + "\n",
		} {
			assert.Equal(t, "Table 4.\n\n"+after, read(t, "Table 4.\n\n"+before+after).Text, before)
		}
	}
}

func TestPastedHeadersGiveTheSender(t *testing.T) {
	for name, top := range map[string]string{
		"Outlook":       outlookHeaders,
		"old Outlook":   strings.Replace(outlookHeaders, "<jane@alpha.example>", "[mailto:jane@alpha.example]", 1),
		"no blank line": strings.TrimSuffix(outlookHeaders, "\n"),
		"Gmail's page":  "RE: FAC-2026-0412\nInbox\n\nJane Doe <jane@alpha.example>\nMar 3, 2026, 2:14\u202fPM (2 days ago)\nto me\n\n",
		"Gmail's details": "from:\tJane Doe <jane@alpha.example>\nto:\tsam@desk.example\ndate:\t3 Mar 2026, 14:14\n" +
			"subject:\tRE: FAC-2026-0412\n",
	} {
		message := read(t, strings.ReplaceAll(top+"Rating: Table 4\n\n"+ourRequest, "\n", "\r\n"))
		assert.Equal(t, mailfile.PlainText, message.Format, name)
		assert.Equal(t, jane, message.From, name)
		assert.Equal(t, "RE: FAC-2026-0412", message.Subject, name)
		assert.Equal(t, time.Date(2026, 3, 3, 14, 14, 0, 0, time.UTC), message.Sent, name)
		assert.Equal(t, "Rating: Table 4", message.Text, name)
	}
	assert.Zero(t, read(t, "From: Jane\nSent: 03/04/2026 09:00\n\nTable 4").Sent, "a date in figures could be read two ways")
}

func TestAForwardedMessageIsItsFirstSenders(t *testing.T) {
	original := outlookHeaders + "Table 4.\n\n" + ourRequest
	for name, forwarded := range map[string]string{
		"Outlook":    original,
		"Gmail":      "---------- Forwarded message ---------\n" + original,
		"Apple Mail": "Begin forwarded message:\n\n> " + strings.ReplaceAll(original, "\n", "\n> "),
		"an iPhone":  "> Begin forwarded message:\n>\n> " + strings.ReplaceAll(original, "\n", "\n> "),
		"twice":      "From: Al <al@desk.example>\nSent: Today\nTo: Sam\nSubject: FW: RE: FAC-2026-0412\n\n" + original,
	} {
		message := read(t, "From: Sam Roe <sam@desk.example>\nTo: fac@desk.example\nSubject: FW: case\n\n"+
			"I hoped for Table 2.\n\n"+forwarded)
		assert.Equal(t, jane, message.From, name)
		assert.Equal(t, sam, message.ForwardedBy, name)
		assert.Equal(t, "RE: FAC-2026-0412", message.Subject, name)
		assert.Equal(t, 3, message.Sent.Day(), name)
		assert.Equal(t, "Table 4.", message.Text, name)
		assert.Equal(t, "I hoped for Table 2.", message.Note, name)
	}
}

func TestAForwardOfOurOwnRequestIsAReply(t *testing.T) {
	message := read(t, strings.Replace(outlookHeaders, "RE:", "FW:", 1)+"Table 4.\n\n"+ourRequest)
	assert.Equal(t, jane, message.From)
	assert.Empty(t, message.ForwardedBy)
	assert.Equal(t, "Table 4.", message.Text)

	namesOnly := "From: Jane Doe\nSent: Today\nTo: Sam Roe\nSubject: FW: case\n\nTable 4.\n\n"
	assert.Equal(t, "Table 4.", read(t, namesOnly+ourRequest).Text)
}

func TestANoteFromAnUnknownForwarderStays(t *testing.T) {
	message := read(t, "Make that Table 6.\n\n---- Forwarded message ----\n"+outlookHeaders+"Table 4.")
	assert.Equal(t, "Make that Table 6.\n\nTable 4.", message.Text)
}

func TestAColleaguesCorrectionStaysWithWhatItForwards(t *testing.T) {
	message := read(t, "From: al@alpha.example\nTo: sam@desk.example\nSubject: FW: case\n\n"+
		"Make that Table 6.\n\n"+outlookHeaders+"Table 4.")
	assert.Equal(t, "Make that Table 6.\n\nTable 4.", message.Text)
}

func TestHTMLGivesWhatAReaderSees(t *testing.T) {
	for markup, want := range map[string]string{
		"<table><tr><td><p>Rating</p></td>\n<td><p>Table&nbsp;4</p></td><tr><th>Fee<td>$5</table>End": "Rating\tTable 4\nFee\t$5\nEnd",
		"<table><tr><td><p>One</p><p>Two</p><table><tr><td>a<td>b<tr><td>c<td>d</table></table>":      "One\nTwo\na\tb\nc\td",

		"Table <s>6</s><del>8</del><strike>2</strike>4":                                       "Table 4",
		"<p><s>Table 6<p>Table 8</s> Table 4":                                                 "Table 4",
		`<span style="TEXT-DECORATION: line-through"><b>Table 6</b></span> Table 4`:           "Table 4",
		`<div style="display: none !important"><div>a</div>b</div><p hidden>c<p>Table 4`:      "Table 4",
		`<i style="font-size:0">a</i><font color="#FFF">b</font><i style="opacity:0">c</i>T4`: "T4",
		`<div style="max-height:0;overflow:hidden">a</div><i style="mso-hide:all">b</i>T4`:    "T4",
		`<style><!-- p.x, .y {display:none} --></style><p class=x>a</p><b class=y>b</b>T4`:    "T4",
		`<style>@media (max-width:9px) {.a{color:red} .y{display:none}}</style><p class=y>T4`: "T4",
		`<style>.top td {background:navy}</style><b style="color:white">T4</b>`:               "T4",
		`<div style="font-size:0"><span style="font-size:12px">T4</span></div>`:               "T4",
		`<table><tr><td bgcolor="navy" style="color:white">T4</table>`:                        "T4",
		`<title>a</title><script>b("<p>")</script><!-- c --><img src="x" alt="d">T&shy;4`:     "T4",
		`<p>T4</p><blockquote type="cite">T8<br>T6</blockquote><p>No extra`:                   "T4\n\nNo extra",
		`We offer:<blockquote style="margin:0 0 0 40px">T4</blockquote>`:                      "We offer:\nT4",
		"<ul><li>EKG<li><p>APS</p></ul><pre>a\nb</pre>":                                       "- EKG\n- APS\na\nb",
	} {
		assert.Equal(t, want, read(t, eml("Content-Type: text/html\n\n"+markup)).Text, markup)
	}
}

func TestRTFGivesWhatAReaderSees(t *testing.T) {
	for rtf, want := range map[string]string{
		`{\fonttbl{\f0 Arial;}}{\*\generator x}Table {\strike 6}\v 8\v0 4\par Zo\'eb \u8364?5 \{a\}`: "Table 4\nZoë €5 {a}",
		`{\fonttbl{\f1\fcharset204 Arial;}}\f1\'c4\'e0`:                                              "Да",
		`\ansicpg932 \'93\'fa`: "日",
		`\trowd Rating\cell Table 4\cell\row Extra\cell $5\cell\row`:                                     "Rating\tTable 4\nExtra\t$5",
		`\fromhtml1{\*\htmltag1 <s>}\htmlrtf{\strike\htmlrtf0 T6\htmlrtf}x\htmlrtf0{\*\htmltag1 </s>}T4`: "T4",
	} {
		assert.Equal(t, want, read(t, `{\rtf1 `+rtf+`}`).Text, rtf)
	}
}
