package gamestate

import (
	"strings"

	"terrace/voxel"
)

// Rule is an on/off setting in the GameInfo subsystem that matters to an adventure.
type Rule struct {
	// Name and Type are those of the value in the project file.
	Name, Type string
	// MinVersion is the earliest version that is known to have the setting.
	MinVersion       voxel.Version
	onText, offText  string
	isEnabledDefault bool
}

const version127 = voxel.Version128 - 1

// The keys of [Rules].
var (
	Respawning            = newBoolRule("IsAdventureRespawnAllowed", version127)
	SurvivalMechanics     = newBoolRule("AreAdventureSurvivalMechanicsEnabled", voxel.Version21)
	SupernaturalCreatures = newBoolRule("AreSupernaturalCreaturesEnabled", voxel.Version21)
	FriendlyFire          = newBoolRule("IsFriendlyFireEnabled", voxel.Version22)
	StaticEnvironment     = Rule{
		Name: "EnvironmentBehaviorMode", Type: "Game.EnvironmentBehaviorMode", MinVersion: version127,
		onText: "Static", offText: "Living",
	}
)

func newBoolRule(name string, minVersion voxel.Version) Rule {
	return Rule{Name: name, Type: "bool", MinVersion: minVersion, onText: "True", offText: "False", isEnabledDefault: true}
}

// ListRules returns the rules of all versions, in display order.
func ListRules() []Rule {
	return []Rule{Respawning, SurvivalMechanics, StaticEnvironment, SupernaturalCreatures, FriendlyFire}
}

// FormatValue returns the text that the project file stores for isEnabled.
func (r Rule) FormatValue(isEnabled bool) string {
	if isEnabled {
		return r.onText
	}
	return r.offText
}

// Rules maps each rule that a world's version has to whether it is enabled.
type Rules map[Rule]bool

func (s *Snapshot) readRules() Rules {
	rules, gameInfo := Rules{}, s.Document.Subsystem("GameInfo")
	for _, rule := range ListRules() {
		if s.Blocks.Version() >= rule.MinVersion {
			isOverridden := strings.EqualFold(gameInfo.Text(rule.Name), rule.FormatValue(!rule.isEnabledDefault))
			rules[rule] = rule.isEnabledDefault != isOverridden
		}
	}
	return rules
}
