package entities

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"terrace/internal/message"
	"terrace/world"
	"terrace/world/gamestate"
)

// ChangeSettings writes the fields of settings that differ from [gamestate.Snapshot.Settings].
func ChangeSettings(w *world.World, settings gamestate.Settings) (world.CommitResult, error) {
	var oldSettings gamestate.Settings
	applyChange := func(c *projectChange) error {
		oldSettings = c.state.Settings()
		players := slices.Clone(settings.Players)
		err := cmp.Or(
			c.setGameInfo(oldSettings, settings),
			c.setRules(oldSettings.Rules, settings.Rules),
			c.setWorldSpawn(oldSettings, settings.Spawn, players),
			c.setPlayers(oldSettings.Players, players))
		c.notes = slices.CompactFunc(c.notes, message.Text.Equal)
		return err
	}
	settingsWithNewPlayers := w.GameState().Settings()
	settingsWithNewPlayers.Players = settings.Players
	if reflect.DeepEqual(settingsWithNewPlayers, settings) {
		return changeProject(w, "Player", applyChange)
	}
	result, err := changeProject(w, "Settings", applyChange)
	if err == nil && oldSettings.GameMode == gamestate.CreativeMode && settings.GameMode != gamestate.CreativeMode && len(settings.Players) > 0 {
		result.Notes = append(result.Notes, message.New("What a player carried in Creative mode stays in that mode. Check their pack."))
	}
	if err == nil && settings.Name != oldSettings.Name {
		result.Notes = append(result.Notes, w.GameState().NameWarnings()...)
	}
	return result, err
}

var boolNames = map[bool]string{true: "True", false: "False"}

func (c *projectChange) setGameInfo(oldSettings, settings gamestate.Settings) error {
	if err := gamestate.ValidateName(settings.Name); err != nil && settings.Name != oldSettings.Name {
		return err
	}
	if oldSettings.Season == "" && (settings.Season != "" || settings.AreSeasonsChanging) {
		return errors.New("seasons came with version 2.4 of the game, and this world is older")
	}
	setIfChanged := func(isChanged bool, name, typeName string, value any) {
		if isChanged {
			c.editor.SetValue(c.state.Document.Root, []string{"Subsystems", "GameInfo"}, name, typeName, fmt.Sprint(value))
		}
	}
	seasonMidpoint := (float64(slices.Index(gamestate.Seasons(), settings.Season)) + 0.5) / 4
	setIfChanged(settings.Name != oldSettings.Name, "WorldName", "string", settings.Name)
	setIfChanged(settings.GameMode != oldSettings.GameMode, "GameMode", "Game.GameMode", settings.GameMode)
	setIfChanged(settings.TimeOfDay != oldSettings.TimeOfDay, "TimeOfDayMode", "Game.TimeOfDayMode", settings.TimeOfDay)
	setIfChanged(settings.HasWeather != oldSettings.HasWeather, "AreWeatherEffectsEnabled", "bool", boolNames[settings.HasWeather])
	setIfChanged(settings.Season != oldSettings.Season, "TimeOfYear", "float", seasonMidpoint)
	setIfChanged(settings.AreSeasonsChanging != oldSettings.AreSeasonsChanging, "AreSeasonsChanging", "bool", boolNames[settings.AreSeasonsChanging])
	return errors.Join(
		validateEnum("game mode", oldSettings.GameMode, settings.GameMode, gamestate.GameModes(c.state.Blocks.Version())),
		validateEnum("time of day", oldSettings.TimeOfDay, settings.TimeOfDay, gamestate.TimesOfDay()),
		validateEnum("season", oldSettings.Season, settings.Season, gamestate.Seasons()),
	)
}

func (c *projectChange) setRules(oldRules, newRules gamestate.Rules) error {
	for _, rule := range gamestate.ListRules() {
		isEnabled, isSet := newRules[rule]
		wasEnabled, isSupported := oldRules[rule]
		switch {
		case isSet && !isSupported:
			return message.Errorf("the setting %s needs version %v of the game, and this world is older", rule.Name, rule.MinVersion)
		case isSet && isEnabled != wasEnabled:
			c.editor.SetValue(c.state.Document.Root, []string{"Subsystems", "GameInfo"}, rule.Name, rule.Type, rule.FormatValue(isEnabled))
		}
	}
	return nil
}

// validateEnum returns an error unless newValue equals oldValue or is in validValues.
func validateEnum(settingName, oldValue, newValue string, validValues []string) error {
	if newValue == oldValue || slices.Contains(validValues, newValue) {
		return nil
	}
	return message.Errorf("in this version of the game the %s must be one of %s", settingName, strings.Join(validValues, ", "))
}
