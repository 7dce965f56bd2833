package render

const barHeight = 3.2

var seriesColours = []colour{accent, second}

func barsHeight(b *Bars) float64 {
	if b.OverTime {
		return columnsHeight
	}
	return 12 + float64(len(b.Rows))*(barHeight*float64(len(b.Series))+2)
}

func (p *pdf) bars(b *Bars) {
	const labelWidth, figureWidth = 52.0, 22.0
	p.gap(2)
	p.makeRoom(min(barsHeight(b), 150))
	p.font("B", 9, ink)
	p.paragraph(b.Title, 0, 5)
	p.font("", 7.5, soft)
	p.legend(b.Series, margin+labelWidth)
	low, high := b.Span()
	xOf := func(value float64) float64 {
		return margin + labelWidth + (value-low)/(high-low)*(p.width-labelWidth-figureWidth)
	}
	for _, row := range b.Rows {
		lines := p.wrap(row.Label, labelWidth-3)
		height := barHeight*float64(max(len(lines), len(row.Values))) + 2
		p.makeRoom(height)
		top := p.GetY()
		for i, line := range lines {
			p.Text(margin, top+2.5+barHeight*float64(i), line)
		}
		for i, value := range row.Values {
			left := xOf(min(0, value.Number))
			right := xOf(max(0, value.Number))
			y := top + barHeight*float64(i)
			p.fill(seriesColours[i], left, y+0.2, right-left, barHeight-0.4)
			p.Text(right+1.2, y+2.5, value.String())
		}
		p.fill(soft, xOf(0)-0.1, top-1, 0.2, height)
		p.gap(height)
	}
}

func (p *pdf) legend(series []string, x float64) {
	for i, name := range series {
		text := p.drawable(name)
		p.fill(seriesColours[i], x, p.GetY()+0.8, 3, 2.4)
		p.Text(x+4, p.GetY()+3, text)
		x += 10 + p.GetStringWidth(text)
	}
	p.gap(5)
}
