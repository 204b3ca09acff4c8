// Package translate renders messages in the user's language.
// docs/translating.md describes the translation files.
package translate

import (
	"errors"
	"fmt"
	"io/fs"
	"reflect"
	"strings"

	"golang.org/x/text/feature/plural"

	"terrace/internal/message"
)

// Catalog holds the translations of one language. It is safe for concurrent use.
// A nil Catalog renders English.
type Catalog struct {
	locale       locale
	translations map[string]translation // by message ID
}

// Load reads the translations for the language code from the *.txt files in files. The
// catalog is usable even if there is an error: a message with an invalid translation stays English.
func Load(files fs.FS, code string) (*Catalog, error) {
	if code == English {
		return nil, nil
	}
	records, err := readRecords(files)
	errs := []error{err}
	c := &Catalog{locale: newLocale(code), translations: map[string]translation{}}
	for _, r := range records {
		if r.texts[code] == "" {
			continue
		}
		for id := range strings.SplitSeq(r.texts[English], formSeparator) {
			if err := c.addTranslation(id, r.texts[code]); err != nil {
				errs = append(errs, fmt.Errorf("%s: %s translation of %q: %w", r.location, code, id, err))
			}
		}
	}
	return c, errors.Join(errs...)
}

func (c *Catalog) addTranslation(id, text string) error {
	if _, exists := c.translations[id]; exists {
		return errors.New("duplicate message ID")
	}
	parsedTranslation, err := parseTranslation(id, text)
	if err != nil {
		return err
	}
	if formCount := len(parsedTranslation.forms); formCount != 1 && formCount != c.locale.pluralFormCount {
		return fmt.Errorf("%d plural forms, expected 1 or %d", formCount, c.locale.pluralFormCount)
	}
	c.translations[id] = parsedTranslation
	return nil
}

// Translate renders text in the catalog's language. An ID or argument that has no translation stays English.
func (c *Catalog) Translate(text message.Text) string {
	if c == nil {
		return text.String()
	}
	entry, isKnown := c.translations[text.ID]
	englishFormat := parseFormat(text.ID)
	if len(englishFormat.placeholders) != len(text.Args) || !isKnown && len(text.Args) == 0 {
		return text.String()
	}
	pluralForm := plural.Other
	args := make([]string, len(text.Args))
	for i, p := range englishFormat.placeholders {
		args[i] = c.formatArgument(text.Args[i], p.verb, isKnown && entry.isNameArg[i])
		if argValue := reflect.ValueOf(text.Args[i]); p.verb == "%d" && argValue.CanInt() {
			pluralForm = c.locale.matchPlural(int(argValue.Int())) // the last %d selects the form
		}
	}
	if !isKnown {
		return englishFormat.substitute(args)
	}
	return entry.selectForm(pluralForm).substitute(args)
}

// formatArgument formats arg with verb. If isName is set, the result is translated too.
func (c *Catalog) formatArgument(arg any, verb string, isName bool) string {
	switch arg := arg.(type) {
	case message.Text:
		return c.Translate(arg)
	case error:
		return c.Translate(message.FromError(arg))
	}
	text := fmt.Sprintf(verb, arg)
	switch {
	case isName:
		return c.Translate(message.FromName(text))
	case verb == "%d":
		return strings.ReplaceAll(text, ",", c.locale.thousandsSeparator)
	}
	return text
}
