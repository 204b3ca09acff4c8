package gamestate

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"terrace/internal/message"
	"terrace/world/project"
)

var unmoddedNamePattern = regexp.MustCompile(`^[A-Za-z0-9 ]{1,14}$`)

// ReadName returns the sanitized world name in doc, or "".
func ReadName(doc *project.Document) string {
	return message.Sanitize(doc.Subsystem("GameInfo").Text("WorldName"))
}

// NameWarnings returns a warning if the game's own validation would reject the world's name.
func (s *Snapshot) NameWarnings() []message.Text {
	name, isModded := s.Info().Name, IsModded(s.Document)
	switch {
	case isModded && strings.Contains(name, `\`):
		return []message.Text{message.New("The game allows no backslash in a world's name. It plays this world, but its own settings screen will not accept the name.")}
	case !isModded && !unmoddedNamePattern.MatchString(name):
		return []message.Text{message.New("The game allows only 14 letters (A to Z), digits and spaces in a world's name. It plays this world, but may not upload it until you rename it.")}
	}
	return nil
}

// ValidateName returns an error if name is empty, too long, or would be changed by [message.Sanitize].
func ValidateName(name string) error {
	const maxRuneCount = 64
	if name == "" || name != message.Sanitize(name) || utf8.RuneCountInString(name) > maxRuneCount {
		return message.Errorf("the name must be one line of 1 to %d characters", maxRuneCount)
	}
	return nil
}
