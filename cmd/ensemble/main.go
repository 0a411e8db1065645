// Ensemble describes, verifies, exports and analyses what submit wrote.
package main

import (
	"github.com/canonet/canonet/internal/cli"
	"github.com/canonet/canonet/internal/command/ensemble"
)

func main() { cli.Main(ensemble.App()) }
