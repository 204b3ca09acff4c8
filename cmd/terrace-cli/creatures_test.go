package main

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"terrace/dev/worldtest"
)

func TestCreaturesAreAddedListedAndRemovedByKind(t *testing.T) {
	path := saveDemoWorld(t)
	listKinds := func(flags ...string) (kinds []string) {
		output, _ := runCLI(t, 0, append([]string{"creatures", path, "--json"}, flags...)...)
		var reports []creatureReport
		worldtest.Must(t, json.Unmarshal([]byte(output), &reports))
		for _, report := range reports {
			kinds = append(kinds, report.Kind)
		}
		return kinds
	}
	runCLI(t, 0, "creatures", path, "--remove")
	runCLI(t, 0, "creatures", path, "--add", "grey wolf", "--at", "600,80", "--count", "2")
	runCLI(t, 0, "creatures", path, "--add", "wolf_coyote", "--at", "14,2")
	runCLI(t, 0, "creatures", path, "--add", "Duck", "--at", "14,2")
	if actual, expected := listKinds("--kind", "wolf"), []string{"Wolf_Gray", "Wolf_Gray", "Wolf_Coyote"}; !slices.Equal(actual, expected) {
		t.Errorf("wolves = %q, expected %q", actual, expected)
	}
	if output, _ := runCLI(t, 0, "creatures", path, "--remove", "--kind", "hunters", "--area", "-50,-50,50,50", "--json"); !strings.Contains(output, `"creaturesRemoved": 1`) {
		t.Errorf("report = %s, expected 1 removed creature", output)
	}
	if actual, expected := listKinds(), []string{"Wolf_Gray", "Wolf_Gray", "Duck"}; !slices.Equal(actual, expected) {
		t.Errorf("remaining creatures = %q, expected %q", actual, expected)
	}
}

func TestCreaturesRejectsInvalidFlags(t *testing.T) {
	path := saveDemoWorld(t)
	for line, expected := range map[string]string{
		"--add cow --at 0,0":               "Cow_Black, Cow_Brown",
		"--add Alpaca --at 0,0":            "must be one of",
		"--add duck --at north":            "--at",
		"--add duck":                       "at",
		"--add duck --at 0,0 --count 0":    "from 1 to 5000",
		"--add duck --at 0,0 --count 5001": "5000",
		"--remove --kind=":                 "must be one of",
		"--remove --count 2":               "only with --add",
		"--dry-run":                        "apply only",
	} {
		if _, stderr := runCLI(t, exitUsage, append([]string{"creatures", path}, strings.Fields(line)...)...); !strings.Contains(stderr, expected) {
			t.Errorf("%s: stderr = %q, expected %q", line, stderr, expected)
		}
	}
}
