package server

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"maps"
	"mime/multipart"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/backup"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/internal/trail"
)

// threeChunks is a file whose last chunk is short.
var threeChunks = strings.Repeat("0123456789", 250_000)

func putOnFile(t *testing.T, c testdesk.Case, name, content string) {
	_, err := c.AddPaper(t.Context(), c.Uma, c.Ref, name, strings.NewReader(content))
	require.NoError(t, err)
}

func unzipped(t *testing.T, data string) map[string]string {
	archive, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	files := map[string]string{}
	for _, file := range archive.File {
		files[file.Name] = string(must(io.ReadAll(must(file.Open()))))
	}
	return files
}

// postPapers takes pairs of a name and a content.
func (c client) postPapers(ref desk.Ref, pairs ...string) reply {
	var body bytes.Buffer
	parts := multipart.NewWriter(&body)
	for i := 0; i < len(pairs); i += 2 {
		must(io.WriteString(must(parts.CreateFormFile("file", pairs[i])), pairs[i+1]))
	}
	require.NoError(c.t, parts.Close())
	return c.send(http.MethodPost, "/cases/"+string(ref)+"/papers", &body, "Content-Type", parts.FormDataContentType())
}

func papersByAPI(t *testing.T, s *site, uma apiclient.Client) {
	offered := s.Offered("Pat Paper")
	c := "/cases/" + string(offered.Ref)
	add := func(name, content string) apiclient.Answer {
		return uma.Post(c+"/papers", content, "Content-Type", "application/octet-stream",
			"Content-Disposition", "attachment; filename="+name)
	}
	assert.Equal(t, http.StatusCreated, add("aps.pdf", threeChunks).StatusCode)
	again := add("copy.pdf", threeChunks)
	assert.Equal(t, http.StatusOK, again.StatusCode)
	assert.Equal(t, "aps.pdf", apiclient.As[api.Paper](again).Name)
	add("empty.pdf", "").Refused(http.StatusUnprocessableEntity, "invalid", "file: is empty")
	uma.Post(c+"/papers", "{}").Refused(http.StatusUnprocessableEntity, "invalid", "Content-Disposition: must give")
	assert.True(t, uma.Get(c+"/papers/1").Text == threeChunks)

	assert.Len(t, unzipped(t, uma.Get(c+"/packages/elm/package.zip").Text), 2)
	first := func(answer apiclient.Answer) api.Paper { return apiclient.As[api.Papers](answer).Items[0] }
	assert.Equal(t, []library.Key{"alder", "cedar", "elm"}, first(uma.Get(c+"/papers")).OwedTo, "a download is not a sending")
	assert.Equal(t, desk.PapersUnsent, uma.Get(c).Case().Warnings[0].Code)
	uma.Post(c+"/packages/elm/sent", `{"papers":[1],"sent_on":"2099-01-01"}`).Refused(http.StatusUnprocessableEntity, "invalid", "sent_on")
	assert.Equal(t, []library.Key{"alder", "cedar"}, first(uma.Post(c+"/packages/elm/sent", `{"papers":[1]}`)).OwedTo)
	assert.Len(t, unzipped(t, uma.Get(c+"/packages/elm/package.zip?papers=unsent").Text), 1)
	assert.Empty(t, first(uma.Post(c+"/packages/elm/unsent", `{"papers":[1]}`)).Sent)
	assert.Empty(t, first(uma.Post(c+"/papers/1/withdraw", `{"reason":"Another life's"}`)).OwedTo)
	uma.Post(c+"/packages/elm/sent", `{"papers":[1]}`).Refused(http.StatusUnprocessableEntity, "invalid", "withdrawn")
	assert.Len(t, apiclient.As[api.Paper](add("aps.pdf", threeChunks)).OwedTo, 3, "it is put back")

	uma.Get(c+"/agent-letter").Refused(http.StatusConflict, "refused", "no decision")
	offered.Decided()
	assert.True(t, apiclient.As[api.AgentLetter](uma.Get(c+"/agent-letter")).Stands)
}

