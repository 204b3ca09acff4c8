package translate

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/feature/plural"
)

// nameVerb replaces a %s or %v in a translation to request that the argument be translated too.
const nameVerb = "%t"

// format is a parsed format string.
type format struct {
	literals     []string // the text around the placeholders: len(placeholders)+1 elements
	placeholders []placeholder
}

type placeholder struct {
	verb     string // such as "%d" or "%.0f", without an argument index
	argIndex int    // zero-based
}

// verbPattern does not accept a space as a flag, so that "Strength, %" and "5% of" are literal text.
var verbPattern = regexp.MustCompile(`%%|%(?:\[([1-9])\])?([0-9.]*[dfqstvw])`)

func parseFormat(text string) format {
	f, end, nextArgIndex := format{literals: []string{""}}, 0, 0
	for _, match := range verbPattern.FindAllStringSubmatchIndex(text, -1) {
		f.literals[len(f.placeholders)] += text[end:match[0]]
		end = match[1]
		if match[4] < 0 {
			f.literals[len(f.placeholders)] += "%"
			continue
		}
		if match[2] >= 0 {
			nextArgIndex = int(text[match[2]] - '1')
		}
		f.placeholders, f.literals = append(f.placeholders, placeholder{"%" + text[match[4]:match[5]], nextArgIndex}), append(f.literals, "")
		nextArgIndex++
	}
	f.literals[len(f.placeholders)] += text[end:]
	return f
}

func (f format) substitute(args []string) string {
	var text strings.Builder
	for i, p := range f.placeholders {
		text.WriteString(f.literals[i])
		text.WriteString(args[p.argIndex])
	}
	return text.String() + f.literals[len(f.placeholders)]
}

// translation is the parsed translation of one message.
type translation struct {
	forms     []format // the plural forms: one, few, many; the last replaces any that are omitted
	isNameArg []bool   // by argument index: the argument has [nameVerb], so it is translated too
}

// parseTranslation parses the plural forms in text, and checks their verbs against the English format id.
func parseTranslation(id, text string) (translation, error) {
	englishFormat := parseFormat(id)
	for i, p := range englishFormat.placeholders {
		if p.argIndex != i {
			return translation{}, fmt.Errorf("verb %d of the English format takes argument %d; arguments must be in order", i+1, p.argIndex+1)
		}
	}
	result := translation{isNameArg: make([]bool, len(englishFormat.placeholders))}
	for formText := range strings.SplitSeq(text, formSeparator) {
		form := parseFormat(formText)
		if err := checkVerbs(englishFormat, form); err != nil {
			return translation{}, err
		}
		for _, p := range form.placeholders {
			result.isNameArg[p.argIndex] = p.verb == nameVerb
		}
		result.forms = append(result.forms, form)
	}
	return result, nil
}

func (t translation) selectForm(category plural.Form) format {
	index := len(t.forms) - 1
	switch category {
	case plural.One:
		index = 0
	case plural.Few:
		index = min(index, 1)
	}
	return t.forms[index]
}

// checkVerbs returns an error unless translatedFormat uses every argument of englishFormat, with the same verb or
// [nameVerb].
func checkVerbs(englishFormat, translatedFormat format) error {
	isUsed := make([]bool, len(englishFormat.placeholders))
	for _, p := range translatedFormat.placeholders {
		if p.argIndex >= len(isUsed) {
			return fmt.Errorf("verb %s takes argument %d, but the English format has %d", p.verb, p.argIndex+1, len(isUsed))
		}
		verb := englishFormat.placeholders[p.argIndex].verb
		if p.verb != verb && (p.verb != nameVerb || verb != "%s" && verb != "%v") {
			return fmt.Errorf("argument %d has verb %s, expected %s", p.argIndex+1, p.verb, verb)
		}
		isUsed[p.argIndex] = true
	}
	if i := slices.Index(isUsed, false); i >= 0 {
		return fmt.Errorf("argument %d (%s) is not used", i+1, englishFormat.placeholders[i].verb)
	}
	return nil
}
