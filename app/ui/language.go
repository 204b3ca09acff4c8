package ui

import (
	"encoding/json"
	"slices"
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"terrace/assets"
	"terrace/internal/translate"
)

// activeCatalog holds the translations of the active language; nil means English. It is atomic because the worker
// goroutine also reads it.
var activeCatalog atomic.Pointer[translate.Catalog]

// activeLanguage is the code of the language of activeCatalog.
var activeLanguage = translate.English

// GetLanguage returns the code of the active language. It must be called on the UI thread.
func GetLanguage() string { return activeLanguage }

// SetLanguage activates the language with the given code. An empty or unknown code selects the system language.
func SetLanguage(language string) {
	if !slices.Contains(translate.Languages(), language) {
		language = translate.MatchLanguage(lang.SystemLocale().String())
	}
	catalog, err := translate.Load(assets.Translations(), language)
	if err != nil {
		fyne.LogError("Cannot load all translations for language "+language, err)
	}
	activeCatalog.Store(catalog)
	activeLanguage = language
	registerFyneTranslations()
}

// registerFyneTranslations translates the menu items that Fyne creates. Fyne has no API to select a language, so
// the translations are registered under the system locale.
func registerFyneTranslations() {
	data, _ := json.Marshal(map[string]string{ // a string map always marshals
		"Cut": Tr("Cut"), "Copy": Tr("Copy"), "Paste": Tr("Paste"), "Select all": Tr("Select all"), "Undo": Tr("Undo"), "Redo": Tr("Redo"),
		"Quit": Tr("Quit"),
	})
	systemLocale := lang.SystemLocale()
	for _, locale := range []fyne.Locale{systemLocale, fyne.Locale(systemLocale.LanguageString())} {
		_ = lang.AddTranslationsForLocale(data, locale) // on error, Fyne uses its built-in translations
	}
}

// IsEnglish reports whether the active language is English.
func IsEnglish() bool { return activeCatalog.Load() == nil }
