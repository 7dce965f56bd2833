package library

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/prose"
)

// Impairments is the list from which a case's main impairment is coded.
type Impairments struct {
	List []Impairment `json:"impairment"`
}

// Impairment is one entry. Its code stays the same when it is renamed, since cases and past offers hold it.
type Impairment struct {
	Code Key    `json:"code"`
	Name string `json:"name"`
	// Words are other ways of writing it, by which free text and imports are matched to it.
	Words []string `json:"words,omitempty"`
}

// Kind is KindImpairments.
func (*Impairments) Kind() Kind { return KindImpairments }

func (*Impairments) references() []reference { return nil }

const (
	maxImpairmentLength = 60
	maxImpairmentWords  = 30
)

// Problems lists what is wrong with the list. No code, name or word may stand for two entries, since an import may give any of them.
func (l *Impairments) Problems() field.Problems {
	var ps field.Problems
	ps.Count("impairment", len(l.List), 1, MaxRows)
	rowOf := map[string]int{}
	for row, impairment := range l.List[:min(len(l.List), MaxRows)] {
		inner := impairment.problems()
		claim := func(name, text string) {
			folded := strings.ToLower(strings.Join(strings.Fields(text), " "))
			earlier, taken := rowOf[folded]
			if !taken {
				rowOf[folded] = row
			} else if earlier != row && inner.Of(name) == "" {
				inner.Add(name, "%q already stands for row %d, %.60s", text, earlier+1, l.List[earlier].Name)
			}
		}
		claim("code", string(impairment.Code))
		claim("name", impairment.Name)
		for _, word := range impairment.Words[:min(len(impairment.Words), maxImpairmentWords)] {
			claim("words", word)
		}
		ps.NestAt("impairment", row, inner)
	}
	return ps
}

func (i Impairment) problems() field.Problems {
	var ps field.Problems
	CheckKey(&ps, "code", i.Code)
	ps.RequiredText("name", i.Name, maxImpairmentLength)
	ps.Count("words", len(i.Words), 0, maxImpairmentWords)
	for _, word := range i.Words {
		if ps.Of("words") != "" {
			break
		}
		if strings.TrimSpace(word) == "" || strings.Contains(word, ",") {
			ps.Add("words", "must each be a word or a phrase with no comma, not %.60q", word)
		} else {
			ps.Text("words", word, maxImpairmentLength)
		}
	}
	return ps
}

// CautionsAfter says what is lost when the list takes the place of another. Cases and past offers hold codes, and are not recoded.
func (l *Impairments) CautionsAfter(before *Impairments) []string {
	var dropped []string
	for _, old := range before.List {
		if !slices.ContainsFunc(l.List, func(kept Impairment) bool { return kept.Code == old.Code }) {
			dropped = append(dropped, fmt.Sprintf("“%s” (%s)", old.Code, old.Name))
		}
	}
	if dropped == nil {
		return nil
	}
	const caution = "The list no longer has %s. Cases and past offers keep the code that they were given, and do not count " +
		"towards any other. To rename an impairment, change its name and keep its code."
	return []string{fmt.Sprintf(caution, prose.Join(dropped))}
}

// ShippedImpairments stands before a desk's first version of the list, so that it can be compared with what was in use.
func ShippedImpairments() *Version {
	ref := Ref{Kind: KindImpairments, Key: SoleKey, Name: KindImpairments.Title()}
	return &Version{Ref: ref, Status: Approved, Item: &shippedImpairments}
}

// Impairments is the list in effect. A library with none has the one that Facdesk ships.
func (l *Library) Impairments() *Impairments {
	if list := find[*Impairments](l, KindImpairments, SoleKey); list != nil {
		return list
	}
	return &shippedImpairments
}

// NameOf is an impairment's name. One that is no longer listed goes by its code.
func (l *Impairments) NameOf(code Key) string {
	for _, impairment := range l.List {
		if impairment.Code == code {
			return impairment.Name
		}
	}
	return string(code)
}

var shippedImpairments = Impairments{List: []Impairment{
	{Code: "build", Name: "Build", Words: []string{"obesity", "obese", "overweight", "BMI"}},
	{Code: "diabetes", Name: "Diabetes", Words: []string{"diabetic", "A1c", "HbA1c", "T2DM"}},
	{Code: "coronary", Name: "Coronary artery disease", Words: []string{"CAD", "heart attack", "stent", "bypass", "CABG", "angina"}},
	{Code: "other-heart", Name: "Other heart disease", Words: []string{"valve", "atrial fibrillation", "arrhythmia", "cardiomyopathy"}},
	{Code: "blood-pressure", Name: "High blood pressure", Words: []string{"hypertension", "blood pressure"}},
	{Code: "stroke", Name: "Stroke", Words: []string{"TIA", "CVA"}},
	{Code: "cancer", Name: "Cancer", Words: []string{"melanoma", "lymphoma", "leukemia", "carcinoma", "tumor"}},
	{Code: "lung", Name: "Lung disease and sleep apnea", Words: []string{"COPD", "asthma", "emphysema", "sleep apnea", "sleep apnoea"}},
	{Code: "liver", Name: "Liver disease", Words: []string{"liver", "hepatitis", "cirrhosis"}},
	{Code: "kidney", Name: "Kidney disease", Words: []string{"kidney", "renal", "proteinuria", "CKD"}},
	{Code: "digestive", Name: "Digestive disease", Words: []string{"Crohn", "colitis", "pancreatitis"}},
	{Code: "neurological", Name: "Neurological disease", Words: []string{"epilepsy", "seizure", "multiple sclerosis", "Parkinson"}},
	{Code: "mental-health", Name: "Mental health", Words: []string{"depression", "bipolar", "anxiety"}},
	{Code: "alcohol-drugs", Name: "Alcohol and drugs", Words: []string{"alcohol", "drug", "substance"}},
	{Code: "activity", Name: "Aviation, sport and occupation", Words: []string{"pilot", "aviation", "scuba", "climbing", "racing"}},
	{Code: "other", Name: "Other"},
}}
