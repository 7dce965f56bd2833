package casefile

import (
	"context"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/sheet"
)

// readLayout visits each row of a file whose layout is imported by itself.
func (c *Contents) readLayout(
	ctx context.Context, data []byte, act desk.Act, options Options, layout *Layout, maxRows int, visit func(*cellReader),
) error {
	book, err := sheet.Read(ctx, data, sheet.Options{Fits: func(row sheet.Row) bool { return layoutOf(row, layout) != nil }})
	if err != nil {
		return err
	}
	tables, err := c.findTables(ctx, book, []*Layout{layout}, maxRows, ownColumnFinder{})
	if err != nil {
		return err
	}
	return c.visitRows(ctx, tables, act, options.DateOrder, visit)
}

func (c *Contents) visitRows(ctx context.Context, tables []*table, act desk.Act, order DateOrder, visit func(*cellReader)) error {
	var problems field.Problems
	field.OneOf(&problems, "date_order", order, "", DayFirst, MonthFirst)
	if len(problems) > 0 {
		return problems
	}
	dates, err := c.settleDateOrder(tables, act.Calendar(), order)
	if err != nil {
		return err
	}
	for _, t := range tables {
		for _, cells := range t.rows {
			if err := ctx.Err(); err != nil {
				return err
			}
			visit(&cellReader{Row: &Row{Layout: t.layout, Place: t.placeOf(cells)}, table: t, cells: cells, act: act, dates: dates})
		}
	}
	return nil
}
