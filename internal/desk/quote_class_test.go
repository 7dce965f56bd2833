package desk

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/shorthand"
)

// newShoppedIn has a life that applied in one class, and an own rating of Table 4 in another or the same.
func newShoppedIn(t *testing.T, applied, own library.Class) *fixture {
	f := newShopped(t)
	f.Class = applied
	f.OwnRating = &pricing.Rating{Percent: 200, Class: own}
	return f
}

// newShoppedCouple has the woman first, who applied as preferred.
func newShoppedCouple(t *testing.T) *fixture {
	f := newShoppedIn(t, "preferred", "")
	f.Product = "survivorship"
	f.Life.Sex = library.Female
	f.SecondLife = &Life{ID: 2, Name: "Sam Sample", Birth: civil.On(1960, 1, 10), Sex: library.Male}
	f.SecondClass = "nonsmoker"
	f.OwnRating.Second = &pricing.Rating{Percent: 200}
	return f
}

// offered is the rating that Elm's latest reply is priced at.
func (f *fixture) offered() string {
	return f.inClasses(f.lib, f.Submission("elm").Latest().Quote).RatingAndClass().String()
}

func (f *fixture) tryQuote(q Quote) error {
	return f.RecordReply(f.act(), f.Revision, f.lib, Incoming{Reinsurer: "elm", Reply: Reply{Quote: q}})
}

func (f *fixture) moveOwnClass(class library.Class) *fixture {
	before := f.Terms
	f.OwnRating = &pricing.Rating{Percent: 200, Class: class}
	f.TermsRevision = f.Revision
	f.CheckOfferedClasses(f.act(), f.lib, before)
	return f
}

func TestAnOffersClassIsSettledAndShown(t *testing.T) {
	for _, test := range []struct {
		applied, own         library.Class
		words, priced, shown string
	}{
		{"nonsmoker", "", "T4", "Table 4 nonsmoker", "Table 4 (200%)"},
		{"nonsmoker", "", "T2 smoker", "Table 2 smoker", "Table 2 (150%), as smoker"},
		{"nonsmoker", "", "Pref NT", "Preferred", "Standard (100%), as preferred"},
		{"nonsmoker", "", "Preferred", "Preferred", "Standard (100%), as preferred"},
		{"nonsmoker", "", "Elite non-tobacco", "Preferred plus", "Standard (100%), as preferred plus"},
		{"nonsmoker", "", "Super Preferred", "Preferred plus", "Standard (100%), as preferred plus"},
		{"nonsmoker", "smoker", "T2", "Table 2 smoker", "Table 2 (150%), as smoker"},
		{"nonsmoker", "smoker", "T2 NT", "Table 2 nonsmoker", "Table 2 (150%), as nonsmoker"},
		{"preferred", "", "Std NT", "Standard nonsmoker", "Standard (100%), as nonsmoker"},
		{"preferred", "", "Std", "Standard nonsmoker", "Standard (100%), as nonsmoker"},
		{"preferred", "", "T4", "Table 4 nonsmoker", "Table 4 (200%), as nonsmoker"},
		{"preferred", "", "Pref + $5/M x 3, NT", "Preferred + $5.00 per 1,000 for 3 years", ""},
		{"smoker", "", "Std NT", "Standard nonsmoker", "Standard (100%), as nonsmoker"},
		{"smoker", "", "Pref tobacco", "Preferred smoker", "Standard (100%), as preferred smoker"},
	} {
		f := newShoppedIn(t, test.applied, test.own).reply("elm", test.words)
		assert.Equal(t, test.priced, f.offered(), test)
		assert.Contains(t, f.Submission("elm").Latest().String(), test.shown, test)
	}
}

func TestAClassInDoubtIsAsked(t *testing.T) {
	f := newShoppedIn(t, "smoker", "")
	for words, doubt := range map[string]string{
		"Preferred NT T4":  "Is it preferred, or Table 4?",
		"Elite T2":         "Is it preferred plus, or Table 2?",
		"Preferred":        "for a smoker or a nonsmoker?",
		"Standard Plus NT": "Which class is standard plus nonsmoker?",
		"M T4 / F Std":     "there is one life",
	} {
		_, _, err := f.ReadReply(f.act(), f.lib, "elm", words, f.today())
		assert.ErrorContains(t, err, doubt, words)
	}
}

