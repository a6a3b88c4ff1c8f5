// Package workbench answers the requests of the Data and Experiments views, as package engine does for the lab.
package workbench

import (
	"encoding/json"
	"fmt"

	"github.com/proxlab/proxlab/internal/param"
	"github.com/proxlab/proxlab/internal/wire"
)

// Workbench remembers the work that is under way. It is not safe for concurrent use.
type Workbench struct{ readsData bool }

// New returns a workbench that answers every request.
func New() *Workbench { return &Workbench{readsData: true} }

// NewForExperiments returns a workbench that refuses data files, which never leave the browser.
func NewForExperiments() *Workbench { return &Workbench{} }

// Close ends the work that is under way.
func (w *Workbench) Close() {}

// Handle answers one request with a [wire] message, which holds either a "value" or an "error".
func (w *Workbench) Handle(message []byte) []byte {
	var r struct{ Op string }
	if err := json.Unmarshal(message, &r); err != nil {
		return wire.Error(fmt.Errorf("the request is not valid: %w", err))
	}
	return wire.Error(param.Unknown("", "request", r.Op, nil))
}
