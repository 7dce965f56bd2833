// Command nextengine is built by replay_test.go, on an engine with one more correction. It replays each decision on its
// input, and makes it afresh.
package main

import (
	"encoding/json"
	"log"
	"os"

	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/strictjson"
)

type decision struct{ Worksheet, Record []byte }

type outcome struct {
	Differences []string
	Ledger      *pricing.Ledger
	WhatIf      *placement.WhatIf

	Fresh            decision
	FreshDifferences []string
}

func main() {
	var decisions []decision
	check(json.NewDecoder(os.Stdin).Decode(&decisions))
	var outcomes []outcome
	for _, d := range decisions {
		record, worksheet := read(d)
		fresh := decide(d.Worksheet)
		outcomes = append(outcomes, outcome{
			Differences:      audit.Replay(record, worksheet),
			Ledger:           must(worksheet.Ledger(record.Choice.Trial(worksheet))),
			WhatIf:           must(placement.Try(worksheet, record.Choice.Terms())),
			Fresh:            fresh,
			FreshDifferences: audit.Replay(read(fresh)),
		})
	}
	check(json.NewEncoder(os.Stdout).Encode(outcomes))
}

func read(d decision) (*desk.DecisionRecord, *placement.Worksheet) {
	record := must(audit.ReadRecord(d.Record))
	return record, must(placement.ReadRecorded(d.Worksheet, record.Result))
}

func decide(document []byte) decision {
	worksheet := must(placement.ReadWorksheet(document))
	worksheet.Format = placement.Format
	result := must(placement.Place(worksheet))
	record := desk.DecisionRecord{Result: result, Choice: result.Recommendation}
	return decision{Worksheet: must(strictjson.Encode(worksheet)), Record: must(strictjson.Encode(record))}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