func TestAPackageHoldsNoLetterAndNoRivalsName(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	application := testdesk.Application("Sam Alder", 2_000_000)
	application.Terms.Impairment = "Diabetes, rated by Cedar Sample Re and ALDER"
	c := s.Open(application)
	uma := s.as(s.Uma)
	added := uma.postPapers(c.Ref, "scan.html", "<p>A scan", "labsForCedar.pdf", "Labs", "offer.pdf", "Alder's offer")
	require.Equal(t, http.StatusSeeOther, added.StatusCode)
	answer := c.Answer("alder", "T4")
	answer.LetterName = "letter.pdf"
	answer.LetterData = []byte("Alder's offer")
	require.NoError(t, c.RecordReply(t.Context(), c.Uma, c.At(), answer))

	path := "/cases/" + string(c.Ref)
	files := unzipped(t, uma.get(path+"/packages/elm/package.zip").text)
	sheet := files[desk.SheetEntryName]
	assert.Equal(t, map[string]string{desk.SheetEntryName: sheet, "001 scan.html": "<p>A scan", "002 Paper.pdf": "Labs"}, files)
	assert.Contains(t, sheet, "To: Elm Sample Re")
	assert.Contains(t, sheet, "Sam Alder")
	assert.Contains(t, sheet, "Impairment: Diabetes, rated by [name withheld] and [name withheld]\n")
	assert.Contains(t, uma.get(path+"/packages/elm").words(), "Paper 3 is left out, since it is the same file as a reinsurer's letter")
	assert.Contains(t, unzipped(t, uma.get(path+"/packages/cedar/package.zip").text), "002 labsForCedar.pdf")

	mixed := uma.postPapers(c.Ref, "again.pdf", "Alder's offer", "ecg.pdf", "A trace")
	assert.Equal(t, http.StatusUnprocessableEntity, mixed.StatusCode)
	assert.Contains(t, mixed.words(), "“again.pdf” was not added. The file is the same file as a reinsurer's letter")
	assert.Contains(t, mixed.words(), "Added 1 paper.")
	assert.Contains(t, uma.postPapers(c.Ref).words(), "hoose at least one file")

	scan := uma.get(path + "/papers/1")
	assert.Equal(t, "application/octet-stream", scan.Header.Get("Content-Type"))
	assert.Equal(t, "attachment; filename=scan.html", scan.Header.Get("Content-Disposition"))
	history := uma.get(path + "/history").words()
	assert.Contains(t, history, "Downloaded paper 1")
	assert.Contains(t, history, "Downloaded the package for Elm Sample Re, with papers 1 and 2")
}

func TestAFileSavedOutOfARivalsMessageIsInNoPackage(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	c := s.Open(testdesk.Application("Sam Sample", 2_000_000))
	putOnFile(t, c, "early.pdf", "%PDF-1.4 First")
	putOnFile(t, c, "labs.pdf", "%PDF-1.4 Labs")
	require.NoError(t, c.MarkPapersSent(t.Context(), c.Uma, c.Ref, "elm", []int{1}, 0))
	const part = "--b\r\nContent-Type: application/pdf; name=offer.pdf\r\n\r\n%PDF-1.4 "
	answer := c.Answer("alder", "T4")
	answer.LetterName = "reply.eml"
	answer.LetterData = []byte("Content-Type: multipart/mixed; boundary=b\r\n\r\n" + part + "First\r\n" + part + "Second\r\n--b--\r\n")
	require.NoError(t, c.RecordReply(t.Context(), c.Uma, c.At(), answer))

	uma := s.as(s.Uma)
	assert.Contains(t, uma.postPapers(c.Ref, "late.pdf", "%PDF-1.4 Second").words(), "The file came attached to a reinsurer's message")
	path := "/cases/" + string(c.Ref) + "/packages/elm"
	files := unzipped(t, uma.get(path+"/package.zip").text)
	assert.ElementsMatch(t, []string{desk.SheetEntryName, "002 labs.pdf"}, slices.Collect(maps.Keys(files)))
	assert.Contains(t, uma.get(path).words(), "Paper 1 is left out, since it came attached to a reinsurer's message. It had already gone")
}

