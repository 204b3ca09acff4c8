package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"terrace/tools/entities"
	"terrace/tools/parse"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
)

// settingsFlags holds the flags of the settings command. setters maps each flag name to the function that applies
// it.
type settingsFlags struct {
	cmd          *cobra.Command
	setters      map[string]func(*gamestate.Settings) error
	playerNumber *int
	addsPlayer   *bool
}

func (f settingsFlags) addEnumFlag(name, usage string, values []string, field func(*gamestate.Settings) *string) {
	c := addChoiceFlag(f.cmd, name, usage, strings.Fields(strings.ToLower(strings.Join(values, " ")))...)
	f.cmd.Flag(name).DefValue = ""
	f.setters[name] = func(settings *gamestate.Settings) error {
		*field(settings) = values[c.index()]
		return nil
	}
}

func (f settingsFlags) addOnOffFlag(name, usage string, setValue func(settings *gamestate.Settings, isOn bool)) {
	c := addChoiceFlag(f.cmd, name, usage, "on", "off")
	f.cmd.Flag(name).DefValue = ""
	f.setters[name] = func(settings *gamestate.Settings) error {
		setValue(settings, c.value == "on")
		return nil
	}
}

// ruleFlags has the flag of each rule. Its label is the field name in the output.
var ruleFlags = map[gamestate.Rule]struct{ name, label, usage string }{
	gamestate.Respawning:            {"respawning", "Respawning", "if off, death restarts an adventure"},
	gamestate.SurvivalMechanics:     {"survival-mechanics", "Survival", "hunger, cold and tiredness; needs 2.1"},
	gamestate.StaticEnvironment:     {"static-environment", "Static", "if on, no new animals appear"},
	gamestate.SupernaturalCreatures: {"supernatural-creatures", "Werewolves", "werewolves; needs 2.1"},
	gamestate.FriendlyFire:          {"friendly-fire", "PvP", "players can hurt each other; needs 2.2"},
}

func (f settingsFlags) addPlayerSetter(name string, setter func(*gamestate.Player) error) {
	f.setters[name] = func(settings *gamestate.Settings) error {
		if *f.playerNumber < 1 || *f.playerNumber > len(settings.Players) {
			return fmt.Errorf("there is no player %d: the world has %d", *f.playerNumber, len(settings.Players))
		}
		return setter(&settings.Players[*f.playerNumber-1])
	}
}

// addPositionFlag adds a flag, and returns the function that stores its value at target.
func (f settingsFlags) addPositionFlag(name, usage string) func(target **voxel.BlockPos) error {
	text := f.cmd.Flags().String(name, "", usage+": `X,Y,Z`, or X,Z to stand on the ground")
	return func(target **voxel.BlockPos) error {
		position, err := parse.ParsePosition(*text)
		if err != nil {
			return newUsageErrorf("--%s: %v", name, err)
		}
		*target = new(position.GetPlayerTarget())
		return nil
	}
}

func addSettingsFlags(cmd *cobra.Command) settingsFlags {
	f := settingsFlags{cmd: cmd, setters: map[string]func(*gamestate.Settings) error{}}
	name := cmd.Flags().String("name", "", "the world's name")
	f.setters["name"] = func(settings *gamestate.Settings) error {
		if settings.Name = *name; gamestate.ValidateName(settings.Name) != nil {
			return usageError{gamestate.ValidateName(settings.Name)}
		}
		return nil
	}
	f.addEnumFlag("game-mode", "survival needs 2.3", gamestate.GameModes(voxel.Version24), func(settings *gamestate.Settings) *string { return &settings.GameMode })
	f.addEnumFlag("time-of-day", "any but changing stops the clock", gamestate.TimesOfDay(), func(settings *gamestate.Settings) *string { return &settings.TimeOfDay })
	f.addOnOffFlag("weather", "rain, snow and lightning", func(settings *gamestate.Settings, isOn bool) { settings.HasWeather = isOn })
	f.addEnumFlag("season", "needs 2.4", gamestate.Seasons(), func(settings *gamestate.Settings) *string { return &settings.Season })
	f.addOnOffFlag("changing-seasons", "needs 2.4", func(settings *gamestate.Settings, isOn bool) { settings.AreSeasonsChanging = isOn })
	for _, rule := range gamestate.ListRules() {
		f.addOnOffFlag(ruleFlags[rule].name, ruleFlags[rule].usage, func(settings *gamestate.Settings, isOn bool) { settings.Rules[rule] = isOn })
	}
	storeWorldSpawn := f.addPositionFlag("world-spawn", "move the world's spawn point")
	f.setters["world-spawn"] = func(settings *gamestate.Settings) error { return storeWorldSpawn(&settings.Spawn) }
	f.addsPlayer = cmd.Flags().Bool("add-player", false, "add a player at the world's spawn point, whose pack 'items' can fill")
	f.playerNumber = new(1)
	addIntFlag(cmd, f.playerNumber, "player", "the `NUMBER` of the player that the next flags are about")
	storePosition, storeSpawn := f.addPositionFlag("position", "move the player"), f.addPositionFlag("spawn", "move the player's spawn point")
	f.addPlayerSetter("position", func(p *gamestate.Player) error { return storePosition(&p.Position) })
	f.addPlayerSetter("spawn", func(p *gamestate.Player) error { return storeSpawn(&p.Spawn) })
	health := new(0)
	addIntFlag(cmd, health, "health", "from 1 to 100 `PERCENT`; it revives a dead player")
	f.addPlayerSetter("health", func(p *gamestate.Player) error {
		p.Health = health
		return nil
	})
	revive := cmd.Flags().Bool("revive", false, "the same as --health 100")
	f.addPlayerSetter("revive", func(p *gamestate.Player) error {
		if *revive {
			p.Health = new(100)
		}
		return nil
	})
	cmd.MarkFlagsMutuallyExclusive("health", "revive", "add-player")
	cmd.MarkFlagsMutuallyExclusive("position", "add-player")
	cmd.MarkFlagsMutuallyExclusive("spawn", "add-player")
	return f
}

func newSettingsCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use: "settings WORLD", Short: "Show or change the name, mode, time, weather, adventure rules and players", Args: requireWorldArg,
		Example: "  terrace-cli settings MyWorld.scworld --game-mode harmless --revive --position 120,-40",
	}
	flags, save := addSettingsFlags(cmd), addSaveFlags(cmd)
	updatesSnapshot := cmd.Flags().Bool("update-snapshot", false, "only make an adventure restart from the world as it is now")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *updatesSnapshot {
			return c.runSnapshotUpdate(cmd, args[0])
		}
		var setters []func(*gamestate.Settings) error
		cmd.Flags().Visit(func(flag *pflag.Flag) {
			if setter := flags.setters[flag.Name]; setter != nil {
				setters = append(setters, setter)
			}
		})
		if len(setters) == 0 && !*flags.addsPlayer && save.outPath == "" && !save.asJSON {
			return c.withWorld(cmd.Context(), args[0], true, func(w *world.World) error {
				c.printSettings(w.GameState().Settings())
				return nil
			})
		}
		return c.runEdit(cmd, args[0], save, func(w *world.World) (func() editReport, error) {
			settings := w.GameState().Settings()
			for _, setter := range setters {
				if err := setter(&settings); err != nil {
					return nil, err
				}
			}
			result, err := entities.ChangeSettings(w, settings)
			if err == nil && *flags.addsPlayer {
				settingsNotes := result.Notes
				result, err = entities.AddPlayer(w)
				result.Notes = append(settingsNotes, result.Notes...)
			}
			return func() editReport {
				c.printSettings(w.GameState().Settings())
				c.printNotes(result.Notes...)
				return newProjectReport("Changed the settings.", result)
			}, err
		})
	}
	return cmd
}

func (c *console) runSnapshotUpdate(cmd *cobra.Command, path string) error {
	if cmd.Flags().NFlag() > 1 {
		return newUsageErrorf("--update-snapshot takes no other flags; saving any change updates the snapshot too")
	}
	return c.withWorld(cmd.Context(), path, false, func(w *world.World) error {
		result, err := world.UpdateSnapshot(cmd.Context(), w, c.newProgress("Saving"))
		switch {
		case err != nil:
		case result.BackupNumber == 0:
			c.printf("Nothing was saved: the world needs no new snapshot.")
		default:
			c.printSaveResult(w.Path(), result)
		}
		return err
	})
}

func (c *console) printSettings(settings gamestate.Settings) {
	switchLabels := map[bool]string{true: "on", false: "off"}
	c.printField("Name", "%s", settings.Name)
	c.printField("Game mode", "%s", settings.GameMode)
	c.printField("Time", "%s", settings.TimeOfDay)
	c.printField("Weather", "%s", switchLabels[settings.HasWeather])
	if settings.Season != "" {
		c.printField("Season", "%s; changing seasons %s", settings.Season, switchLabels[settings.AreSeasonsChanging])
	}
	for _, rule := range gamestate.ListRules() {
		if isEnabled, isSupported := settings.Rules[rule]; isSupported {
			c.printField(ruleFlags[rule].label, "%s", switchLabels[isEnabled])
		}
	}
	if settings.Spawn != nil {
		c.printField("Spawn", "%v", *settings.Spawn)
	}
	for i, p := range settings.Players {
		text := p.Name
		if p.Position != nil {
			text += fmt.Sprint(" at ", *p.Position)
		}
		if p.Spawn != nil {
			text += fmt.Sprint("; spawn ", *p.Spawn)
		}
		if p.Health != nil {
			text += fmt.Sprintf("; health %d%%", *p.Health)
		}
		c.printField(fmt.Sprint("Player ", i+1), "%s", text)
	}
}
