package demo

import (
	"github.com/facdesk/facdesk/internal/inforce/extract"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/samplefile"
)

// bookExtract books the sample that a visitor can download, as it was some weeks ago, and so leaves its mapping ready.
func (s *seeder) bookExtract() {
	s.check(s.app.ChangeExtractMapping(s.ctx, s.analyst, func(m *extract.Mapping) { *m = samplefile.Mapping() }))
	if s.err == nil {
		s.check(s.bookSampleExtract())
	}
}

func (s *seeder) bookSampleExtract() error {
	data, err := s.app.SampleExtract(s.ctx, s.analyst)
	if err != nil {
		return err
	}
	e, err := s.readExtract(data)
	if err != nil {
		return err
	}
	preview, err := s.app.PreviewExtract(s.ctx, s.analyst, e)
	if err != nil {
		return err
	}
	_, err = s.app.BookExtract(s.ctx, s.analyst, e, extract.Decision{Token: preview.Token(), Accept: preview.Questions()})
	return err
}

func (s *seeder) readExtract(data []byte) (*extract.Extract, error) {
	act, err := s.app.CurrentAct(s.ctx)
	if err != nil {
		return nil, err
	}
	headings := samplefile.Mapping().Headings
	file, err := casefile.OpenExtract(s.ctx, data, headings)
	if err != nil {
		return nil, err
	}
	read, err := file.Read(s.ctx, headings, act, "")
	if err != nil {
		return nil, err
	}
	return &extract.Extract{AsOf: s.today(), Rows: read.Rows}, nil
}
