package placement

import "math"

// curve is a figure as a function of C, the share of face ceded: level + slope·C + bend/C.
// It bends only in a split, where an offer takes a moving part of an amount at risk that is not proportional.
type curve struct{ level, slope, bend float64 }

func (c curve) at(ceded float64) float64 {
	if c.bend == 0 {
		return c.level + c.slope*ceded
	}
	return c.level + c.slope*ceded + c.bend/ceded
}

// negativeOn gives the spans of C on which the curve is below zero, as pairs of bounds. C·curve is a quadratic.
func (c curve) negativeOn() (bounds [4]float64, count int) {
	inf := math.Inf(1)
	if c.slope == 0 || c.bend == 0 {
		// What is left is a straight line in C: level + slope·C, or bend + level·C.
		constant := c.level
		slope := c.slope
		if c.bend != 0 {
			constant = c.bend
			slope = c.level
		}
		switch {
		case slope > 0:
			return [4]float64{-inf, -constant / slope}, 2
		case slope < 0:
			return [4]float64{-constant / slope, inf}, 2
		case constant < 0:
			return [4]float64{-inf, inf}, 2
		}
		return bounds, 0
	}
	discriminant := c.level*c.level - 4*c.slope*c.bend
	if discriminant <= 0 {
		if c.slope < 0 {
			return [4]float64{-inf, inf}, 2
		}
		return bounds, 0
	}
	half := -(c.level + math.Copysign(math.Sqrt(discriminant), c.level)) / 2 // this form loses no digits to cancellation
	first, second := min(half/c.slope, c.bend/half), max(half/c.slope, c.bend/half)
	if c.slope > 0 {
		return [4]float64{first, second}, 2
	}
	return [4]float64{-inf, first, second, inf}, 4
}

// bounds encloses the curve's values on a segment.
func (c curve) bounds(s *segment) (least, most float64) {
	least, most = c.slope*s.ceded[0], c.slope*s.ceded[1]
	if least > most {
		least, most = most, least
	}
	low, high := c.bend*s.inverse[0], c.bend*s.inverse[1]
	if low > high {
		low, high = high, low
	}
	return c.level + least + low, c.level + most + high
}
