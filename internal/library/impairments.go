package library

import "github.com/facdesk/facdesk/internal/field"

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

// Problems lists what is wrong with the list.
func (l *Impairments) Problems() field.Problems {
	var ps field.Problems
	ps.Count("impairment", len(l.List), 1, MaxRows)
	return ps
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
