package pdftext

// matrix is PDF's a, b, c, d, e and f.
type matrix [6]float64

var identity = matrix{1, 0, 0, 1, 0, 0}

func shift(x, y float64) matrix { return matrix{1, 0, 0, 1, x, y} }

// then is the matrix that does this one and then another.
func (m matrix) then(n matrix) matrix {
	origin := n.point(m[4], m[5])
	return matrix{m[0]*n[0] + m[1]*n[2], m[0]*n[1] + m[1]*n[3], m[2]*n[0] + m[3]*n[2], m[2]*n[1] + m[3]*n[3], origin.x, origin.y}
}

type point struct{ x, y float64 }

func (m matrix) point(x, y float64) point {
	return point{x*m[0] + y*m[2] + m[4], x*m[1] + y*m[3] + m[5]}
}

type box struct{ left, bottom, right, top float64 }

func (p point) box() box { return box{p.x, p.y, p.x, p.y} }

func (m matrix) box(x1, y1, x2, y2 float64) box {
	return m.point(x1, y1).box().with(m.point(x2, y1).box()).with(m.point(x1, y2).box()).with(m.point(x2, y2).box())
}

func (b box) with(c box) box {
	return box{min(b.left, c.left), min(b.bottom, c.bottom), max(b.right, c.right), max(b.top, c.top)}
}

func (b box) within(c box) box {
	return box{max(b.left, c.left), max(b.bottom, c.bottom), min(b.right, c.right), min(b.top, c.top)}
}

func (b box) has(p point) bool {
	return p.x >= b.left && p.x <= b.right && p.y >= b.bottom && p.y <= b.top
}

func (b box) area() float64 { return max(b.right-b.left, 0) * max(b.top-b.bottom, 0) }

func (b box) thickness() float64 { return min(b.right-b.left, b.top-b.bottom) }