func TestLaterEvidenceIsFlaggedUntilEachLiveReinsurerHasIt(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	ctx := t.Context()
	draft := testdesk.Application("Sam Sample", 2_000_000)
	draft.SendTo = nil
	c := s.Open(draft)
	putOnFile(t, c, "application.pdf", "First")
	path := "/cases/" + string(c.Ref)
	s.program(s.Uma).Post(path+"/shop", `{"reinsurers":["alder","cedar","elm"]}`).Case()
	queued := func() bool { return must(s.FindCases(ctx, s.Uma, desk.Filter{Tray: desk.ToSupply}))[0].Total > 0 }
	assert.False(t, queued(), "it was there before shopping")

	putOnFile(t, c.Reply("alder", "decline").Reply("cedar", "T2").Reply("elm", "T4"), "ecg.pdf", "Later")
	uma := s.as(s.Uma)
	const flag = " Sample Re has not been sent paper 2,"
	assert.True(t, queued())
	assert.NotContains(t, uma.get(path).words(), "Alder"+flag)
	assert.Contains(t, uma.get(path).words(), "Cedar"+flag)
	assert.Contains(t, uma.get(path+"/decide").words(), "Elm"+flag)
	c.Decided()
	assert.Contains(t, uma.get(path+"/accept").words(), "Elm"+flag)
	require.NoError(t, c.TryAccept())
	assert.Contains(t, uma.get(path+"/in-force").words(), "Elm"+flag)
	assert.NotContains(t, uma.get(path).words(), "Cedar"+flag, "it has been closed out")
	require.NoError(t, c.MarkPapersSent(ctx, c.Uma, c.Ref, "elm", []int{2}, 0))
	assert.False(t, queued())
	assert.NotContains(t, uma.get(path+"/in-force").words(), flag)
}

type endlessFile struct{}

func (endlessFile) Read(into []byte) (int, error) { return len(into), nil }

func TestAnUploadHoldsNoLockAndLeavesNothingWhenItFails(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	c := d.Offered("Sam Sample")
	slow, feed := io.Pipe()
	ended := make(chan error)
	go func() {
		_, err := d.AddPaper(ctx, d.Uma, c.Ref, "slow.pdf", slow)
		ended <- err
	}()
	must(io.WriteString(feed, threeChunks))
	putOnFile(t, c.Decided(), "quick.pdf", threeChunks)
	must(d.VerifyTrail(ctx, d.Audrey))
	require.NoError(t, feed.Close())
	require.NoError(t, <-ended)

	cutOff := io.MultiReader(strings.NewReader(threeChunks+"more"), iotest.ErrReader(io.ErrUnexpectedEOF))
	_, err := d.AddPaper(ctx, d.Uma, c.Ref, "cut.pdf", cutOff)
	assert.ErrorContains(t, err, "did not arrive whole")
	_, err = d.AddPaper(ctx, d.Uma, c.Ref, "huge.pdf", endlessFile{})
	assert.ErrorContains(t, err, "larger than 100 MiB")
	assert.Len(t, c.View().Papers, 1)
	assert.EqualValues(t, 3, testdb.Count(t, d.URL, "paper_chunks"))
	assert.Zero(t, testdb.Count(t, d.URL, "paper_uploads"))
}

