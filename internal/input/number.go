package input

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// plainInt parses a label that is a plainly written INT32: no plus, no leading
// zero, and so the one spelling of its number.
func plainInt[T string | []byte](s T) (int32, bool) {
	sign := int64(1)
	if len(s) > 1 && s[0] == '-' && s[1] != '0' {
		sign, s = -1, s[1:]
	}
	if len(s) == 0 || len(s) > 10 || s[0] == '0' && len(s) > 1 {
		return 0, false
	}
	var n int64
	for i := range len(s) {
		if s[i]-'0' > 9 {
			return 0, false
		}
		n = 10*n + int64(s[i]-'0')
	}
	n *= sign
	return int32(n), n == int64(int32(n))
}

// decimal parses a number with a decimal point. Unlike strconv it takes no
// hexadecimal and no underscores, and leaves one that is too large infinite.
func decimal(s string) (float64, bool) {
	if strings.ContainsAny(s, "xX_") {
		return 0, false
	}
	x, err := strconv.ParseFloat(s, 64)
	return x, err == nil || errors.Is(err, strconv.ErrRange)
}

// isNumber reports whether s is meant as a number, however it is written.
func isNumber(s string) bool {
	if s == "" || s[0] > '9' {
		return false
	}
	_, ok := decimal(strings.ReplaceAll(s, ",", ""))
	return ok
}

// missingValues are what programs write for a value that they lack.
var missingValues = []string{"NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", `\N`}

// isText reports whether s is neither a number nor a gap among numbers.
func isText(s string) bool {
	return s != "" && s != "-" && !isNumber(s) && !slices.Contains(missingValues, s) && !strings.EqualFold(s, "inf")
}

// inThousands reports whether s could be a whole number with mark between its
// thousands.
func inThousands(s string, mark rune) bool {
	groups := strings.Split(strings.TrimPrefix(s, "-"), string(mark))
	for i, g := range groups {
		if strings.Trim(g, "0123456789") != "" || g == "" || len(g) > 3 || i > 0 && len(g) < 3 {
			return false
		}
	}
	return len(groups) > 1 && groups[0][0] != '0'
}

// A numberStyle says what a comma or a point before three digits means.
type numberStyle struct {
	commas     bool // some number has a comma that can only be decimal
	points     bool // likewise, a point
	semicolons bool // the separator of those who write decimal commas
}

func (style numberStyle) parse(field []byte) (float64, error) {
	if n, ok := plainInt(field); ok {
		return float64(n), nil
	}
	s := string(field)
	ambiguous := (style.commas || style.semicolons && !style.points) && inThousands(s, '.')
	if strings.Contains(s, ",") {
		ambiguous = !style.commas && !style.semicolons && inThousands(s, ',')
		s = strings.Replace(s, ",", ".", 1)
	}
	x, ok := decimal(s)
	switch {
	case s == "":
		return 0, errors.New("is empty")
	case ambiguous && ok:
		return 0, fmt.Errorf("%s may have a decimal mark or a thousands separator; save the table with commas between fields, decimal points, and no thousands separators", quote(field))
	case !ok && isNumber(strings.NewReplacer(".", "", " ", "", "'", "", "\u00a0", "", "\u202f", "").Replace(s)):
		return 0, fmt.Errorf("%s is not a plain number; save numbers without thousands separators", quote(field))
	case !ok || math.IsNaN(x):
		return 0, fmt.Errorf("%s is not a number", quote(field))
	}
	return x, nil
}

// declaredSize parses a count of nodes that a header declares.
func declaredSize(field []byte) (int, error) {
	n, err := strconv.ParseUint(string(field), 10, 64)
	switch {
	case errors.Is(err, strconv.ErrSyntax):
		return 0, fmt.Errorf("%s is not a number of nodes", quote(field))
	case n > maxNodes:
		return 0, fmt.Errorf("declares more than the limit of %s nodes", grouped(maxNodes))
	}
	return int(n), nil
}

// position parses a node's number, from 1 to size.
func position(field []byte, size int) (key, error) {
	n, err := strconv.Atoi(string(field))
	if err != nil || n < 1 || n > size {
		return 0, fmt.Errorf("%s is not a number from 1 to the declared %d", quote(field), size)
	}
	return key(n), nil
}