func TestFieldsAreSettledAsWordsAre(t *testing.T) {
	f := newShoppedIn(t, "preferred", "smoker")
	table4 := pricing.Rating{Percent: 200}
	assert.Equal(t, "Table 4 smoker", f.must(f.tryQuote(Quote{Kind: Offer, Rating: table4})).offered())

	f.must(f.tryQuote(Quote{Kind: Offer, Rating: pricing.Rating{Percent: 100, Class: "preferred_plus"}}))
	assert.Equal(t, Quote{Kind: Offer, Rating: pricing.Rating{Percent: 100}, Class: "preferred_plus"}, f.Submission("elm").Latest().Quote)

	assertRefused(t, f.tryQuote(Quote{Kind: Offer, Rating: table4, Class: "gold"}), "class", "neither the product nor the treaty")
	assertRefused(t, f.tryQuote(Quote{Kind: Offer, Rating: table4, Class: "preferred"}), "class", "takes no tables")
	inTwo := Quote{Kind: Offer, Rating: pricing.Rating{Percent: 200, Class: "smoker"}, Class: "nonsmoker"}
	assertRefused(t, f.tryQuote(inTwo), "class", "one or the other")
	assertRefused(t, f.tryQuote(Quote{Kind: Offer, Rating: table4.WithLife(1, table4)}), "rating", "the case has one")

	couple := newShoppedCouple(t)
	assertRefused(t, couple.tryQuote(Quote{Kind: Offer, Rating: table4}), "rating", "the case has two")
	unknown := table4.WithLife(1, pricing.Rating{Percent: 100, Class: "gold"})
	assertRefused(t, couple.tryQuote(Quote{Kind: Offer, Rating: unknown}), "second_class", "neither")
}

func TestARevisionStaysInItsChainAndAnExtensionInItsClass(t *testing.T) {
	f := newShoppedIn(t, "smoker", "")
	assert.Equal(t, "Preferred", f.reply("elm", "Pref NT").reply("elm", "extended to 1 Dec 2026").offered())
	assert.Equal(t, "Table 2 nonsmoker", f.reply("elm", "T2").offered())
	assert.Equal(t, "Table 2 smoker", f.reply("elm", "T2 smoker").offered())
}

func TestTwoLivesAreMatchedAndRevised(t *testing.T) {
	f := newShoppedCouple(t)
	const words = "M T4 smoker + $5/M x 3 / F Pref NT, up to $5M"
	_, shown, err := f.ReadReply(f.act(), f.lib, "elm", words, f.today())
	require.NoError(t, err)
	assert.Equal(t, "Preferred (100%) on the first life (female), "+
		"Table 4 smoker (200%) and $5.00 per 1,000 for 3 years on the second (male), up to $5,000,000", shown)

	first := f.reply("elm", words).Submission("elm").Latest().Quote
	assert.True(t, first.SameAs(f.reply("elm", "extended to 1 Dec 2026").Submission("elm").Latest().Quote))
	f.reply("elm", "Std / T2")
	assert.Equal(t, "Standard nonsmoker (100%) / Table 2 smoker (150%), up to $5,000,000", f.Submission("elm").Latest().String())
	assert.Equal(t, "Uninsurable / Table 2 smoker", f.reply("elm", "F decline, M T2").reply("elm", "extended to 2 Dec 2026").offered())
}

func TestAChosenClassJoinsWordsThatNameNone(t *testing.T) {
	f := newShoppedIn(t, "preferred", "")
	in := f.editedReply("elm", "T2")
	in.Class = "smoker"
	merged := f.merge(in, FromEditedFields)
	assert.False(t, merged.FieldsDiffer)
	assert.Equal(t, "Table 2 (150%), as smoker", merged.Shown)
	assert.Equal(t, merged.Shown, merged.Reply.String())
	in.Words = "T2 NT"
	assert.True(t, f.merge(in, FromEditedFields).FieldsDiffer)
}

func TestAnOfferThatNamedNoClassIsDoubtedWhenTheOwnRatingChangesChain(t *testing.T) {
	f := newShopped(t).reply("alder", "T4 NT").reply("alder", "T3").reply("cedar", "T2 smoker").reply("elm", "T4")
	assert.Empty(t, f.moveOwnClass("nonsmoker").DoubtedReplies())
	assert.Equal(t, []*Submission{f.Submission("elm")}, f.moveOwnClass("smoker").DoubtedReplies())
	assert.Equal(t, "Table 4 nonsmoker", f.offered())
	assert.Empty(t, f.moveOwnClass("").DoubtedReplies(), "the rating has moved back")

	f.moveOwnClass("smoker").must(f.SettleReading(f.act(), f.Revision, f.lib, "elm", true))
	assert.Equal(t, "Table 4 smoker", f.offered())
	assert.Empty(t, f.DoubtedReplies())
	assert.Len(t, f.moveOwnClass("").DoubtedReplies(), 1)
}

func TestAnOfferThatNamedTheClassAppliedForIsDoubtedWhenThatChanges(t *testing.T) {
	f := newShopped(t).reply("alder", "T4 NT").reply("cedar", "T2 smoker").reply("elm", "T4")
	before := f.Terms
	f.Class = "smoker"
	f.CheckOfferedClasses(f.act(), f.lib, before)
	assert.Equal(t, []*Submission{f.Submission("alder")}, f.DoubtedReplies())
}

