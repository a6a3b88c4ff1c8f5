//go:build unix

package main

import "syscall"

// ownSeconds returns the processor time that this process has used.
func ownSeconds() float64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		panic(err) // it fails only for invalid arguments
	}
	return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
}
