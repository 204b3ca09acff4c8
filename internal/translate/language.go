package translate

import (
	"slices"
	"strings"

	"golang.org/x/text/feature/plural"
	"golang.org/x/text/language"
)

// The language codes, as used in the translation files and the settings.
const (
	English    = "en"
	Chinese    = "zh"
	Russian    = "ru"
	Spanish    = "es"
	Portuguese = "pt"
)

// Languages returns all language codes, English first.
func Languages() []string { return []string{English, Chinese, Russian, Spanish, Portuguese} }

// MatchLanguage returns the language code for a localeName such as "ru-RU", or English if it is unsupported.
func MatchLanguage(localeName string) string {
	code, _, _ := strings.Cut(strings.ReplaceAll(strings.ToLower(localeName), "_", "-"), "-")
	if slices.Contains(Languages(), code) {
		return code
	}
	return English
}

// locale holds the number conventions of one language.
type locale struct {
	tag                language.Tag
	pluralFormCount    int // in the translation files
	thousandsSeparator string
}

func newLocale(code string) locale {
	tag := language.Make(code)
	switch code {
	case Russian:
		return locale{tag, 3, "\u00a0"}
	case Spanish:
		return locale{tag, 2, "\u00a0"} // neutral: some countries use a period, others a comma
	case Portuguese:
		return locale{tag, 2, "."}
	}
	return locale{tag, 1, ","}
}

// matchPlural returns the CLDR plural category of the integer count, whose sign is ignored.
func (l locale) matchPlural(count int) plural.Form {
	magnitude := max(count, -count, 0) // the negation of math.MinInt is negative
	return plural.Cardinal.MatchPlural(l.tag, magnitude, 0, 0, 0, 0)
}
