package ui

import (
	"bytes"
	"io/fs"
	"runtime"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"
	"golang.org/x/image/font/sfnt"

	"terrace/assets"
)

func TestFontsCoverAllTranslatedCharacters(t *testing.T) {
	text := []byte("简体中文Русский。")
	names, _ := fs.Glob(assets.Translations(), "*.txt")
	for _, name := range names {
		data, err := fs.ReadFile(assets.Translations(), name)
		if err != nil {
			t.Fatal(err)
		}
		text = append(text, data...)
	}
	for _, style := range []fyne.TextStyle{{}, {Bold: true}} {
		missingRunes := map[rune]bool{}
		for _, r := range string(bytes.Join(bytes.Fields(text), nil)) {
			missingRunes[r] = true
		}
		for _, resource := range []fyne.Resource{NewTheme("").Font(style), theme.DefaultTheme().Font(style)} {
			font, err := sfnt.Parse(resource.Content())
			if err != nil {
				t.Fatal(resource.Name(), err)
			}
			for r := range missingRunes {
				if glyph, _ := font.GlyphIndex(nil, r); glyph != 0 {
					delete(missingRunes, r)
				}
			}
		}
		for r := range missingRunes {
			t.Errorf("no bundled font has %c (bold: %t): reword, or run scripts/font.sh", r, style.Bold)
		}
	}
}

func TestThemeKeepsLatinAndCyrillicTextMetrics(t *testing.T) {
	settings := test.NewTempApp(t).Settings()
	for _, style := range []fyne.TextStyle{{}, {Bold: true}} {
		const text = " Save as… 1\u00a0024 × Сохранить как"
		settings.SetTheme(theme.DefaultTheme())
		expected := fyne.MeasureText(text, 13, style)
		settings.SetTheme(NewTheme(""))
		if actual := fyne.MeasureText(text, 13, style); actual != expected {
			t.Errorf("bold=%t: text size = %v, expected %v", style.Bold, actual, expected)
		}
	}
}

func TestSetLanguageDefaultsToSystemLocale(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux takes the locale from the environment")
	}
	t.Cleanup(func() { SetLanguage("en") })
	copyLabels := map[string]string{"en": "Copy", "zh": "复制", "ru": "Копировать"}
	for locale, systemLanguage := range map[string]string{"en_US": "en", "en_GB": "en", "de_DE": "en", "ru_RU": "ru", "zh_CN": "zh"} {
		t.Setenv("LANGUAGE", "")
		t.Setenv("LC_ALL", locale+".UTF-8")
		for setting, expected := range map[string]string{"": systemLanguage, "klingon": systemLanguage, "en": "en", "zh": "zh", "ru": "ru"} {
			SetLanguage(setting)
			if Tr("Copy") != copyLabels[expected] || lang.L("Copy") != copyLabels[expected] {
				t.Errorf("locale %s, setting %q: Tr = %q, lang.L = %q, expected %q", locale, setting, Tr("Copy"), lang.L("Copy"), copyLabels[expected])
			}
		}
	}
}

func TestBlockNamesAndSentencesAreTranslated(t *testing.T) {
	t.Cleanup(func() { SetLanguage("en") })
	for language, expected := range map[string]string{
		"en": "Oak wood/Unknown 300/It is empty.", "zh": "橡木/未知方块300/它是空的。", "ru": "Дубовое бревно/Неизвестный блок 300/Он пуст.",
	} {
		SetLanguage(language)
		if actual := TranslateBlockName("oak_wood") + "/" + TranslateBlockName("unknown_300") + "/" + FormatSentence(Tr("it is empty")); actual != expected {
			t.Errorf("actual %q, expected %q", actual, expected)
		}
	}
}

func TestThemeKeepsMenuShortcutsLegible(t *testing.T) {
	for i, variant := range []string{"light", "dark"} {
		r, g, b, a := NewTheme(variant).Color(theme.ColorNameForeground, 0).RGBA()
		expected := NewHexColor(themeColors[theme.ColorNameForeground][i])
		// This repeats the calculation in Fyne's shortcutColor.
		if alpha := uint8(uint32(float32(a) * 0.95)); alpha < 0xC0 || uint8(r) != expected.R || uint8(g) != expected.G || uint8(b) != expected.B {
			t.Errorf("%s: shortcut color = %x %x %x, alpha = %x; expected the foreground color and alpha >= c0", variant, uint8(r), uint8(g), uint8(b), alpha)
		}
	}
}
