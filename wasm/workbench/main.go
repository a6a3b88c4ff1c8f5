//go:build js && wasm

// Command workbench is the browser's engine for the Data and Experiments views.
package main

import (
	"github.com/proxlab/proxlab/internal/bridge"
	"github.com/proxlab/proxlab/internal/workbench"
)

func main() { bridge.Serve(workbench.New().Handle) }
