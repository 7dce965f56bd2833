package audit

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/render"
)

// A formula is written once, as a Go expression over the names of inputs and columns. From that come both the
// spreadsheet's formula and its stored value, so the two cannot differ. Besides arithmetic and comparisons it has:
//
//	min, max, sqrt, pow, when(condition, yes, no)
//	last(x, first)   the year before's value, or first in year 1
//	total(x), final(column)   the sum of x over the horizon, and the column's last value
//	this(column)   within total, the value in the formula's own year

// variable is a single cell, or a column with a cell for each year.
type variable struct {
	name, label string
	sheet       string
	column, row int // row is that of a single cell
	years       int // 0 for a single cell
	formula     ast.Expr
	values      []float64
	done        []bool
	// choices makes the value an index into some words. A formula's value picks one of two.
	choices []string
	format  string
}

func (v *variable) yearly() bool { return v.years > 0 }

type formulas struct {
	years  int // the horizon
	byName map[string]*variable
	all    []*variable
}

func (f *formulas) add(v *variable, formula string) {
	if formula != "" {
		expr, err := parser.ParseExpr(formula)
		if err != nil {
			panic(fmt.Sprintf("the formula for %s: %v", v.name, err))
		}
		v.formula = expr
		v.values = make([]float64, max(1, v.years))
		v.done = make([]bool, max(1, v.years))
	}
	f.byName[v.name] = v
	f.all = append(f.all, v)
}

func (f *formulas) value(v *variable, t int) float64 {
	if !v.yearly() {
		t = 0
	}
	if v.formula != nil && !v.done[t] {
		v.values[t] = f.evaluate(v.formula, t, t)
		v.done[t] = true
	}
	return v.values[t]
}

func name(expr ast.Expr) string {
	if ident, ok := expr.(*ast.Ident); ok {
		return ident.Name
	}
	return ""
}

func oneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// evaluate works a formula out for year index t. Own is the year of the cell that the formula is in.
func (f *formulas) evaluate(expr ast.Expr, t, own int) float64 {
	at := func(e ast.Expr) float64 { return f.evaluate(e, t, own) }
	switch e := expr.(type) {
	case *ast.ParenExpr:
		return at(e.X)
	case *ast.UnaryExpr:
		return -at(e.X)
	case *ast.Ident:
		return f.value(f.byName[e.Name], t)
	case *ast.BasicLit:
		value, _ := strconv.ParseFloat(e.Value, 64)
		return value
	case *ast.BinaryExpr:
		if word, ok := e.Y.(*ast.BasicLit); ok && word.Kind == token.STRING {
			choice := slices.Index(f.byName[name(e.X)].choices, strings.Trim(word.Value, `"`))
			return oneIf(int(at(e.X)) == choice)
		}
		return operate(e.Op, at(e.X), at(e.Y))
	case *ast.CallExpr:
		return f.call(name(e.Fun), e.Args, t, own)
	}
	panic(fmt.Sprintf("a formula cannot hold a %T", expr))
}

func operate(op token.Token, x, y float64) float64 {
	switch op {
	case token.ADD:
		return x + y
	case token.SUB:
		return x - y
	case token.MUL:
		return x * y
	case token.QUO:
		return x / y
	case token.EQL:
		return oneIf(x == y)
	case token.LSS:
		return oneIf(x < y)
	case token.LEQ:
		return oneIf(x <= y)
	case token.GTR:
		return oneIf(x > y)
	case token.GEQ:
		return oneIf(x >= y)
	}
	panic(fmt.Sprintf("a formula cannot hold the operator %s", op))
}

func (f *formulas) call(function string, args []ast.Expr, t, own int) float64 {
	arg := func(i int) float64 { return f.evaluate(args[i], t, own) }
	switch function {
	case "min":
		least := arg(0)
		for i := 1; i < len(args); i++ {
			least = min(least, arg(i))
		}
		return least
	case "max":
		return max(arg(0), arg(1))
	case "sqrt":
		return math.Sqrt(arg(0))
	case "pow":
		return math.Pow(arg(0), arg(1))
	case "when":
		if arg(0) != 0 {
			return arg(1)
		}
		return arg(2)
	case "this":
		return f.evaluate(args[0], own, own)
	case "final":
		return f.evaluate(args[0], f.lastYearOf(args[0]), own)
	case "last":
		if t == 0 {
			return arg(1)
		}
		return f.evaluate(args[0], t-1, own)
	case "total":
		sum := 0.0
		for year := range f.years {
			sum += f.evaluate(args[0], year, own)
		}
		return sum
	}
	panic("a formula cannot call " + function)
}

func (f *formulas) lastYearOf(column ast.Expr) int { return f.byName[name(column)].years - 1 }

// everyYear stands for a whole column in place of a year's index.
const everyYear = -1

// reference names an input by its own name, and a yearly figure by its cell.
func (f *formulas) reference(v *variable, t int, fromSheet string) string {
	if !v.yearly() {
		return v.name
	}
	cells := render.CellName(v.column, t+2)
	if t == everyYear {
		column := strings.TrimSuffix(render.CellName(v.column, 1), "1")
		cells = fmt.Sprintf("$%[1]s$2:$%[1]s$%d", column, v.years+1)
	}
	switch {
	case v.sheet == fromSheet:
		return cells
	case strings.Contains(v.sheet, " "):
		return "'" + v.sheet + "'!" + cells
	}
	return v.sheet + "!" + cells
}

// write gives a formula in a spreadsheet's notation.
func (f *formulas) write(expr ast.Expr, t, own int, sheet string) string {
	at := func(e ast.Expr) string { return f.write(e, t, own, sheet) }
	switch e := expr.(type) {
	case *ast.ParenExpr:
		return "(" + at(e.X) + ")"
	case *ast.UnaryExpr:
		return "-" + at(e.X)
	case *ast.Ident:
		return f.reference(f.byName[e.Name], t, sheet)
	case *ast.BasicLit:
		return e.Value
	case *ast.BinaryExpr:
		return at(e.X) + strings.Replace(e.Op.String(), "==", "=", 1) + at(e.Y)
	case *ast.CallExpr:
		return f.writeCall(name(e.Fun), e.Args, t, own, sheet)
	}
	return ""
}

var spreadsheetFunctions = map[string]string{"min": "MIN", "max": "MAX", "sqrt": "SQRT", "pow": "POWER", "when": "IF"}

func (f *formulas) writeCall(function string, args []ast.Expr, t, own int, sheet string) string {
	arg := func(i, year int) string { return f.write(args[i], year, own, sheet) }
	switch function {
	case "last":
		if t == 0 {
			return arg(1, t)
		}
		return arg(0, t-1)
	case "this":
		return arg(0, own)
	case "final":
		return arg(0, f.lastYearOf(args[0]))
	case "total":
		return "SUMPRODUCT(" + arg(0, everyYear) + ")"
	}
	written := make([]string, len(args))
	for i := range args {
		written[i] = arg(i, t)
	}
	return spreadsheetFunctions[function] + "(" + strings.Join(written, ",") + ")"
}
