package main

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

var writeFlags = flag.String("write-flags", "", "write the list of flags to this file, for a release")

// listFlagSpecs returns one line for each command, accepted flag type and flag default. All are a stable
// interface.
func listFlagSpecs() (flagSpecs []string) {
	for _, cmd := range newRootCommand(&console{}).Commands() {
		flagSpecs = append(flagSpecs, cmd.Name())
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			name := fmt.Sprintf("%s --%s", cmd.Name(), f.Name)
			for syntax := range strings.SplitSeq(f.Value.Type(), "|") {
				flagSpecs = append(flagSpecs, fmt.Sprintf("%s takes %s", name, syntax))
			}
			if f.Annotations[cobra.BashCompOneRequiredFlag] == nil {
				flagSpecs = append(flagSpecs, fmt.Sprintf("%s may be left out, and is then %q", name, f.DefValue))
			}
		})
	}
	return flagSpecs
}

// widenedFlagSpecs maps each released line of a flag that now accepts more values to its current line.
var widenedFlagSpecs = map[string]string{
	"new --seed takes int32":                      "new --seed takes string",
	`new --seed may be left out, and is then "0"`: `new --seed may be left out, and is then ""`, // the seed is still random by default
	"find --limit takes uint16":                   "find --limit takes int",
}

// changedDefaultPattern matches the released defaults that CHANGELOG.md lists as changed.
var changedDefaultPattern = regexp.MustCompile(`^(\S+ --cover .*"same"|export --beyond .*"void"|export --unsaved .*"skip"|(hills|mesas|dunes) --height may .*)$`)

func TestReleasedFlagsRemainCompatible(t *testing.T) {
	flagSpecs := listFlagSpecs()
	if *writeFlags != "" {
		if err := os.WriteFile(*writeFlags, []byte(strings.Join(flagSpecs, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for _, release := range []string{"16e37c5", "d3daf20"} {
		for flagSpec := range strings.Lines(readFile(t, "testdata/flags-"+release+".txt")) {
			flagSpec = strings.TrimSpace(flagSpec)
			if !slices.Contains(flagSpecs, cmp.Or(widenedFlagSpecs[flagSpec], flagSpec)) && !changedDefaultPattern.MatchString(flagSpec) {
				t.Errorf("no longer true since %s: %s", release, flagSpec)
			}
		}
	}
}
