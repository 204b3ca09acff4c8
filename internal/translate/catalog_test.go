package translate

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"terrace/assets"
	"terrace/dev/worldtest"
	"terrace/internal/message"
	"terrace/minecraft"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world/storage"
)

func mustLoad(t *testing.T, language string) *Catalog {
	c, err := Load(assets.Translations(), language)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestCatalogTranslatesMessages(t *testing.T) {
	newText, formatCount := message.New, message.Count
	flattenText := newText("Flattened %s of land: %s changed.", formatCount(1024, "column"), formatCount(1, "block"))
	itemList := message.JoinList(newText("%s × %d", message.FromName("granite"), 1000), newText("%s × %d", message.FromName("oak_wood"), 3))
	permissionErr := message.Errorf("cannot open %s: %w", "Save", &fs.PathError{Op: "open", Path: "Save", Err: fs.ErrPermission})
	for _, test := range []struct {
		language string
		text     message.Text
		expected string
	}{
		{English, flattenText, "Flattened 1,024 columns of land: 1 block changed."},
		{Russian, flattenText, "Выровнено: 1\u00a0024 столбца. Изменено: 1 блок."},
		{Chinese, newText("Lost %s: %s.", formatCount(1003, "item"), itemList), "丢失了1,003件物品：花岗岩×1000、橡木×3。"},
		{Russian, newText("%d × %d blocks", 5, 22), "5 × 22 блока"},
		{Russian, newText("Saved %s.", "Save"), "Сохранено: Save."},
		{Russian, newText("Saved %s.", "{{.}} 5%d"), "Сохранено: {{.}} 5%d."},
		{Russian, newText("new %d, %s", 1, formatCount(2, "chunk")), "new 1, 2 чанка"},
		{Russian, newText("100% new %s"), "100% new %s"},
		{Russian, message.FromError(permissionErr), "не удалось открыть Save: open Save: нет доступа"},
		{Russian, message.FromError(errors.Join(errors.New("it is empty"), errors.New("something new"))), "он пуст\nsomething new"},
		{Russian, storage.ParseSummary("Flatten, Raise, Undo Smooth (12 chunks)"), "Выровнять, Поднять, Отмена: Сгладить (12 чанков)"},
		{Chinese, storage.ParseSummary("Flatten, Raise (1,200 chunks)"), "整平、升高（1,200个区块）"},
		{English, storage.ParseSummary("Restore of backup 3 (1 chunk)"), "Restore of backup 3 (1 chunk)"},
		{Chinese, newText("%s moved from height %d to %d, to stay on the ground.", "Winter", 3, 4), "Winter从高度3移到了4，好留在地面上。"},
	} {
		if actual := mustLoad(t, test.language).Translate(test.text); actual != test.expected {
			t.Errorf("%q is translated as %q, expected %q", test.text, actual, test.expected)
		}
	}
}

func TestCatalogSelectsRussianPluralForms(t *testing.T) {
	c := mustLoad(t, Russian)
	for noun, numbers := range map[string][]int{"чанк": {1, 21, 101, 1001, -1}, "чанка": {2, 4, 22, 1024}, "чанков": {0, 5, 11, 12, 14, 111, 1000}} {
		for _, n := range numbers {
			if actual := c.Translate(message.Count(n, "chunk")); !strings.HasSuffix(actual, " "+noun) {
				t.Errorf("%d: actual %q, expected %s", n, actual, noun)
			}
		}
	}
}

// Messages from other packages must keep their arguments: a preformatted English string cannot be translated.
func TestWorldMessagesAreFullyTranslated(t *testing.T) {
	w := worldtest.NewIsland(t, voxel.Version22, 2)
	selection, _ := tools.SelectArea(voxel.Area{Width: 16, Depth: 16})
	result, err := tools.Apply(t.Context(), w, tools.Flatten{Height: 50, TerrainOptions: tools.TerrainOptions{ClearBuilds: true}}, selection, tools.Options{})
	worldtest.Must(t, err)
	clip, err := tools.Copy(t.Context(), w, selection, tools.Range{Low: 40, High: 50}, nil)
	worldtest.Must(t, err)
	outOfRangePaste := tools.Paste{Clip: clip, Position: voxel.BlockPos{Y: 250}}
	_, moveErr := outOfRangePaste.Move(t.Context(), w, tools.Options{})
	_, rangeErr := tools.Apply(t.Context(), w, tools.Flatten{Height: 900}, selection, tools.Options{})
	report, err := minecraft.Preview(t.Context(), w, minecraft.FormatWorld, minecraft.Options{Chunks: []voxel.ChunkPos{{}, {X: 50}}})
	worldtest.Must(t, err)
	preview, prediction := outOfRangePaste.Preview(w), w.Prediction()
	damageErr := &voxel.DamageError{Cause: message.New("its header is overwritten")}
	texts := slices.Concat(
		append(result.Notes(), result.Summary()), preview.Notes(),
		report.Notes(), prediction.Describe(),
		[]message.Text{message.FromError(moveErr), message.FromError(rangeErr), message.FromError(damageErr), w.ReadOnlyReason()})
	englishWordPattern := regexp.MustCompile(`\b[a-z]{3}`)
	for _, text := range texts {
		if actual := mustLoad(t, Russian).Translate(text); englishWordPattern.MatchString(actual) {
			t.Errorf("%q is translated as %q", text, actual)
		}
	}
	if len(texts) < 12 {
		t.Errorf("too few messages were checked: %q", texts)
	}
}

func TestInvalidTranslationsStayEnglish(t *testing.T) {
	for _, invalidLine := range []string{"ru: б", "ru: б %s", "ru: б %t", "ru: б %d %d", "ru: б %[2]d", "ru: б %d | в %d", "xx: б %d", "б %d"} {
		c, err := Load(fstest.MapFS{"a.txt": {Data: []byte("en: a\r\nru: я\r\n\r\nen: b %d\n" + invalidLine)}}, Russian)
		validText, invalidText := c.Translate(message.New("a")), c.Translate(message.New("b %d", 1))
		if err == nil || invalidText != "b 1" || validText != "я" {
			t.Errorf("%q: actual %q and %q, with error %v", invalidLine, validText, invalidText, err)
		}
	}
}

func TestMatchLanguageMapsLocaleNames(t *testing.T) {
	for locale, expected := range map[string]string{"ru-RU": Russian, "zh_CN": Chinese, "zh-TW-Hant": Chinese, "de": English, "": English} {
		if actual := MatchLanguage(locale); actual != expected {
			t.Errorf("%q: actual %s, expected %s", locale, actual, expected)
		}
	}
}

func TestCatalogSelectsPluralFormByLastNumber(t *testing.T) {
	files := fstest.MapFS{"a.txt": {Data: []byte("en: %d of %d\nes: %d one %d | %d other %d\npt: %d one %d | %d other %d\nzh: %d only %d")}}
	for code, expectedForms := range map[string]map[int]string{
		Spanish:    {0: "other", 1: "one", -1: "one", 2: "other", 21: "other", 1_000_000: "other", 10_000_001: "other", math.MinInt: "other"},
		Portuguese: {0: "one", 1: "one", 2: "other", 1_000_000: "other"},
		Chinese:    {1: "only", 2: "only"},
	} {
		c, err := Load(files, code)
		worldtest.Must(t, err)
		for count, form := range expectedForms {
			if actual, expected := c.Translate(message.New("%d of %d", 1, count)), fmt.Sprintf("1 %s %d", form, count); actual != expected {
				t.Errorf("%s: actual %q, expected %q", code, actual, expected)
			}
		}
	}
}

func TestCatalogReordersArgumentsAndTranslatesNames(t *testing.T) {
	c, err := Load(fstest.MapFS{"a.txt": {Data: []byte("en: %s in %s, %d%%\nru: %[3]d%% %[2]s %[1]t\nen: oak wood\nru: дуб")}}, Russian)
	worldtest.Must(t, err)
	if actual, expected := c.Translate(message.New("%s in %s, %d%%", "oak_wood", "oak wood", 5)), "5% oak wood дуб"; actual != expected {
		t.Errorf("actual %q, expected %q", actual, expected)
	}
}
