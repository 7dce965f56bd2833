package demo

import (
	"fmt"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/casefile"
)

// olderPolicy was issued before the desk, which imports its cession. Its dates count back from today, so the demo never ages.
type olderPolicy struct {
	name, sex                     string
	age, yearsAgo, daysAgo        int
	product                       library.Key
	face, kept                    int
	issueRating, reinsurer, offer string
	impairment                    library.Key
	// wife makes it a policy on two lives.
	wife string
}

// The first few have the stories in policy_stories.go, which know them by their place here, counted from 1.
var olderPolicies = []olderPolicy{
	{"Walter Oldsample", "M", 52, 4, 40, term, 2_000_000, 500_000, "T4", "elm", "T2", "diabetes", ""},
	{"Nora Oldsample", "F", 48, 6, 130, wholeLife, 1_500_000, 500_000, "T3", "alder", "T2", "build", ""},
	{"Otto Oldsample", "M", 45, 20, 160, term, 1_000_000, 250_000, "T4", "cedar", "T2", "coronary", ""},
	{"Petra Oldsample", "F", 55, 3, 310, wholeLife, 3_000_000, 750_000, "T4", "hazel", "T3", "other-heart", ""},
	{"Quentin Oldsample", "M", 41, 2, 275, term, 2_500_000, 500_000, "T6", "rowan", "T4", "digestive", ""},
	{"Rita Oldsample", "F", 50, 5, 20, term, 2_000_000, 500_000, "T2", "alder", "T2", "lung", ""},
	{"Simon Oldsample", "M", 47, 3, 220, wholeLife, 2_000_000, 500_000, "T6", "elm", "T6", "build", ""},
	{"Thea Oldsample", "F", 53, 4, 95, term, 3_000_000, 1_000_000, "T4", "hazel", "T4", "cancer", ""},
	{"Victor Oldsample", "M", 67, 6, 340, wholeLife, 2_000_000, 150_000, "T8", "cedar", "T5", "coronary", ""},
	{"Wanda Oldsample", "F", 61, 1, 30, term, 5_000_000, 500_000, "T6", "elm", "T4", "diabetes", ""},
	{"Xavier Oldsample", "M", 70, 5, 190, survivorship, 4_000_000, 150_000,
		"M T6 / F T2", "alder", "M T4 / F Std", "coronary", "Yvonne Oldsample"},
	{"Zachary Oldsample", "M", 44, 2, 250, term, 1_500_000, 500_000, "T4", "birch", "T3", "neurological", ""},
	{"Alma Oldsample", "F", 46, 3, 60, term, 2_000_000, 500_000, "T3", "birch", "T2", "build", ""},
	{"Boris Oldsample", "M", 56, 5, 110, universalLife, 3_000_000, 750_000, "T4", "cedar", "T2", "diabetes", ""},
	{"Cora Oldsample", "F", 49, 4, 205, term, 2_000_000, 500_000, "T2 + $5/M x 3", "alder", "Std + $5/M x 3", "cancer", ""},
	{"Dmitri Oldsample", "M", 58, 5, 145, wholeLife, 2_500_000, 500_000, "T6", "hazel", "T3", "other-heart", ""},
	{"Edith Oldsample", "F", 60, 3, 175, term, 4_000_000, 1_000_000, "T4", "cedar", "T2", "diabetes", ""},
	{"Fergus Oldsample", "M", 51, 2, 80, term, 3_000_000, 500_000, "T5", "elm", "T3", "coronary", ""},
	{"Greta Oldsample", "F", 43, 6, 235, wholeLife, 1_200_000, 300_000, "T4", "birch", "T2", "digestive", ""},
	{"Henrik Oldsample", "M", 54, 4, 290, term, 2_000_000, 500_000, "T4", "alder", "T3", "lung", ""},
}

func olderNumber(place int) string { return fmt.Sprintf("SAMPLE-P%03d", place) }

const olderHeadings = "Policy number,Name,Date of birth,Sex,Class,Product,Policy date,Face,Amount kept,Customer's rating,Reinsurer," +
	"Automatic or facultative,Amount ceded,Reinsurer's rating,Reference,Own rating,Impairment code," +
	"Second insured,Second date of birth,Second sex,Second class"

func (p olderPolicy) row(place int, last civil.Date) string {
	dated := last.AddMonths(-12 * p.yearsAgo).AddDays(-p.daysAgo)
	birth := dated.AddMonths(-12*p.age - 2)
	second := ",,,"
	if p.wife != "" {
		second = p.wife + "," + birth.AddMonths(30).ISO() + ",F,Nonsmoker"
	}
	return fmt.Sprintf("%s,%s,%s,%s,Nonsmoker,%s,%s,%d,%d,%s,%s,Facultative,%d,%s,%s-%d,%s,%s,%s",
		olderNumber(place), p.name, birth.ISO(), p.sex, p.product, dated.ISO(), p.face, p.kept, p.issueRating, p.reinsurer,
		p.face-p.kept, p.offer, strings.ToUpper(p.reinsurer), 7000+place, p.issueRating, p.impairment, second)
}

func (s *seeder) planOlderPolicies(last civil.Date) {
	daysAgo := func(days int, do func()) { s.at(last.AddDays(-days), 8*time.Hour, do) }
	daysAgo(366, func() { s.importOlderPolicies(last) })
	for _, story := range s.policyStories() {
		daysAgo(story.daysAgo, story.do)
	}
}

func (s *seeder) importOlderPolicies(last civil.Date) {
	rows := []string{olderHeadings}
	for i, p := range olderPolicies {
		rows = append(rows, p.row(i+1, last))
	}
	act, err := s.app.CurrentAct(s.ctx)
	s.check(err)
	file, err := casefile.ReadCessions(s.ctx, []byte(strings.Join(rows, "\n")), act, casefile.Options{})
	if !s.check(err) {
		return
	}
	outcomes, err := s.app.ImportCessions(s.ctx, s.analyst, app.CessionImport{Rows: file.Cessions, BillFrom: s.today()})
	s.imported = map[string]int64{}
	for i, outcome := range outcomes {
		s.imported[olderNumber(i+1)] = outcome.PolicyID
		if outcome.Status == casefile.Problem {
			s.check(fmt.Errorf("sample policy %d: %s", i+1, outcome.Text))
		}
	}
	s.check(err)
}
