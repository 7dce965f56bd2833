package shorthand

import "testing"

func TestAPeriodFromAnotherDayIsNotCountedFromTheReply(t *testing.T) {
	checkExamples(t, Vocabulary{}, []example{
		{"PP 1 yr from 1 Jun 2026", asks},
		{"PP 12 mos starting 1 Jun 2026", asks},
		{"PP 12 mos, from June", asks},
		{"PP 6 mos (from surgery)", asks},
		{"Decline, recon 2 yrs from 6/1/2026", asks},
		{"PP 6 mos from today", "postpone 6"},
		{"PP 6 mos starting today", "postpone 6"},
	})
}

func TestAnUnclearTimeToReconsiderIsNotDropped(t *testing.T) {
	checkExamples(t, Vocabulary{}, []example{
		{"T4, recon 2", asks},
		{"Std + $7.50/M x 5, reconsider after 2", asks},
		{"T4, reconsider at age 50", asks},
	})
}

func TestALimitOnTheLifeIsNoDecline(t *testing.T) {
	checkExamples(t, Vocabulary{}, []example{
		{"Decline - jumbo limit exceeded", "no_capacity"},
		{"Decline due to jumbo", "no_capacity"},
		{"Decline, over our capacity", "no_capacity"},
		{"Decline - exceeds our retention", "no_capacity"},
		{"Decline due to reduced exercise capacity", "decline"},
	})
}

func TestAnOfferOnPartOfTheFileIsNotTakenAsFinal(t *testing.T) {
	checkExamples(t, Vocabulary{}, []example{
		{"T4 based on the summary only", asks},
		{"T4 based on your cover letter only", asks},
		{"T4 based on the limited information provided", asks},
		{"T4 due to build, chief underwriter has yet to sign off", asks},
		{"T4 due to build, MD still to review", asks},
		{"T4 due to build, unofficial", asks},
		{"T4 due to build, sight unseen", asks},
		{"T4 based on the information provided", "200%"},
	})
}

func TestAnMThatMayBeThousandsIsAsked(t *testing.T) {
	checkExamples(t, Vocabulary{}, []example{
		{"T4 up to 500M", asks},
		{"T4, our share $250M", asks},
		{"T4 for $750M", asks},
		{"T4 up to $25M", "200% max 25000000"},
		{"T4 up to $100 million", "200% max 100000000"},
	})
}

func TestASecondOfferInBracketsIsAsked(t *testing.T) {
	checkExamples(t, Vocabulary{}, []example{
		{"Std (T2 if he still flies)", asks},
		{"T2 (Std if he stops flying)", asks},
		{"Preferred (T2 if the BP is high)", asks},
	})
}
