// Package lab is the single door to proxlab's methods: it takes a Spec in JSON and returns a Result.
// Links, lessons, the command and the HTTP API all use this one format; docs/reference.md lists its keys.
package lab

import (
	"context"

	"github.com/proxlab/proxlab/internal/batch"
	"github.com/proxlab/proxlab/internal/param"
)

type (
	// Result is the outcome of a Spec. Its fields are the keys of the JSON Result, to which it encodes.
	Result = batch.Result
	// Step is one entry of a Result's Steps.
	Step = batch.Step
	// Error is a fault in a Spec. Its Path names the key at fault, such as "method.sigma".
	Error = param.Error
)

// Run checks a Spec and runs it. A run that does not converge is a Result with another status, and so is
// one that ctx cancels. The error is always an [*Error].
func Run(ctx context.Context, spec []byte) (*Result, error) {
	return batch.Run(ctx, spec, batch.Default)
}
