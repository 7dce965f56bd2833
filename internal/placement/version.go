package placement

import (
	"errors"
	"fmt"

	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/strictjson"
)

// EngineVersion is the version that makes new decisions. pricing.Correction says how to raise it.
const EngineVersion = pricing.EngineVersion

// Format is the version in which new worksheets are written. Every earlier one is still read by its own rules: a
// later format adds its defaults below, and makes each check that it changes depend on Worksheet.Format.
const Format = 1

// defaultRules has, for each format, the rules of a worksheet that gives only goals and issue ratings.
var defaultRules = [Format + 1]Rules{
	1: {
		Method:          Compromise,
		Commission:      ReduceCommission,
		MaxRetention:    1,
		RetentionChoice: MostProfit,
		RetentionUnit:   1000,
		MaxReinsurers:   1,
	},
}

// WorksheetDefaults is the rules of a worksheet in the present format that gives only goals and issue ratings.
func WorksheetDefaults() Rules { return defaultRules[Format] }

// NewerError says that a decision was made by a later Facdesk, whose rules this one cannot know.
type NewerError struct {
	Of           string // "engine" or "worksheet format"
	Found, Known int
}

func (e *NewerError) Error() string {
	return fmt.Sprintf("it was made by a newer version of Facdesk, with %s %d, and this version knows up to %d", e.Of, e.Found, e.Known)
}

// CheckEngine gives a *NewerError for a version later than this one.
func CheckEngine(version int) error {
	if version > EngineVersion {
		return &NewerError{Of: "engine", Found: version, Known: EngineVersion}
	}
	return nil
}

// ReadRecorded reads the worksheet behind a recorded result, by the rules of its own format. Everything computed from
// it, or from a copy, runs on the engine version that gave the result.
func ReadRecorded(document []byte, recorded *Result) (*Worksheet, error) {
	if recorded == nil {
		return nil, errors.New("it has no result")
	}
	if err := CheckEngine(recorded.Engine); err != nil {
		return nil, err
	}
	format, _ := topLevelNumber(document, "format")
	if format > Format {
		return nil, &NewerError{Of: "worksheet format", Found: int(format), Known: Format}
	}
	w, err := decodeWorksheet(document, format)
	if err != nil {
		return nil, err
	}
	if w, err = w.OnEngine(recorded.Engine); err != nil {
		return nil, err
	}
	if err := w.Problems().Err(); err != nil {
		return nil, err
	}
	return w, nil
}

// OnEngine is a copy of the worksheet that runs on the rules of one version. Its JSON, and so its hash, is the same.
func (w *Worksheet) OnEngine(version int) (*Worksheet, error) {
	if err := CheckEngine(version); err != nil {
		return nil, err
	}
	pinned := *w
	pinned.Basis = w.Basis.OnEngine(max(1, version)) // a missing version must not come to mean the latest
	return &pinned, nil
}

// decodeWorksheet reads a document over the defaults of its format. Problems reports a format that is not known.
func decodeWorksheet(document []byte, format float64) (*Worksheet, error) {
	w := &Worksheet{Rules: WorksheetDefaults()}
	if format >= 1 && format < Format {
		w.Rules = defaultRules[int(format)]
	}
	if err := strictjson.Decode(document, w); err != nil {
		return nil, err
	}
	return w, nil
}
