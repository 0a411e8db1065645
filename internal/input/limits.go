package input

import "fmt"

// The limits that docs/input.md states.
const (
	maxNodes      = 500_000_000 // distinct labels, or nodes that a header declares
	maxUnlisted   = 10_000_000  // declared nodes beyond two for each row of the file
	maxLabel      = 64 << 10    // bytes
	maxLabelBytes = 1<<32 - 1   // of all distinct labels together
	maxLine       = 64 << 20    // bytes of a line, or of a token of XML, JSON or GML
	maxDepth      = 200         // of nested elements, lists and objects
	maxAttributes = 1000        // distinct attributes of edges
	maxWeight     = 1 << 53     // a float64 holds every whole number below it
)

var (
	errLongLine  = fmt.Errorf("a line or value is longer than the limit of %d MiB; is a quote left open?", maxLine>>20)
	errDeep      = fmt.Errorf("nested deeper than the limit of %d levels", maxDepth)
	errManyNodes = fmt.Errorf("more than the limit of %s nodes, or of 4 GiB of labels", grouped(maxNodes))
)
