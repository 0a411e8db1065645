package stats

import (
	"fmt"
	"slices"
	"strings"

	"github.com/canonet/canonet/pkg/model"
)

// Select returns the statistics to compute, in the order of [Names].
//
// With no names it chooses all that apply, less those that the input gives no
// degrees for and those that would be far too slow, and returns notices about
// both. Otherwise it chooses the named ones, however slow; "rich_club" and
// "triad" name whole families. The result depends on the arguments alone.
func Select(kind model.Kind, weighted bool, targets *model.Targets, names []string) (selected, notices []string, err error) {
	hasDegrees := endDegrees(targets) != nil
	if len(names) == 0 {
		names, notices = defaults(kind, weighted, hasDegrees, degreeClasses(targets))
	}
	wanted := map[string]bool{}
	for _, name := range names {
		f, members := expand(name)
		if f == nil {
			return nil, nil, unknown(name)
		}
		if err := f.check(kind, weighted, hasDegrees); err != nil {
			return nil, nil, fmt.Errorf("%s %w", name, err)
		}
		for _, s := range members {
			wanted[s.Name] = true
		}
	}
	return slices.DeleteFunc(Names(), func(name string) bool { return !wanted[name] }), notices, nil
}

// expand returns the statistics that a name, perhaps a family's, stands for.
func expand(name string) (*family, []Statistic) {
	if f, i := find(name); f != nil {
		return f, f.members[i : i+1]
	}
	for _, f := range families {
		if f.label() == name {
			return f, f.members
		}
	}
	return nil, nil
}

func defaults(kind model.Kind, weighted, hasDegrees bool, classes []class) (names, notices []string) {
	var noDegrees, slow []string
	for _, f := range families {
		switch {
		case f.check(kind, weighted, true) != nil:
		case f.needsDegrees && !hasDegrees:
			noDegrees = append(noDegrees, f.label())
		case f.work != nil && f.work(classes) > maxWork:
			slow = append(slow, f.label())
		default:
			names = append(names, f.label())
		}
	}
	if noDegrees != nil {
		notices = append(notices, "left out because the input gives no degrees: "+strings.Join(noDegrees, ", "))
	}
	if slow != nil {
		notices = append(notices, "left out as too slow for a network this large and dense: "+strings.Join(slow, ", ")+
			"; name them in --statistics to compute them anyway")
	}
	return names, notices
}