func TestPapersAreBackedUpVerifiedAndErasedWithEitherLife(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	ctx := t.Context()
	c := s.Open(couple())
	putOnFile(t, c, "Kim's statement.pdf", threeChunks)
	require.NoError(t, c.MarkPapersSent(ctx, c.Uma, c.Ref, c.View().Submissions[0].Reinsurer, []int{1}, 0))
	require.NoError(t, c.WithdrawPaper(ctx, c.Uma, c.Ref, 1, "Kim asked"))
	var file bytes.Buffer
	must(s.Backup(ctx, app.Operator("test"), &file, false))

	url := testdb.URL(t)
	restored := must(app.Open(ctx, url, s.Now))
	defer restored.Close()
	whole := must(backup.Check(bytes.NewReader(file.Bytes()), int64(file.Len())))
	require.Nil(t, must(restored.Restore(ctx, app.Operator("test"), whole, app.Restoring{})))
	var paper strings.Builder
	require.NoError(t, must(restored.DownloadPaper(ctx, s.Uma, c.Ref, 1)).Write(&paper))
	assert.True(t, paper.String() == threeChunks)
	for _, edit := range []string{
		`UPDATE paper_chunks SET data = set_byte(data, 0, 0) WHERE number = 2`,
		`DELETE FROM paper_chunks WHERE number = 2`,
	} {
		testdb.Exec(t, url, edit)
		_, err := restored.VerifyTrail(ctx, s.Audrey)
		assert.ErrorContains(t, err, "the row of paper_chunks", edit)
		assert.ErrorAs(t, must(restored.DownloadPaper(ctx, s.Uma, c.Ref, 1)).Write(io.Discard), new(*trail.Damage), edit)
	}

	s.program(s.Uma).Post("/cases/"+string(c.Ref)+"/close", `{"outcome":"withdrawn"}`).Case()
	require.NoError(t, s.EraseLife(ctx, s.Maria, c.View().SecondLife.ID))
	assert.Zero(t, testdb.Count(t, s.URL, "paper_chunks"))
	assert.Zero(t, testdb.Count(t, s.URL, "papers WHERE name || hash || withdrawn_reason <> ''"))
	uma := s.as(s.Uma)
	path := "/cases/" + string(c.Ref)
	assert.NotContains(t, uma.get(path+"/papers").text+uma.get(path+"/history").text, "Kim")
	assert.Equal(t, http.StatusNotFound, uma.get(path+"/papers/1").StatusCode)
	assert.Equal(t, http.StatusConflict, uma.postPapers(c.Ref, "late.pdf", "Late").StatusCode)
	must(s.VerifyTrail(ctx, s.Audrey))
}

func TestADamagedPaperNeverArrivesWhole(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	c := s.Offered("Sam Sample")
	putOnFile(t, c, "aps.pdf", threeChunks)
	testdb.Exec(t, s.URL, `DELETE FROM paper_chunks WHERE number = 3`)
	token := s.Token(s.Uma)
	for _, path := range []string{"/papers/1", "/packages/elm/package.zip"} {
		request := must(http.NewRequestWithContext(t.Context(), http.MethodGet, s.url+api.Prefix+"/cases/"+string(c.Ref)+path, nil))
		request.Header.Set("Authorization", "Bearer "+string(token))
		response, err := http.DefaultClient.Do(request)
		require.NoError(t, err)
		_, err = io.Copy(io.Discard, response.Body)
		response.Body.Close()
		assert.ErrorIs(t, err, io.ErrUnexpectedEOF, path)
	}
}

func couple() app.NewCase {
	application := testdesk.Application("Sam Sample", 3_000_000)
	application.SecondLife = new(testdesk.Application("Kim Sample", 0).Life)
	application.Product = "survivorship"
	application.SecondClass = "nonsmoker"
	application.OwnRating = &pricing.Rating{Percent: 200, Second: &pricing.Rating{Percent: 150}}
	return application
}

