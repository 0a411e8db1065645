package cli

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/dustin/go-humanize"
	"github.com/xrash/smetrics"
)

// List joins words as a sentence does: "a, b or c".
func List(words []string, conjunction string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " " + conjunction + " " + words[len(words)-1]
}

// Hint returns the end of a message about an unknown word: the choice that it
// most resembles, or else all of them.
func Hint(word string, choices []string) string {
	if s := suggestion(word, choices); s != "" {
		return s
	}
	return ": choose " + List(choices, "or")
}

func suggestion(word string, choices []string) string {
	best, score := "", 0.8 // anything less alike is no typo
	for _, choice := range choices {
		// Without the dashes that all flags share, which would make them all alike.
		a, b := strings.TrimLeft(strings.ToLower(word), "-"), strings.TrimLeft(choice, "-")
		if s := smetrics.JaroWinkler(a, b, 0.7, 4); s > score {
			best, score = choice, s
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf(": did you mean %s?", best)
}

// Choose returns the one of choices that a flag's value names, in any case.
func Choose(flag, value string, choices ...string) (string, error) {
	if word := strings.ToLower(strings.TrimSpace(value)); slices.Contains(choices, word) {
		return word, nil
	}
	return "", Usagef("unknown --%s %q%s", flag, value, Hint(value, choices))
}

// Printable escapes the control characters, but for line ends and tabs, that a
// label or a file's name might send to the terminal.
func Printable(text string) string {
	var b strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Counted returns a number with its noun: "1 shard", "1,000 shards".
func Counted[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(int64(n)) + " " + noun
}

// amount returns a total without the noise that summing fractions leaves.
func amount(x float64) string {
	if x == math.Trunc(x) && x < 1<<63 {
		return humanize.Comma(int64(x))
	}
	return strconv.FormatFloat(x, 'g', 10, 64)
}

// roughly returns a number to three digits: "950", "12.3M", "4.56G".
func roughly(x float64) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64)
	if x < 1000 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	x, prefix := humanize.ComputeSI(x)
	return strconv.FormatFloat(x, 'g', 3, 64) + prefix
}