func TestAnOfferInFieldsIsDoubtedTooAndMayBeKept(t *testing.T) {
	f := newShopped(t)
	f.must(f.tryQuote(Quote{Kind: Offer, Rating: pricing.Rating{Percent: 200}})).moveOwnClass("smoker")
	s := f.Submission("elm")
	require.True(t, f.InDoubt(s))
	now, err := f.Reread(f.act(), f.lib, s)
	require.NoError(t, err)
	assert.Equal(t, "Table 4 (200%), as smoker", now.String())

	kept := f.must(f.SettleReading(f.act(), f.Revision, f.lib, "elm", false)).Submission("elm").Latest().Quote
	assert.Equal(t, "Table 4 nonsmoker", f.must(f.tryQuote(f.QuoteToEdit(f.lib, s))).offered())
	assert.True(t, kept.SameAs(f.reply("elm", "extended to 1 Dec 2026").Submission("elm").Latest().Quote))
}

func TestTheFirstReleasesCorrectRepliesAreNotDoubted(t *testing.T) {
	for _, test := range []struct {
		applied, stored library.Class
		words           string
	}{
		{"nonsmoker", "", "T4"}, {"nonsmoker", "", "T4 NT"}, {"nonsmoker", "", "T4 / Std"}, {"preferred", "", "T4 NT"},
		{"nonsmoker", "smoker", "T4 smoker"}, {"nonsmoker", "smoker", "T4"}, {"smoker", "", "T4"},
	} {
		f := newShoppedIn(t, test.applied, "")
		quote := Quote{Kind: Offer, Rating: pricing.Rating{Percent: 200}, Class: test.stored}
		f.Submission("elm").Replies = []Reply{{Quote: quote, Words: test.words, ReceivedAt: f.now, Reading: Unchecked}}
		f.CheckReadings(f.act(), f.lib)
		assert.Empty(t, f.Submission("elm").Latest().Reading, test)
	}
}

func TestAnOwnRatingNamesAClassOnlyWhereItMust(t *testing.T) {
	lib := newDraft(t).lib
	for _, test := range []struct {
		applied    library.Class
		text, want string
	}{
		{"nonsmoker", "T4", "Table 4"}, {"nonsmoker", "Std", "Standard"}, {"nonsmoker", "decline", "none"},
		{"nonsmoker", "T2 smoker", "Table 2 smoker"}, {"preferred", "Std", "Standard nonsmoker"}, {"preferred", "T4", "Table 4"},
	} {
		rating, err := ReadRating(test.text, lib, "term-20", library.Insured{Sex: library.Male, Class: test.applied})
		require.NoError(t, err, test)
		assert.Equal(t, test.want, rating.Or("none"), test)
	}
	_, err := ReadRating("T4 up to $5M", lib, "term-20")
	assert.ErrorContains(t, err, "Only a rating")
	_, err = ReadRating("T4 smoker", lib, "")
	assert.ErrorContains(t, err, "choose one first")
}

func TestARatingThatIsWrittenOrDescribedReadsBackTheSame(t *testing.T) {
	lib := newDraft(t).lib
	product := lib.Product("survivorship")
	classes := product.ClassNames()
	random := rand.New(rand.NewPCG(14, 2))
	randomLife := func() pricing.Rating {
		life := pricing.Rating{Percent: []float64{100, 100, 100, 110, 137.5, 200, 500, 625}[random.IntN(8)]}
		if random.IntN(3) > 0 {
			life.Class = product.ClassAt(classes[random.IntN(len(classes))], life.Percent)
		}
		for range random.IntN(3) {
			extra := pricing.FlatExtra{PerThousand: 2.5 * float64(1+random.IntN(12)), Years: random.IntN(4)}
			life.FlatExtras = append(life.FlatExtras, extra)
		}
		return life
	}
	for range 300 {
		risk := library.Risk{Sex: library.Male, Class: classes[random.IntN(len(classes))]}
		rating := randomLife()
		if random.IntN(2) == 0 {
			risk.Second = &library.Insured{Sex: library.Female, Class: classes[random.IntN(len(classes))]}
			rating.Second = new(randomLife())
			if life := random.IntN(8); life < 2 {
				rating = rating.WithLife(life, pricing.Rating{Uninsurable: true})
			}
		}
		want := product.InClasses(rating, risk)
		spelledOut := want.EachLife(func(_ int, life pricing.Rating) pricing.Rating {
			life.Class = productClassReader(lib, "survivorship").spelledOut(life.Class)
			return life
		})
		texts := []string{WriteRating(&rating, lib, "survivorship", risk.Lives()...)}
		if rating.Tables() <= 16 { // a higher table is shown by its number, but must be typed as a percent
			texts = append(texts, shorthand.Describe(spelledOut))
		}
		for _, text := range texts {
			again, err := ReadRating(text, lib, "survivorship", risk.Lives()...)
			require.NoError(t, err, text)
			require.Equal(t, want, product.InClasses(*again, risk), text)
		}
	}
}
