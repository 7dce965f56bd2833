package desk

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
)

// Package is what one reinsurer may be given: its own sheet, and the papers.
type Package struct {
	To    *Submission
	Sheet string
	// SheetMasked says that a rival's name was taken out of the impairment.
	SheetMasked bool
	Papers      []PackedPaper
	// LeftOut are the papers that go to nobody.
	LeftOut []*Paper
}

// PackedPaper is a paper under its name in a package. Renamed says that its own may name a rival.
type PackedPaper struct {
	*Paper
	EntryName string
	Renamed   bool
}

// SheetEntryName is the sheet's name in a package.
const SheetEntryName = "Submission sheet.txt"

// PackageFor gathers a reinsurer's package, of all the papers or only of those that it has not been sent.
func (c *Case) PackageFor(s *Submission, reinsurers []library.Reinsurer, onlyUnsent bool) Package {
	isAddressee := func(r library.Reinsurer) bool { return r.Key == s.Reinsurer }
	rivals := namesOf(slices.DeleteFunc(slices.Clone(reinsurers), isAddressee))
	pack := Package{To: s}
	sheet := c.latestSheet(s.Reinsurer)
	// The impairment is the only free text. The insured may well share a name with a reinsurer.
	lead, impairment, found := strings.Cut(sheet, "\nImpairment: ")
	pack.Sheet = sheet
	if found {
		pack.Sheet = lead + "\nImpairment: " + rivals.mask(impairment)
	}
	pack.SheetMasked = pack.Sheet != sheet
	for _, p := range c.Papers {
		switch {
		case c.WhyHeldBack(p) != "":
			pack.LeftOut = append(pack.LeftOut, p)
		case !onlyUnsent || p.SentOn(s.Reinsurer) == 0:
			pack.Papers = append(pack.Papers, packed(p, rivals))
		}
	}
	return pack
}

func (c *Case) latestSheet(reinsurer library.Key) string {
	for _, kind := range []NoticeKind{RevisedSheet, SubmissionSheet} {
		if n := c.LastNotice(reinsurer, kind); n != nil {
			return n.Text
		}
	}
	return ""
}

// unfitForEntry is what would make a folder, or what Windows cannot have in a file's name.
var unfitForEntry = regexp.MustCompile(`[/\\:*?"<>|\p{C}]`)

func packed(p *Paper, rivals reinsurerNames) PackedPaper {
	name := unfitForEntry.ReplaceAllString(p.Name, "_")
	renamed := rivals.mayBeIn(p.Name)
	if renamed {
		name = "Paper" + path.Ext(name)
	}
	if renamed && rivals.mayBeIn(name) {
		name = "Paper"
	}
	return PackedPaper{Paper: p, EntryName: fmt.Sprintf("%03d %s", p.Number, name), Renamed: renamed}
}

// PackedPapers lists the package's papers.
func (p Package) PackedPapers() []*Paper {
	papers := make([]*Paper, len(p.Papers))
	for i, entry := range p.Papers {
		papers[i] = entry.Paper
	}
	return papers
}
