package placement

// slab hands out zeroed slices from one block, and starts another when that is full.
type slab[T any] struct {
	block []T
	used  int // of the block
	taken int // from every block
}

func (s *slab[T]) take(size int) []T {
	if s.used+size > len(s.block) {
		s.block = make([]T, 16*size)
		s.used = 0
	}
	s.used += size
	s.taken += size
	return s.block[s.used-size : s.used : s.used]
}

// emptied takes back all that was handed out, and has room for as much again in one block.
func (s *slab[T]) emptied() slab[T] {
	if s.taken > len(s.block) {
		return slab[T]{block: make([]T, 2*s.taken)}
	}
	clear(s.block[:s.used])
	return slab[T]{block: s.block}
}

// lazy is a list that grows to hold whichever place is asked for.
type lazy[T any] []T

func (l *lazy[T]) at(index int) *T {
	if index >= len(*l) {
		*l = append(*l, make([]T, index+1-len(*l))...)
	}
	return &(*l)[index]
}