func TestTheAgentIsToldTheTermsAndNoReinsurer(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	uma := s.program(s.Uma)
	c := s.Offered("Sam Sample")
	path := "/cases/" + string(c.Ref)
	uma.Post(path+"/offers/elm", `{"kind":"offer","rating":"T4","exclusions":["Aviation, on Elm's wording"]}`).Case()
	view := c.Decided().View()
	letter := view.AgentLetter()
	assert.True(t, letter.Stands && letter.Masked)
	assert.NotContains(t, letter.Text, "Elm")
	require.Equal(t, "Table 2", view.Decision().IssueRating.String(), "the letter gives this, and not the offer")
	for _, words := range []string{
		"Class: Nonsmoker\nRating: Table 2\n", "Face amount: $2,000,000", "Conditions: our final confirmation",
		"Restrictions: Aviation, on [name withheld]'s wording", "placed by ", "dollar: " + money.Whole(view.Placement().FirstYearPremium),
	} {
		assert.Contains(t, letter.Text, words)
	}

	require.NoError(t, c.TryAccept())
	view = c.View()
	assert.Contains(t, view.AgentLetter().Text, "Conditions: none")
	assert.Contains(t, view.AgentLetter().Text, "placed by "+view.Decision().PlaceBy.String())
	s.Reach(view.Decision().PlaceBy.Time().Add(36 * time.Hour))
	assert.Contains(t, c.View().AgentLetter().Text, "have expired, and no longer stand")
	s.program(s.Uma).Post(path+"/close", `{"outcome":"not_taken"}`).Case()
	letter = c.View().AgentLetter()
	assert.False(t, letter.Stands)
	assert.Contains(t, letter.Text, "no longer stands")
	assert.NotContains(t, letter.Text, "Table")

	two := s.Open(couple())
	two.Reply(two.View().Submissions[0].Reinsurer, "T4 / T2").Decided()
	text := two.View().AgentLetter().Text
	assert.Regexp(t, `Sam.*\nClass: Nonsmoker\nRating: Table 4\n\nSecond .* Kim.*\nClass: Nonsmoker\nRating: Table 2\n`, text)
	assert.Contains(t, text, "payable on the second death")
}

func TestPapersGoOnFileAndOutInABrowser(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	c := s.Offered("Sam Sample").Decided()
	var paths []string
	for i, name := range []string{"Attending physician's statement, 2019 to 2025.pdf", "labs for alder.pdf"} {
		paths = append(paths, filepath.Join(t.TempDir(), name))
		require.NoError(t, os.WriteFile(paths[i], fmt.Append(nil, "Paper ", i), 0o600))
	}
	b := browser.New(t, s.url).Audited()
	s.signIn(b, s.Uma)
	fitsAPhone := func() {
		b.Resize(360, 740)
		assert.Empty(t, b.Overflow(), b.Path())
		b.Resize(1280, 800)
	}
	b.Go("/cases/" + string(c.Ref) + "/papers")
	b.Attach("Papers to add", paths...)
	b.Press("Add the papers")
	b.Sees("Added 2 papers. Nothing has been sent", "Elm Sample Re has not been sent papers 1 and 2")
	b.Press("Papers for Elm Sample Re")
	b.Sees("002 Paper.pdf", "Downloading sends nothing")
	fitsAPhone()
	b.Press("Record as sent")
	b.Sees("Recorded that the papers went to Elm Sample Re", "Elm Sample Re on 2 Mar 2026")
	fitsAPhone()
	b.Go("/cases/" + string(c.Ref) + "/papers/1/withdraw")
	b.Sees("It has already gone to Elm Sample Re")
	b.Fill("Reason", "Another life's")
	b.Press("Withdraw it")
	b.Sees("Withdrawn on 2 Mar 2026: Another life's")
	b.Press("Papers for Elm Sample Re")
	b.Press("It did not go then")
	b.Sees("no longer recorded as sent", "Paper 1 is left out")
	b.Go("/cases/" + string(c.Ref))
	b.Press("Letter to the agent")
	b.Sees("Rating: Table 2")
	fitsAPhone()
}
