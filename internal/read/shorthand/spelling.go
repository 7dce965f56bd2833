package shorthand

import (
	"slices"
	"strings"
)

type spelling struct {
	usual  string
	others []string
}

func spelled(usual, others string) spelling { return spelling{usual, strings.Fields(others)} }

var spellings = []spelling{
	spelled("table", "tbl tab tb"),
	spelled("tables", "tbls"),
	spelled("standard", "std stnd stand'd"),
	spelled("preferred", "pref pfd prf"),
	spelled("ns", "nt n/s n/t nonsmoker nonsmokers nonsmoking nontobacco nonnicotine nonsmk nontob nsm"),
	spelled("sm", "smk smkr tob"),
	spelled("smoker", "smokers smoker's"),
	spelled("years", "year yr yrs y year's"),
	spelled("months", "month mo mos mth mths mnths month's"),
	spelled("weeks", "week wk wks"),
	spelled("days", "day"),
	spelled("million", "mn millions"),
	spelled("max", "maximum"),
	spelled("temp", "temporary"),
	spelled("perm", "permanent permanently"),
	spelled("fe", "f/e"),
	spelled("debits", "debit pts points"),
	spelled("rates", "rate"),
	spelled("postpone", "pp postponed postponement postponing defer deferred deferral deferment"),
	spelled("decline", "declined declines declining declination declinature decl dcl"),
	spelled("reconsider", "recon reconsideration reconsidered reconsidering"),
	spelled("tentative", "tent tentatively"),
	spelled("subject", "subj sbj"),
	spelled("subject to", "s/t"),
	spelled("due to", "d/t"),
	spelled("with", "w/"),
	spelled("without", "w/o"),
	spelled("history of", "h/o"),
	spelled("history", "hx"),
	spelled("follow up", "f/u followup"),
	spelled("cannot", "can't cant"),
	spelled("will not", "won't"),
	spelled("do not", "don't"),
	spelled("does not", "doesn't"),
	spelled("is not", "isn't"),
	spelled("would not", "wouldn't"),
	spelled("could not", "couldn't"),
	spelled("we will", "we'll"),
	spelled("we would", "we'd"),
	spelled("we are", "we're"),
	spelled("we have", "we've"),
	spelled("i will", "i'll"),
	spelled("i would", "i'd"),
	spelled("i am", "i'm"),
	spelled("it is", "it's"),
	spelled("until", "till til"),
	spelled("through", "thru"),
	spelled("please", "pls plz kindly"),
	spelled("required", "req'd reqd"),
	spelled("requirements", "requirement reqs reqts"),
	spelled("received", "rec'd recd rcvd"),
	spelled("exclusion", "exclusions"),
	spelled("favorable", "favourable"),
	spelled("ok", "okay"),
	spelled("adb", "ad&d"),
	spelled("and", "&"),
	spelled("at", "@"),
	spelled("(", "["),
	spelled(")", "]"),
	spelled(";", "| •"),
	spelled("$", "usd"),
}

func usualSpelling(text string) string {
	for _, s := range spellings {
		if slices.Contains(s.others, text) {
			return s.usual
		}
	}
	return text
}
