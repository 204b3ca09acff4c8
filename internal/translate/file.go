package translate

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
)

// formSeparator separates the plural forms of a message.
const formSeparator = " | "

// record is one message in a translation file, with its translations.
type record struct {
	location string            // "file:line"
	texts    map[string]string // by language code
}

// readRecords parses all *.txt files in files. It skips invalid lines, and returns their errors joined.
func readRecords(files fs.FS) ([]record, error) {
	names, err := fs.Glob(files, "*.txt")
	errs := []error{err}
	var records []record
	for _, name := range names {
		data, err := fs.ReadFile(files, name)
		errs = append(errs, err)
		var texts map[string]string
		for i, line := range strings.Split(string(data), "\n") {
			// Indentation is ignored so that the output of the coverage test can be pasted in.
			language, text, _ := strings.Cut(strings.TrimSpace(line), ":")
			location := fmt.Sprintf("%s:%d", name, i+1)
			switch _, isDuplicate := texts[language]; {
			case language == "" || language[0] == '#':
			case language == English:
				texts = map[string]string{English: strings.TrimSpace(text)}
				records = append(records, record{location, texts})
			case texts == nil || isDuplicate || !slices.Contains(Languages(), language):
				errs = append(errs, fmt.Errorf("%s: unexpected line prefix %q; expected en: followed by one line for each other language", location, language))
			default:
				texts[language] = strings.TrimSpace(text)
			}
		}
	}
	return records, errors.Join(errs...)
}
