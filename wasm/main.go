//go:build js && wasm

// Command wasm is the lab's engine for the browser.
package main

import (
	"github.com/proxlab/proxlab/internal/bridge"
	"github.com/proxlab/proxlab/internal/engine"
)

func main() { bridge.Serve(engine.New().Handle) }
