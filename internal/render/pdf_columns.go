package render

const (
	plotHeight = 54.0
	// columnsHeight has the title and the legend above the plot, and the months and years below it.
	columnsHeight = plotHeight + 22
	chartGutter   = 8.0
)

// columnsSideBySide sets charts over time in one row.
func (p *pdf) columnsSideBySide(charts []*Bars) {
	p.gap(2)
	p.makeRoom(columnsHeight)
	top := p.GetY()
	width := (p.width+chartGutter)/float64(len(charts)) - chartGutter
	for i, chart := range charts {
		p.SetY(top)
		p.columns(chart, margin+float64(i)*(width+chartGutter), width)
	}
	p.SetY(top + columnsHeight)
}

func (p *pdf) columns(b *Bars, left, width float64) {
	p.font("B", 9, ink)
	p.Text(left, p.GetY()+3.75, p.drawable(b.Title))
	p.gap(5)
	p.font("", 7, soft)
	p.legend(b.Series, left)

	ticks := b.Scale()
	low := ticks[0].Number
	high := ticks[len(ticks)-1].Number
	bottom := p.GetY() + 3 + plotHeight
	yOf := func(value float64) float64 { return bottom - plotHeight*(value-low)/(high-low) }
	labelWidth := 0.0
	for _, tick := range ticks {
		labelWidth = max(labelWidth, p.GetStringWidth(tick.Brief()))
	}
	plotLeft := left + labelWidth + 1.5
	plotWidth := left + width - plotLeft
	for _, tick := range ticks {
		p.Text(left+labelWidth-p.GetStringWidth(tick.Brief()), yOf(tick.Number)+0.9, tick.Brief())
		p.fill(rule, plotLeft, yOf(tick.Number)-0.07, plotWidth, 0.15)
	}

	slot := plotWidth / float64(len(b.Rows))
	barWidth := 0.7 * slot / float64(len(b.Series))
	for i, row := range b.Rows {
		slotLeft := plotLeft + slot*float64(i)
		for series, value := range row.Values {
			top := yOf(max(0, value.Number))
			p.fill(seriesColours[series], slotLeft+0.15*slot+barWidth*float64(series), top, barWidth, yOf(min(0, value.Number))-top)
		}
		month, year := b.MonthLabel(i)
		for line, text := range []string{p.drawable(month), p.drawable(year)} {
			p.Text(slotLeft+(slot-p.GetStringWidth(text))/2, bottom+3.8+3.2*float64(line), text)
		}
	}
	p.fill(soft, plotLeft, yOf(0)-0.1, plotWidth, 0.2)
}
