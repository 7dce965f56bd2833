package library

import (
	"fmt"
	"maps"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Gap is a run of issue ages that cannot be priced, with the reason at its first age.
type Gap struct {
	Ages   Band
	Reason string
}

// Coverage is what can be priced for one product, sex and class, over the product's issue ages.
type Coverage struct {
	Product *Version
	Sex     Sex
	Class   Class
	Ages    Band
	// Own is the gaps in the product, the retention schedule and the placement rules.
	Own []Gap
	// Treaties has the gaps of each open treaty, in their order.
	Treaties [][]Gap
	// Covered says, in the same order, which treaties are for this product. The others have no gaps.
	Covered []bool
}

// Coverage tries every age of every class of every open product, through the code that prices real cases.
func (l *Library) Coverage() []Coverage {
	var all []Coverage
	treaties := l.Open(KindTreaty)
	for _, v := range l.Open(KindProduct) {
		product := l.Product(v.Key)
		for _, class := range product.Classes {
			c := Coverage{Product: v, Sex: class.Sex, Class: class.Class, Ages: product.IssueAges, Treaties: make([][]Gap, len(treaties))}
			for _, treaty := range treaties {
				isChosen := l.TreatyVersion(treaty.Reinsurer(), v.Key) == treaty
				c.Covered = append(c.Covered, isChosen && l.TreatyByKey(treaty.Key).Covers(v.Key, product))
			}
			for age := c.Ages.From; c.Ages.has(age); age++ {
				risk := Risk{Product: v.Key, Sex: c.Sex, Class: c.Class, Age: Age{Nearest: age, Last: age}}
				if product.Plan == LastSurvivor {
					risk.Second = &risk.Lives()[0] // each life's rates stand alone, so a twin tries them all
				}
				standard := risk.RatedAt(pricing.StandardPercent)
				builder, err := l.checker().builder(Application{Risk: risk, OwnRating: &standard})
				c.Own = widen(c.Own, age, err)
				for i := 0; i < len(treaties) && builder.Basis.Years > 0; i++ {
					if !c.Covered[i] {
						continue
					}
					r := l.checker()
					r.quote(treaties[i].Key, risk, standard, 100, 1, builder.Basis.Years)
					c.Treaties[i] = widen(c.Treaties[i], age, r.err)
				}
			}
			all = append(all, c)
		}
	}
	return all
}

func (l *Library) checker() *reader { return &reader{Library: l, checksOnly: true} }

// unpriced is a life that cannot be priced: with one treaty, or with none named, at all.
type unpriced struct {
	product, treaty Key
	sex             Sex
	class           Class
	age             int
}

// placedGap is a gap with the lives in it, and its description.
type placedGap struct {
	lives []unpriced
	words string
}

func (l *Library) gaps() []placedGap {
	var all []placedGap
	for _, c := range l.Coverage() {
		add := func(treaty Key, with string, gaps []Gap) {
			for _, gap := range gaps {
				var placed placedGap
				placed.words = fmt.Sprintf("%s, %s %s, ages %s%s: %s.", c.Product.Name, c.Sex, c.Class.Words(),
					gap.Ages, with, gap.Reason)
				for age := gap.Ages.From; gap.Ages.has(age); age++ {
					placed.lives = append(placed.lives, unpriced{c.Product.Key, treaty, c.Sex, c.Class, age})
				}
				all = append(all, placed)
			}
		}
		add("", "", c.Own)
		for i, treaty := range l.Open(KindTreaty) {
			add(treaty.Key, ", with "+treaty.Name, c.Treaties[i])
		}
	}
	return all
}

// NewGaps words the gaps that drafts would open, on each of some dates.
func (c Catalogue) NewGaps(drafts Catalogue, dates []civil.Date) []string {
	var lines []string
	known := map[unpriced]bool{}
	for _, date := range dates {
		before := maps.Clone(known)
		for _, gap := range c.On(date).gaps() {
			for _, life := range gap.lives {
				before[life] = true
			}
		}
		for _, gap := range c.On(date, drafts...).gaps() {
			if !slices.ContainsFunc(gap.lives, func(life unpriced) bool { return !before[life] }) {
				continue
			}
			lines = append(lines, gap.words)
			for _, life := range gap.lives {
				known[life] = true
			}
		}
	}
	return lines
}

func widen(gaps []Gap, age int, err error) []Gap {
	switch last := len(gaps) - 1; {
	case err == nil:
	case last >= 0 && *gaps[last].Ages.To == age-1:
		*gaps[last].Ages.To = age
	default:
		gaps = append(gaps, Gap{Ages: Band{From: age, To: &age}, Reason: err.Error()})
	}
	return gaps
}

// Appetite says in a few words what a reinsurer can do for a case, to help in choosing whom to shop.
func (l *Library) Appetite(reinsurer Key, risk Risk, years int) string {
	r := &reader{Library: l}
	key := r.treatyKey(reinsurer, risk.Product)
	onTables := risk
	if product := l.Product(risk.Product); product != nil {
		for index, life := range risk.Lives() {
			onTables = onTables.WithClass(index, product.LastClass(life.Class))
		}
	}
	if r.quote(key, onTables, risk.RatedAt(pricing.StandardPercent), 100, 1, max(1, years)); r.err != nil {
		return "An offer could not be priced: " + r.err.Error()
	}
	return l.TreatyByKey(key).InBrief()
}

// InBrief gives the treaty's capacity and form in a few words.
func (t *Treaty) InBrief() string {
	text := "No limit of capacity"
	switch {
	case len(t.CapacityLimits) > 0:
		text = "Capacity by age and rating"
	case t.Capacity != nil:
		text = "Capacity " + t.Capacity.String()
	}
	if t.Form == Coinsurance {
		text += ", as coinsurance"
	}
	if t.AutomaticLimit > 0 {
		text += fmt.Sprintf(", automatic to %s", t.AutomaticLimit)
	}
	return text
}
