package main

import (
	"context"
	"fmt"

	"github.com/alecthomas/kong"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/trail"
)

type trailVerifyCommand struct {
	Checkpoint []string `placeholder:"FILE" sep:"none" help:"${verify_checkpoint}"`
	databaseFlags
}

var trailVerifyHelp = kong.Vars{
	"verify_checkpoint": "A checkpoint that was kept elsewhere. May repeat. Example: --checkpoint checkpoint-4120.json",
}

func (c *trailVerifyCommand) Run(ctx context.Context, terminal console) error {
	var checkpoints []trail.Checkpoint
	for _, path := range c.Checkpoint {
		data, err := terminal.readFile(path, trail.MaxCheckpointBytes)
		if err != nil {
			return err
		}
		checkpoint, err := trail.ReadCheckpoint(data)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		checkpoints = append(checkpoints, checkpoint)
	}
	return c.with(ctx, terminal, toRead, func(desk *app.App) error {
		head, err := desk.VerifyTrail(ctx, operator(), checkpoints...)
		if err != nil {
			terminal.say("%d entries checked before the fault", head.Seq)
			return err
		}
		for i, checkpoint := range checkpoints {
			terminal.say("%s matches entry %d", c.Checkpoint[i], checkpoint.Seq)
		}
		terminal.say("%d entries checked: the trail is sound, and ends with %s", head.Seq, head.Hash)
		return nil
	})
}
