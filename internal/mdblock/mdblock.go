// Package mdblock keeps the computed parts of the manual's pages up to date.
package mdblock

import (
	"fmt"
	"os"
	"strings"
)

// Update replaces, for each name, what the page at path has between the lines
// "<!-- name -->" and "<!-- end -->".
func Update(path string, blocks map[string]string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	page := string(data)
	for name, text := range blocks {
		open, end := "<!-- "+name+" -->\n", "<!-- end -->\n"
		before, rest, _ := strings.Cut(page, open)
		_, after, ok := strings.Cut(rest, end)
		if !ok {
			return fmt.Errorf("%s has no block named %q", path, name)
		}
		page = before + open + "\n" + text + "\n" + end + after
	}
	return os.WriteFile(path, []byte(page), 0o666)
}
