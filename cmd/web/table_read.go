package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/facdesk/facdesk/internal/read/ratetable"
)

type tableReadCommand struct {
	File        string                `arg:"" help:"${table_file}"`
	Table       string                `placeholder:"NUMBER|NAME" help:"${table_table}"`
	Sheet       string                `placeholder:"NAME" help:"${table_sheet}"`
	Range       string                `placeholder:"CELLS" help:"${table_range}"`
	Rows        ratetable.Axis        `placeholder:"ages|years" help:"${table_rows}"`
	UltimateAge ratetable.UltimateAge `placeholder:"attained|issue" help:"${table_ultimate_age}"`
	SelectAge   ratetable.SelectAge   `placeholder:"issue|attained" help:"${table_select_age}"`
	Decimal     ratetable.Decimal     `placeholder:"point|comma" help:"${table_decimal}"`
}

var tableReadHelp = kong.Vars{
	"table_file":         "XTbML, XLSX, CSV or other delimited text, or - for standard input. Example: t3265.xml",
	"table_table":        "Which of several tables. Example: --table 2",
	"table_sheet":        "Look in this sheet only. Example: --sheet Male",
	"table_range":        "Look in these cells only, with ages or years in the first column. Example: --range B4:F80",
	"table_rows":         "What the first column holds, when no heading says. Example: --rows ages",
	"table_ultimate_age": "Which age the ultimate rates are keyed by. Example: --ultimate-age issue",
	"table_select_age":   "Which age the select rates are keyed by. Example: --select-age attained",
	"table_decimal":      "The decimal mark, when every figure is like 1,250. Example: --decimal comma",
}

func (c *tableReadCommand) Run(ctx context.Context, terminal console) error {
	data, err := terminal.readFile(c.File, ratetable.MaxFileBytes)
	if err != nil {
		return err
	}
	table, err := ratetable.ReadTable(ctx, data, ratetable.Choices{
		Table: c.Table, Sheet: c.Sheet, Range: c.Range, Rows: c.Rows,
		UltimateAge: c.UltimateAge, SelectAge: c.SelectAge, Decimal: c.Decimal,
	})
	if question, ok := errors.AsType[*ratetable.Question](err); ok {
		return fmt.Errorf("%s: %w\n%s", c.File, err, answerWith(question))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", c.File, err)
	}
	for _, warning := range slices.Concat(table.Notes, table.Rates.Warnings()) {
		terminal.warn("warning: %s", warning)
	}
	for _, assumed := range table.Assumptions {
		terminal.warn("warning: %s For the other reading, add %s %s.", assumed.Text, flagOf(assumed.Choice), assumed.Other.Value)
	}
	if table.Doubt != nil {
		terminal.warn("warning: %v %s", table.Doubt, answerWith(table.Doubt))
	}
	return table.Rates.WriteCSV(terminal.out)
}

func flagOf(choice ratetable.Choice) string {
	return "--" + strings.ReplaceAll(string(choice), "_", "-")
}

func answerWith(question *ratetable.Question) string {
	switch question.Choice {
	case ratetable.ChooseTable:
		return "Answer with --table and its number or name."
	case ratetable.ChooseRange:
		return "Answer with --rows ages or --rows years, and --range if the table does not start in the first column."
	}
	var flags []string
	for _, answer := range question.Answers() {
		flags = append(flags, flagOf(question.Choice)+" "+answer.Value)
	}
	return "Answer with " + strings.Join(flags, " or ") + "."
}
