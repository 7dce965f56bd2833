package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// area is a range of cells, with columns from 0 and rows from 1.
type area struct {
	left, right int
	top, bottom int
}

func (r *worksheetReader) addMerge(reference string) error {
	from, to, _ := strings.Cut(reference, ":")
	left, top, fromErr := excelize.CellNameToCoordinates(from)
	right, bottom, toErr := excelize.CellNameToCoordinates(cmp.Or(to, from))
	if fromErr != nil || toErr != nil || right < left || bottom < top {
		return fmt.Errorf("%.40q is not a range of cells to merge", reference)
	}
	if len(r.merges) == MaxMergedCells {
		return overLimit(MaxMergedCells, "merged cells")
	}
	r.merges = append(r.merges, area{left: left - 1, right: right - 1, top: top, bottom: bottom})
	return nil
}

// cover is the part of a merged range that lies in one row.
type cover struct {
	rowIndex    int
	left, right int
	first       Cell // of the range
	isTop       bool
}

const bytesPerCover = 120

// spreadMerges gives each merged cell the value of its range's first. It adds no rows, and no columns past the sheet's
// widest, so that a title merged across a whole sheet costs little.
func (r *worksheetReader) spreadMerges() error {
	covers, err := r.findCovers()
	if err != nil {
		return err
	}
	slices.SortStableFunc(covers, func(a, b cover) int { return cmp.Compare(a.rowIndex, b.rowIndex) })
	for len(covers) > 0 {
		count := 1
		for count < len(covers) && covers[count].rowIndex == covers[0].rowIndex {
			count++
		}
		if err := r.applyCovers(&r.sheet.Rows[covers[0].rowIndex], covers[:count]); err != nil {
			return err
		}
		covers = covers[count:]
	}
	r.sheet.Rows = slices.DeleteFunc(r.sheet.Rows, func(row Row) bool { return row.Width() == 0 })
	return nil
}

func (r *worksheetReader) findCovers() ([]cover, error) {
	rows := r.sheet.Rows
	width := 0
	for _, row := range rows {
		width = max(width, row.Width())
	}
	var covers []cover
	for _, merge := range r.merges {
		right := min(merge.right, width-1)
		index, hasTop := slices.BinarySearchFunc(rows, merge.top, func(row Row, number int) int { return cmp.Compare(row.Number, number) })
		var first Cell
		if hasTop {
			first = rows[index].Cell(merge.left)
		}
		for ; merge.left <= right && index < len(rows) && rows[index].Number <= merge.bottom; index++ {
			r.mergedCells += right - merge.left + 1
			if r.mergedCells > MaxMergedCells {
				return nil, overLimit(MaxMergedCells, "merged cells")
			}
			r.budget.otherBytes += bytesPerCover
			isTop := rows[index].Number == merge.top
			covers = append(covers, cover{rowIndex: index, left: merge.left, right: right, first: first, isTop: isTop})
		}
	}
	return covers, r.budget.check()
}

func (r *worksheetReader) applyCovers(row *Row, covers []cover) error {
	width := row.Width()
	for _, c := range covers {
		if c.first.Type != Blank {
			width = max(width, c.right+1)
		}
	}
	cells := make([]Cell, width)
	for column := range cells {
		cells[column] = row.Cell(column)
	}
	for _, c := range covers {
		for column := c.left; column <= min(c.right, width-1); column++ {
			cells[column] = c.first
			cells[column].Merge = c.partOf(column)
		}
	}
	// The row is charged again as it is rebuilt.
	r.budget.cells -= row.Width()
	r.budget.textBytes -= len(row.values)
	for column, cell := range cells {
		cell.Hidden = r.hiddenColumns[column]
		if err := r.builder.put(column, cell); err != nil {
			return err
		}
	}
	*row = r.builder.take(row.Number, row.Hidden)
	return nil
}

func (c cover) partOf(column int) Merge {
	switch {
	case column > c.left:
		return MergedFromLeft
	case c.isTop:
		return MergeStart
	}
	return MergedFromAbove
}
