package keyboard

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
)

// GLFW's source has no scan code table for X11. The window tests of package app cover it.
func TestScanCodesMatchGLFWSource(t *testing.T) {
	directory, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/go-gl/glfw/v3.3/glfw").Output()
	if err != nil {
		t.Fatal(err)
	}
	assignmentPattern := regexp.MustCompile(`keycodes\[(0x\w+)\] = GLFW_KEY_([A-Z]|LEFT_BRACKET|RIGHT_BRACKET);`)
	bracketReplacer := strings.NewReplacer("LEFT_BRACKET", "[", "RIGHT_BRACKET", "]")
	for goos, file := range map[string]string{"windows": "win32_init.c", "darwin": "cocoa_init.m"} {
		source, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(directory)), "glfw", "src", file))
		matches := assignmentPattern.FindAllStringSubmatch(string(source), -1)
		if err != nil || len(matches) != len(positionCharacters) {
			t.Fatalf("%s assigns %d keys, expected %d (error: %v)", file, len(matches), len(positionCharacters), err)
		}
		for _, match := range matches {
			scanCode, _ := strconv.ParseInt(match[1], 0, 0) // the regular expression guarantees a valid number
			expected := strings.ToLower(bracketReplacer.Replace(match[2]))
			if actual := GetPosition(goos, int(scanCode)); string(actual) != expected {
				t.Errorf("%s: scan code %s is %q, expected %q", goos, match[1], actual, expected)
			}
		}
	}
}

func TestLayoutResolvesShortcutsOnEveryOS(t *testing.T) {
	for _, testCase := range []struct {
		name, characters string
		typed, shortcut  rune
		position         Position
		flightKeys       string
	}{
		{"US", positionCharacters, 'F', 'f', 'f', "W, A, S, D"},
		{"Russian", "йцукенгшщзхъфывапролдячсмить", 'Ц', 'w', 'w', "W, A, S, D"},
		{"Russian bracket", "йцукенгшщзхъфывапролдячсмить", 'ъ', ']', ']', "W, A, S, D"},
		{"Russian digit", "йцукенгшщзхъфывапролдячсмить", '2', '2', 0, "W, A, S, D"},
		{"Greek", ";ςερτυθιοπ[]ασδφγηξκλζχψωβνμ", ';', 'q', 'q', "W, A, S, D"},
		{"AZERTY", "azertyuiop^$qsdfghjklwxcvbn,", 'w', 'w', 'z', "Z, Q, S, D"},
	} {
		for _, goos := range []string{"linux", "windows", "darwin"} {
			layout := NewLayout(goos, func(scanCode int) string {
				return string([]rune(testCase.characters)[strings.IndexRune(positionCharacters, rune(GetPosition(goos, scanCode)))])
			})
			shortcut := layout.ToShortcut(testCase.typed)
			actual := fmt.Sprintf("%q %q %s", shortcut, layout.FindPosition(shortcut), layout.FormatKeys('w', 'a', 's', 'd'))
			expected := fmt.Sprintf("%q %q %s", testCase.shortcut, testCase.position, testCase.flightKeys)
			if actual != expected {
				t.Errorf("%s on %s: the shortcut, position and flight keys are %s, expected %s", testCase.name, goos, actual, expected)
			}
		}
	}
}

func TestIsPickClick(t *testing.T) {
	const control, super, alt, shift = fyne.KeyModifierControl, fyne.KeyModifierSuper, fyne.KeyModifierAlt, fyne.KeyModifierShift
	for _, testCase := range []struct {
		name, goos  string
		click, held fyne.KeyModifier
		expected    bool
	}{
		{"Cmd+click", "darwin", control, super, true},
		{"Ctrl+click", "darwin", 0, control, true},
		{"Option+click", "darwin", alt, alt, true},
		{"right click", "darwin", 0, 0, false},
		{"Shift+click", "darwin", shift, shift, false},
		{"Ctrl+click", "linux", control, control, true},
		{"Super+click", "linux", super, super, false},
		{"click after a lost release of Ctrl", "windows", 0, control, false},
	} {
		if actual := IsPickClick(testCase.goos, testCase.click, testCase.held); actual != testCase.expected {
			t.Errorf("%s on %s: actual %t, expected %t", testCase.name, testCase.goos, actual, testCase.expected)
		}
	}
}

func TestLocalizeShortcuts(t *testing.T) {
	for goos, expected := range map[string]string{"darwin": "Cmd+Z", "windows": "Ctrl+Z"} {
		if actual := LocalizeShortcuts(goos, "Ctrl+Z"); actual != expected {
			t.Errorf("%s: actual %q, expected %q", goos, actual, expected)
		}
	}
}
