// Holme-kim prints the edge list of a scale-free network with more triangles
// than its degrees explain: the setting of Figure 1 of Li, Wang and Kojaku.
package main

import (
	"log"
	"os"

	"github.com/canonet/canonet/internal/generate"
)

func main() {
	if err := generate.WriteEdges(os.Stdout, generate.HolmeKim(5000, 10, 0.1, 1)); err != nil {
		log.Fatal(err)
	}
}
