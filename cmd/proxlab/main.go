// Command proxlab runs proximal methods, fits data, and serves the lab.
package main

import (
	"os"

	"github.com/proxlab/proxlab/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }
