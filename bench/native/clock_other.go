//go:build !unix && !js

package main

import "time"

var launch = time.Now()

// ownSeconds stands in for processor time with wall time.
func ownSeconds() float64 { return time.Since(launch).Seconds() }
