// Package parallel shares work among the cores.
package parallel

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// Guarded turns a panic into an error, since one outside a request's goroutine would take the desk down with it.
func Guarded(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return work()
}

// For does numbered pieces of work on every core.
func For(ctx context.Context, count int, work func(index int)) error {
	var taken atomic.Int64
	workUntilDone := func() error {
		for ctx.Err() == nil {
			index := int(taken.Add(1)) - 1
			if index >= count {
				break
			}
			work(index)
		}
		return nil
	}
	var workers sync.WaitGroup
	failures := make([]error, min(count, runtime.GOMAXPROCS(0)))
	for worker := range failures {
		workers.Go(func() { failures[worker] = Guarded(workUntilDone) })
	}
	workers.Wait()
	failures = append(failures, ctx.Err())
	return errors.Join(failures...)
}
