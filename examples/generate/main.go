// Command generate writes the sample library's rate tables from the law that library.toml states.
package main

import (
	"fmt"
	"log"
	"math"
	"os"
	"strings"
)

const (
	firstAge, lastIssueAge, lastAge = 18, 80, 120
	selectYears                     = 15
)

// ultimate is Makeham's law, with the force of mortality A + B·c^x taken at mid-year.
func ultimate(age int, setBack, multiple float64) float64 {
	const a, b, c = 0.0004, 0.0000045, 1.12
	return 1 - math.Exp(-multiple*(a+b*math.Pow(c, float64(age)+0.5-setBack)))
}

func selectGrid(title string, scale float64, decimals int, q func(age int) float64) string {
	var out strings.Builder
	out.WriteString(title + "\nIssue age")
	for year := 1; year <= selectYears; year++ {
		fmt.Fprintf(&out, ",%d", year)
	}
	out.WriteString(",Ultimate,Attained age\n")
	for age := firstAge; age+selectYears <= lastAge; age++ {
		fmt.Fprint(&out, age)
		for year := 1; year <= selectYears; year++ {
			out.WriteByte(',')
			if age <= lastIssueAge {
				fmt.Fprintf(&out, "%.*f", decimals, scale*(0.4+0.04*float64(year-1))*q(age+year-1))
			}
		}
		fmt.Fprintf(&out, ",%.*f,%d\n", decimals, scale*q(age+selectYears), age+selectYears)
	}
	return out.String()
}

func byAge(title string, q func(age int) float64) string {
	var out strings.Builder
	out.WriteString(title + "\nAge,Rate\n")
	for age := firstAge; age <= lastAge; age++ {
		fmt.Fprintf(&out, "%d,%.5f\n", age, q(age))
	}
	return out.String()
}

// forceByClass is each class's force of mortality, as a multiple of a standard nonsmoker's.
var forceByClass = map[string]float64{"preferred-plus": 0.65, "preferred": 0.8, "nonsmoker": 1, "preferred-smoker": 1.6, "smoker": 2}

func write(name, text string) {
	if err := os.WriteFile("library/tables/"+name+".csv", []byte(text), 0o644); err != nil {
		log.Fatal(err)
	}
}

func main() {
	const title = "SAMPLE rates from a formula: not for pricing real lives"
	for sex, setBack := range map[string]float64{"male": 0, "female": 3} {
		write("reinsurance-"+sex, selectGrid(title, 1000, 2, func(age int) float64 { return ultimate(age, setBack, 1) }))
		for class, multiple := range map[string]float64{"nonsmoker": 1, "smoker": 2} {
			write("mortality-"+sex+"-"+class, selectGrid(title, 1, 5, func(age int) float64 { return ultimate(age, setBack, multiple) }))
		}
		for class, multiple := range forceByClass {
			write("valuation-"+sex+"-"+class, byAge(title, func(age int) float64 { return ultimate(age, setBack, 1.15*multiple) }))
		}
	}
}
