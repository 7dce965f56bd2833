package libraryfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/strictjson"
)

// source is a library file's text, in which a fault's line is found. It is indexed at the first fault.
type source struct {
	name string
	text []byte
	// offsets has where each field is first written, by its path, such as treaty[2].pay[1].years.
	offsets  map[string]int
	newlines []int
}

func newSource(name string, text []byte) *source {
	return &source{name: name, text: strictjson.Trim(text)}
}

// locate puts the file and the line before each fault of the item at a path. Place is what the item is called in a message.
func (s *source) locate(path, place string, ps field.Problems) field.Problems {
	var located field.Problems
	for _, p := range ps {
		where := "in " + s.name
		if line := s.line(joined(path, p.Field)); line > 0 {
			where += fmt.Sprintf(", line %d", line)
		}
		p.Field = joined(place, p.Field)
		located.Add("", "%s: %s", where, p)
	}
	return located
}

func joined(path, name string) string { return strings.Trim(path+"."+name, ".") }

// line is that of a field, or of the nearest thing that should hold it. With neither it is 0.
func (s *source) line(path string) int {
	if s.offsets == nil {
		s.index()
	}
	for ; path != ""; path = path[:max(0, strings.LastIndexAny(path, ".["))] {
		if offset, found := s.offsets[path]; found {
			before, _ := slices.BinarySearch(s.newlines, offset)
			return before + 1
		}
	}
	return 0
}

func (s *source) index() {
	s.offsets = map[string]int{}
	for offset, char := range s.text {
		if char == '\n' {
			s.newlines = append(s.newlines, offset)
		}
	}
	var parser unstable.Parser
	parser.Reset(s.text)
	counts := map[string]int{}
	table := ""
	for parser.NextExpression() {
		node := parser.Expression()
		if node.Kind == unstable.KeyValue {
			s.indexValue(table, node, 0)
			continue
		}
		table = ""
		for keys := node.Key(); keys.Next(); {
			table = joined(table, string(keys.Node().Data))
			s.note(table, keys.Node())
			if node.Kind == unstable.ArrayTable && keys.IsLast() {
				counts[table]++
			}
			if count := counts[table]; count > 0 {
				table = field.At(table, count-1)
				s.note(table, keys.Node())
			}
		}
	}
}

func (s *source) indexValue(path string, node *unstable.Node, depth int) {
	if depth > 2*maxDepth {
		return
	}
	if node.Kind == unstable.KeyValue {
		for keys := node.Key(); keys.Next(); {
			s.note(path, keys.Node())
			path = joined(path, string(keys.Node().Data))
			s.note(path, keys.Node())
		}
		s.indexValue(path, node.Value(), depth+1)
		return
	}
	index := 0
	for children := node.Children(); children.Next(); index++ {
		switch child := children.Node(); child.Kind {
		case unstable.KeyValue:
			s.indexValue(path, child, depth+1)
		case unstable.InlineTable:
			s.indexValue(field.At(path, index), child, depth+1)
		default: // a plain figure is found by the line of its list
		}
	}
}

func (s *source) note(path string, key *unstable.Node) {
	if _, found := s.offsets[path]; !found {
		s.offsets[path] = int(key.Raw.Offset)
	}
}

// EntryProblems says where in the file are the faults of one of Entries.
func (c *Contents) EntryProblems(index int, ps field.Problems) field.Problems {
	entry := c.Entries[index]
	kind := entry.Item.Kind()
	ofKind := 0
	for _, earlier := range c.Entries[:index] {
		if earlier.Item.Kind() == kind {
			ofKind++
		}
	}
	return c.locate(field.At(string(kind), ofKind), fmt.Sprintf("%s[%s]", kind, entry.Key), ps)
}

// ReinsurerProblems says where in the file are the faults of one of Reinsurers.
func (c *Contents) ReinsurerProblems(index int, ps field.Problems) field.Problems {
	return c.locate(field.At("reinsurer", index), fmt.Sprintf("reinsurer[%s]", c.Reinsurers[index].Key), ps)
}

func (c *Contents) locate(path, place string, ps field.Problems) field.Problems {
	if c.source != nil {
		return c.source.locate(path, place, ps)
	}
	var nested field.Problems
	nested.Nest(place, ps)
	return nested
}
