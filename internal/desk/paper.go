package desk

import (
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/field"
)

const (
	// MaxPaperBytes bounds one paper.
	MaxPaperBytes = 100 << 20
	// MaxPapers bounds those of one case, withdrawn or not.
	MaxPapers = 200

	maxPaperName = 200
)

// Paper is a file of evidence on a case.
type Paper struct {
	Number int
	PaperFile
	AddedBy         access.Person
	AddedAt         time.Time
	WithdrawnAt     *time.Time
	WithdrawnReason string
	Sendings        []Sending
	// AmongLetters says that the same file was among the case's letters when the case was loaded.
	AmongLetters bool
}

// PaperFile is a file that has come in whole.
type PaperFile struct {
	Name  string
	Bytes int64
	Hash  string
	// File is what its chunks are stored under.
	File string
	// WithinLetter says that the same file is attached to a message that is one of the case's letters.
	WithinLetter bool
}

// Erased says that the paper's name and content have gone with a life.
func (p *Paper) Erased() bool { return p.Hash == "" }

// Paper finds one by its number, or gives nil.
func (c *Case) Paper(number int) *Paper {
	return c.findPaper(func(p *Paper) bool { return p.Number == number })
}

// PaperWithHash finds the one that is a given file, or gives nil.
func (c *Case) PaperWithHash(hash string) *Paper {
	return c.findPaper(func(p *Paper) bool { return p.Hash == hash })
}

func (c *Case) findPaper(matches func(*Paper) bool) *Paper {
	if i := slices.IndexFunc(c.Papers, matches); i >= 0 {
		return c.Papers[i]
	}
	return nil
}

func (c *Case) hasLetter(hash string) bool {
	isIt := func(r Reply) bool { return r.Letter != nil && r.Letter.Hash == hash }
	return slices.ContainsFunc(c.Submissions, func(s *Submission) bool { return slices.ContainsFunc(s.OnRecord(), isIt) })
}

// WhyHeldBack says why a paper goes to no reinsurer, or is empty.
func (c *Case) WhyHeldBack(p *Paper) string {
	switch {
	case p.Erased():
		return "it has been erased"
	case p.WithdrawnAt != nil:
		return "it has been withdrawn"
	case p.AmongLetters || c.hasLetter(p.Hash):
		return "it is the same file as a reinsurer's letter"
	case p.WithinLetter:
		return "it came attached to a reinsurer's message"
	}
	return ""
}

// HoldBackAttached keeps a paper out of the packages, if it is the file that has been found attached to a letter.
func (c *Case) HoldBackAttached(hash string) {
	if p := c.PaperWithHash(hash); p != nil && !p.WithinLetter {
		p.WithinLetter = true
		c.log("paper.held_back", "Held back paper %d, since %s", p.Number, c.WhyHeldBack(p))
	}
}

// CheckTakesPapers refuses a case that has been erased.
func (c *Case) CheckTakesPapers() error {
	if c.Erased() {
		return refuse("The life has been erased, so the case takes no papers.")
	}
	return nil
}

// CheckPaperName refuses what can be refused before the file has come in.
func (c *Case) CheckPaperName(name string) error {
	if err := c.CheckTakesPapers(); err != nil {
		return err
	}
	var ps field.Problems
	ps.RequiredText("name", name, maxPaperName)
	return ps.Err()
}

// AddPaper puts a file on the case. One that is there already stays as it is, and one that was withdrawn is put back.
func (c *Case) AddPaper(act Act, file PaperFile) (*Paper, error) {
	if err := c.CheckPaperName(file.Name); err != nil {
		return nil, err
	}
	p := c.PaperWithHash(file.Hash)
	switch {
	case file.Bytes == 0:
		return nil, field.Refuse("file", "is empty")
	case c.hasLetter(file.Hash):
		return nil, field.Refuse("file", "is the same file as a reinsurer's letter on this case, which must not go to other reinsurers")
	case file.WithinLetter:
		return nil, field.Refuse("file", "came attached to a reinsurer's message on this case, and must not go to other reinsurers")
	case p != nil && p.WithdrawnAt == nil:
		return p, nil
	case p != nil:
		p.Name = file.Name
		p.WithdrawnAt = nil
		p.WithdrawnReason = ""
		c.log("paper.put_back", "Put back paper %d", p.Number).Private = private("Name", p.Name)
	case len(c.Papers) >= MaxPapers:
		return nil, field.Refuse("file", "is one too many: a case holds at most %d papers", MaxPapers)
	default:
		p = &Paper{Number: len(c.Papers) + 1, PaperFile: file}
		c.Papers = append(c.Papers, p)
		c.log("paper.added", "Added paper %d", p.Number).Private = private("Name", p.Name)
	}
	p.AddedBy = act.By
	p.AddedAt = act.At
	return p, nil
}

// WithdrawPaper takes a paper that was added by mistake out of the packages. It stays on record.
func (c *Case) WithdrawPaper(act Act, number int, reason string) error {
	p := c.Paper(number)
	if p == nil || p.Erased() {
		return refuse("The case has no paper %d.", number)
	}
	var ps field.Problems
	ps.RequiredText("reason", reason, MaxText)
	if len(ps) > 0 || p.WithdrawnAt != nil {
		return ps.Err()
	}
	p.WithdrawnAt = &act.At
	p.WithdrawnReason = reason
	c.log("paper.withdrawn", "Withdrew paper %d", number).Private = private("Reason", reason)
	return nil
}
