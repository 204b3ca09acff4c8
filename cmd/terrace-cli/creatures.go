package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"terrace/tools/entities"
	"terrace/tools/parse"
	"terrace/voxel"
	"terrace/voxel/creatures"
	"terrace/world"
	"terrace/world/gamestate"
)

// creatureFlags holds the flags of the creatures command.
type creatureFlags struct {
	addedKind, position, kindFilter string
	count                           int
	removes                         bool
	area                            *areaFlag
}

// creatureReport is one row of the JSON list. Its keys are a stable interface.
type creatureReport struct {
	Kind      string  `json:"kind"`
	X         float64 `json:"x"`
	Y         float64 `json:"y"`
	Z         float64 `json:"z"`
	IsDormant bool    `json:"dormant"`
}

// huntersKeyword is the value of --kind that matches every hunter.
const huntersKeyword = "hunters"

func newCreaturesCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use: "creatures WORLD", Short: "List, add or remove animals and boats", Args: requireWorldArg,
		Long: `List the animals and boats, with --add add some, or with --remove remove them.
KIND is the game's name, such as Cow_Brown, or Terrace's, such as brown_cow.
--kind also takes a species, such as cow, or the word hunters.
Fish go in water and the others on safe ground, up to 32 blocks from --at.`,
		Example: `  terrace-cli creatures MyWorld.scworld --add Horse_Bay_Saddled --at 10,-4
  terrace-cli creatures MyWorld.scworld --remove --kind hunters --area -100,-100,99,99`,
	}
	f := &creatureFlags{count: 1}
	cmd.Flags().StringVar(&f.addedKind, "add", "", "add creatures of this `KIND`")
	cmd.Flags().StringVar(&f.position, "at", "", "the `PLACE` for --add: X,Y,Z, or X,Z for the surface")
	addIntFlag(cmd, &f.count, "count", "the `NUMBER` to add").maxValue = entities.MaxHerdSize
	cmd.Flags().BoolVar(&f.removes, "remove", false, "remove all that --kind and --area match")
	cmd.Flags().StringVar(&f.kindFilter, "kind", "", "list or remove only this `KIND`")
	f.area = addAreaFlag(cmd)
	cmd.Flags().Lookup("area").Usage = "list or remove only between these two corners"
	cmd.MarkFlagsRequiredTogether("add", "at")
	for _, name := range []string{"remove", "kind", "area"} {
		cmd.MarkFlagsMutuallyExclusive("add", name)
	}
	save, isSet := addSaveFlags(cmd), cmd.Flags().Changed
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case isSet("count") && !isSet("add"):
			return newUsageErrorf("--count applies only with --add")
		case f.count < 1:
			return newUsageErrorf("--count must be from 1 to %d", entities.MaxHerdSize)
		case isSet("add"):
			return c.runEdit(cmd, args[0], save, func(w *world.World) (func() editReport, error) { return f.addHerd(cmd.Context(), c, w) })
		case f.removes:
			return c.runEdit(cmd, args[0], save, func(w *world.World) (func() editReport, error) { return f.removeCreatures(c, w, isSet("kind")) })
		case hasWriteFlag(cmd):
			return newUsageErrorf("--out, --force and --dry-run apply only with --add or --remove")
		}
		return c.withWorld(cmd.Context(), args[0], true, func(w *world.World) error { return f.printCreatures(c, w, isSet("kind"), save.asJSON) })
	}
	return cmd
}

func (f *creatureFlags) addHerd(ctx context.Context, c *console, w *world.World) (func() editReport, error) {
	position, err := parse.ParsePosition(f.position)
	if err != nil {
		return nil, newUsageErrorf("--at %q: %v", f.position, err)
	}
	kinds := creatures.List(voxel.Version24)
	index := slices.IndexFunc(kinds, func(kind *creatures.Kind) bool { return matchesName(f.addedKind, kind.Template, kind.Name) })
	if index < 0 {
		return nil, newUnknownKindError(w, "add", f.addedKind)
	}
	result, err := entities.AddHerd(ctx, w, entities.Herd{Kind: kinds[index], Target: position.GetPlayerTarget(), Count: f.count, Heading: math.Pi})
	return c.newProjectReporter(entities.DescribeAddedCreatures(kinds[index], result).String(), result), err
}

func matchesName(text string, names ...string) bool {
	_, err := parse.ParseChoice(text, names)
	return err == nil
}

// newUnknownKindError lists the templates of the species that text names or, if there is none, all of w's version.
func newUnknownKindError(w *world.World, flagName, text string) error {
	var allTemplates, speciesTemplates []string
	for _, kind := range creatures.List(w.Catalogue().Version()) {
		allTemplates = append(allTemplates, kind.Template)
		if matchesName(text, voxel.GetSpecies(kind.Template)) {
			speciesTemplates = append(speciesTemplates, kind.Template)
		}
	}
	if speciesTemplates != nil {
		allTemplates = speciesTemplates
	}
	return newUsageErrorf("--%s %q: it must be one of %s", flagName, text, strings.Join(allTemplates, ", "))
}

// newFilter returns the predicate of --area and, if hasKind is true, of --kind.
func (f *creatureFlags) newFilter(w *world.World, hasKind bool) (func(gamestate.Creature) bool, error) {
	candidates := w.GameState().Creatures() // a mod may add templates
	for _, kind := range creatures.List(voxel.Version24) {
		candidates = append(candidates, gamestate.Creature{Template: kind.Template})
	}
	isMatchingTemplate, isKnown := map[string]bool{}, false
	for _, candidate := range candidates {
		if _, isTested := isMatchingTemplate[candidate.Template]; isTested {
			continue
		}
		names := []string{candidate.Template, creatures.GetName(candidate.Template), voxel.GetSpecies(candidate.Template)}
		if candidate.IsHunter() {
			names = append(names, huntersKeyword)
		}
		isMatchingTemplate[candidate.Template] = !hasKind || matchesName(f.kindFilter, names...)
		isKnown = isKnown || isMatchingTemplate[candidate.Template]
	}
	if !isKnown {
		return nil, newUnknownKindError(w, "kind", f.kindFilter)
	}
	return func(creature gamestate.Creature) bool {
		return isMatchingTemplate[creature.Template] && f.area.includes(creature.BaseCell().Column())
	}, nil
}

func (f *creatureFlags) removeCreatures(c *console, w *world.World, hasKind bool) (func() editReport, error) {
	matches, err := f.newFilter(w, hasKind)
	if err != nil {
		return nil, err
	}
	result, err := entities.RemoveCreatures(w, matches)
	return c.newProjectReporter(entities.DescribeRemovedCreatures(result).String(), result), err
}

func (f *creatureFlags) printCreatures(c *console, w *world.World, hasKind, asJSON bool) error {
	matches, err := f.newFilter(w, hasKind)
	if err != nil {
		return err
	}
	reports := []creatureReport{}
	for _, creature := range w.GameState().Creatures() {
		if matches(creature) {
			reports = append(reports, creatureReport{creature.Template, creature.X, creature.Y, creature.Z, creature.IsDormant})
		}
	}
	if asJSON {
		return c.printJSON(reports)
	}
	for _, report := range reports {
		line := fmt.Sprintf("%-24s %.1f,%.1f,%.1f", report.Kind, report.X, report.Y, report.Z)
		if report.IsDormant {
			line += "  dormant"
		}
		c.printf("%s", line)
	}
	if len(reports) == 0 {
		c.printWarnings("There are none.")
	}
	return nil
}
