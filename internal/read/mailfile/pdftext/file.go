package pdftext

import (
	"context"
	"strings"
)

// file is a PDF's objects. It keeps the first fault that it meets, after which every value is null.
type file struct {
	*Reader
	ctx        context.Context
	source     string
	places     map[int]place
	objects    map[int]value
	packs      map[int]pack
	fonts      map[*value]*font
	valuesLeft int
	// loading is how many objects are waiting for the one that is being loaded.
	loading int
	ticks   int
	err     error
}

// place is where an object is: at an offset in the file, or within an object stream. A deleted object has neither.
type place struct{ offset, pack int }

// pack is an object stream, unpacked, with the offset of each object in it.
type pack struct {
	source  string
	offsets map[int]int
}

func (f *file) fail(err error) {
	if f.err == nil {
		f.err = err
	}
}

// tick says whether to go on.
func (f *file) tick() bool {
	f.ticks++
	if f.ticks%256 == 0 {
		f.fail(f.ctx.Err())
	}
	return f.err == nil
}

func (f *file) spend(values int) bool {
	f.valuesLeft -= values
	if f.valuesLeft < 0 {
		f.fail(errTooIntricate)
	}
	return f.tick()
}

func (f *file) at(source string, offset int) *scanner {
	if offset < 0 || offset > len(source) {
		f.fail(ErrDamaged)
		return f.scan("")
	}
	return f.scan(source[offset:])
}

// open reads the tables of objects, the latest revision's first, and gives that one's trailer.
func (f *file) open() value {
	f.places = map[int]place{}
	f.objects = map[int]value{}
	f.packs = map[int]pack{}
	f.fonts = map[*value]*font{}
	const tailBytes, maxRevisions = 2048, 200
	mark := strings.LastIndex(f.source, "startxref")
	// A file that was cut short may still hold an earlier revision, which must not pass for it.
	if mark < 0 || len(f.source)-mark > tailBytes || strings.Contains(f.source[mark:], " obj") {
		f.fail(ErrDamaged)
		return value{}
	}
	latest := f.table(f.at(f.source, mark+len("startxref")).next().whole())
	trailer := latest
	for revisions := 0; trailer.key("Prev").whole() > 0 && f.err == nil; revisions++ {
		if revisions > maxRevisions {
			f.fail(ErrDamaged)
		}
		trailer = f.table(trailer.key("Prev").whole())
	}
	return latest
}

func (f *file) record(id int, where place) {
	if _, known := f.places[id]; f.spend(1) && !known {
		f.places[id] = where
	}
}

func (f *file) table(offset int) value {
	s := f.at(f.source, offset)
	if !s.next().is("xref") {
		return f.streamTable(offset)
	}
	s.valuesLeft = 3 * maxValues
	var deleted []int
	for first := s.next(); first.kind == number; first = s.next() {
		count := s.next().whole()
		for i := 0; i < count && f.spend(1); i++ {
			where := place{offset: s.next().whole()}
			s.next()
			if s.next().is("n") {
				f.record(first.whole()+i, where)
			} else {
				deleted = append(deleted, first.whole()+i)
			}
		}
	}
	s.valuesLeft = maxMarks
	trailer := s.next()
	if trailer.kind != dictionary {
		f.fail(ErrDamaged)
	}
	// Word lists its packed objects as deleted here, and gives them in a second table.
	if second := trailer.key("XRefStm").whole(); second > 0 {
		f.streamTable(second)
	}
	for _, id := range deleted {
		f.record(id, place{})
	}
	return trailer
}

func (f *file) streamTable(offset int) value {
	_, table := f.objectAt(offset)
	widths := table.key("W").items
	if table.kind != stream || len(widths) != 3 {
		f.fail(ErrDamaged)
		return value{}
	}
	data := f.unpack(table)
	field := func(index, usual int) int {
		width := widths[index].whole()
		if width < 0 || width > len(data) {
			f.fail(ErrDamaged)
		}
		if width == 0 || f.err != nil {
			return usual
		}
		figure := bigEndian(data[:width])
		data = data[width:]
		return figure
	}
	ranges := table.key("Index").items
	if ranges == nil {
		ranges = []value{{kind: number}, table.key("Size")}
	}
	for ; len(ranges) >= 2; ranges = ranges[2:] {
		for i := 0; i < ranges[1].whole() && f.err == nil; i++ {
			sort := field(0, 1)
			figure := field(1, 0)
			field(2, 0)
			var where place
			switch sort {
			case 1:
				where.offset = figure
			case 2:
				where.pack = figure
			}
			f.record(ranges[0].whole()+i, where)
		}
	}
	return table
}

func bigEndian(data string) int {
	figure := 0
	for i := range len(data) {
		figure = figure<<8 | int(data[i])
	}
	return figure
}

// kept reads a value that will stay in memory.
func (s *scanner) kept() value {
	before := s.rest
	object := s.next()
	// Long strings count too, since objects may overlap.
	s.file.spend(maxMarks - s.valuesLeft + (len(before)-len(s.rest))/64)
	return object
}

func (f *file) objectAt(offset int) (id int, object value) {
	s := f.at(f.source, offset)
	id = s.next().whole()
	s.next()
	s.skipSpace()
	if !s.take("obj") {
		f.fail(ErrDamaged)
	}
	object = s.kept()
	s.skipSpace()
	if object.kind != dictionary || !s.take("stream") {
		return id, object
	}
	s.take("\r")
	s.take("\n")
	size := f.get(object, "Length").whole()
	if size < 0 || size > len(s.rest) || !f.scan(s.rest[size:]).next().is("endstream") {
		size = strings.Index(s.rest, "endstream")
	}
	if size < 0 {
		f.fail(ErrDamaged)
		return id, value{}
	}
	return id, value{kind: stream, items: object.items, text: s.rest[:size]}
}

func (f *file) get(from value, key string) value { return f.resolve(from.key(key)) }

func (f *file) resolve(v value) value {
	if !f.tick() {
		return value{}
	}
	if v.kind != reference {
		return v
	}
	id := v.whole()
	if object, loaded := f.objects[id]; loaded {
		return object
	}
	f.loading++
	defer func() { f.loading-- }()
	var object value
	switch where := f.places[id]; {
	case f.loading > maxNesting:
		f.fail(ErrDamaged)
	case where.pack != 0:
		object = f.packed(where.pack, id)
	case where.offset != 0:
		var found int
		found, object = f.objectAt(where.offset)
		if found != id {
			f.fail(ErrDamaged)
		}
	default:
		return value{}
	}
	f.objects[id] = object
	return object
}

func (f *file) packed(packID, id int) value {
	p, unpacked := f.packs[packID]
	if !unpacked {
		container := f.resolve(value{kind: reference, number: float64(packID)})
		p = pack{source: f.unpack(container), offsets: map[int]int{}}
		first := f.get(container, "First").whole()
		index := f.scan(p.source)
		for count := f.get(container, "N").whole(); count > 0 && f.spend(1); count-- {
			member := index.next().whole()
			p.offsets[member] = first + index.next().whole()
		}
		f.packs[packID] = p
	}
	offset, found := p.offsets[id]
	if !found {
		f.fail(ErrDamaged)
	}
	return f.at(p.source, offset).kept()
}

func (f *file) numbers(list value) []float64 {
	figures := make([]float64, len(list.items))
	for i, item := range list.items {
		figures[i] = f.resolve(item).number
	}
	return figures
}
