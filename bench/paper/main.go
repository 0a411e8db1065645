// Paper reproduces the results, other than timings, of Li, Wang and Kojaku:
// Figure 1 on a generated Holme-Kim network, and the accuracy panels of Figures
// 3 and 4 on that network and on each file given. It prints their numbers as
// Markdown tables, and draws them in reports.
//
//	go run ./bench/paper [flags] [FILE...]
package main

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"path/filepath"

	"github.com/canonet/canonet/internal/generate"
	"github.com/canonet/canonet/internal/mdblock"
)

func main() {
	log.SetFlags(0)
	s := study{figure1Replicates: 100}
	flag.StringVar(&s.out, "out", "out/paper", "the `folder` for the reports")
	flag.IntVar(&s.replicates, "replicates", 40, "replicates for Figures 3 and 4")
	flag.Uint64Var(&s.seed, "seed", 1, "the seed of every ensemble")
	flag.IntVar(&s.bruteForceNodes, "brute-force-nodes", 20_000, "leave brute force out above so many nodes")
	page := flag.String("update", "", "also put the tables into this Markdown `page`")
	flag.Parse()
	if err := run(s, *page, flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func run(s study, page string, files []string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if err := os.MkdirAll(s.out, 0o777); err != nil {
		return err
	}
	// The paper's setting: 5,000 nodes, 10 edges each, triangle probability 0.1.
	var list bytes.Buffer
	if err := generate.WriteEdges(&list, generate.HolmeKim(5000, 10, 0.1, 1)); err != nil {
		return err
	}
	holmeKim := filepath.Join(s.out, "holme-kim.txt")
	if err := os.WriteFile(holmeKim, list.Bytes(), 0o666); err != nil {
		return err
	}
	tables, err := s.figures(ctx, append([]string{holmeKim}, files...))
	if err != nil {
		return err
	}
	blocks := map[string]string{}
	for _, t := range tables {
		fmt.Printf("%s\n\n%s\n", t.title, t)
		blocks[t.title] = t.String()
	}
	log.Printf("the figures are in %s", s.out)
	if page == "" {
		return nil
	}
	return mdblock.Update(page, blocks)
}
