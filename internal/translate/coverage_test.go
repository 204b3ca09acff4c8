package translate

import (
	"fmt"
	"strings"
	"testing"

	"terrace/assets"
)

func TestEveryMessageIsTranslatedAndUsed(t *testing.T) {
	records, err := readRecords(assets.Translations())
	if err != nil {
		t.Error(err)
	}
	isListed, isUsed, missingByFile := map[string]bool{}, map[string]bool{}, map[string]string{}
	for _, r := range records {
		isListed[r.texts[English]] = true
	}
	for _, p := range collectSourceMessages(t) {
		isUsed[p.id] = true
		if !isListed[p.id] {
			missingByFile[p.fileName] += fmt.Sprintf("\nen: %s\n%s:\n", p.id, strings.Join(Languages()[1:], ":\n"))
		}
	}
	for file, text := range missingByFile {
		t.Errorf("add these to assets/translations/%s:\n%s", file, text)
	}
	for _, r := range records {
		if !isUsed[r.texts[English]] {
			t.Errorf("%s: nothing uses %q", r.location, r.texts[English])
		}
		for _, language := range Languages() {
			if r.texts[language] == "" {
				t.Errorf("%s: %q lacks %s", r.location, r.texts[English], language)
			}
		}
	}
}

func TestAllTranslationsLoadWithoutErrors(t *testing.T) {
	for _, language := range Languages() {
		if _, err := Load(assets.Translations(), language); err != nil {
			t.Error(err)
		}
	}
}
