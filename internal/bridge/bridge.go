//go:build js && wasm

// Package bridge exposes an engine to JavaScript.
package bridge

import (
	"runtime/debug"
	"syscall/js"
)

// Serve defines the global function proxlabHandle, from a request in one or more Uint8Arrays to a Uint8Array
// reply, and never returns.
func Serve(handle func([]byte) []byte) {
	// Collection is not concurrent here, so each one delays a frame. A ballast makes them rare while the
	// heap is small, without multiplying a large heap as a high percentage would.
	ballast := make([]byte, 24<<20)
	debug.SetGCPercent(50)
	js.Global().Set("proxlabHandle", js.FuncOf(func(_ js.Value, args []js.Value) any {
		ballast[0]++
		length := 0
		for _, part := range args {
			length += part.Length()
		}
		request := make([]byte, length)
		for at, i := 0, 0; i < len(args); i++ {
			at += js.CopyBytesToGo(request[at:], args[i])
		}
		reply := handle(request)
		array := js.Global().Get("Uint8Array").New(len(reply))
		js.CopyBytesToJS(array, reply)
		return array
	}))
	select {}
}
