package main

import "syscall/js"

// ownSeconds returns the processor time that node has used.
func ownSeconds() float64 {
	usage := js.Global().Get("process").Call("cpuUsage")
	return (usage.Get("user").Float() + usage.Get("system").Float()) / 1e6
}
