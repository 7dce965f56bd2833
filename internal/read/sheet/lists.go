package sheet

import (
	"fmt"
	"strconv"
	"strings"
)

// RowList words rising row numbers as "row 4" or "rows 4 to 9, 12".
func RowList(numbers []int) string { return runs("row", numbers, strconv.Itoa) }

// ColumnList words rising columns, counted from 0, as "column C" or "columns C to E".
func ColumnList(columns []int) string { return runs("column", columns, ColumnName) }

const maxRunsListed = 8

func runs(noun string, numbers []int, name func(int) string) string {
	if len(numbers) > 1 {
		noun += "s"
	}
	var listed []string
	for len(numbers) > 0 && len(listed) < maxRunsListed {
		count := 1
		for count < len(numbers) && numbers[count] == numbers[0]+count {
			count++
		}
		run := name(numbers[0])
		if count > 1 {
			run += " to " + name(numbers[count-1])
		}
		listed = append(listed, run)
		numbers = numbers[count:]
	}
	if len(numbers) > 0 {
		listed = append(listed, fmt.Sprintf("and %d more", len(numbers)))
	}
	return noun + " " + strings.Join(listed, ", ")
}
