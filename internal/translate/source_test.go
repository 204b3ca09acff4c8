package translate

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"terrace/exchange"
	"terrace/tools"
	"terrace/tools/spec"
	"terrace/voxel"
	"terrace/voxel/creatures"
	"terrace/voxel/items"
	"terrace/world/gamestate"
	"terrace/worldgen"
)

// sourcePatterns are the glob patterns, without ".go", of the files whose strings the GUI can display. The errors
// for the rows of a block mapping are for programmers, so those files are excluded.
var sourcePatterns = []string{
	"analysis/diff/*",
	"analysis/trees/*",

	"app/*",
	"app/*/*",
	"chunksdat/*",

	"exchange/artwork",
	"exchange/clips",
	"exchange/exportrequest",
	"exchange/extension",
	"exchange/gaps",
	"exchange/heightmap/*",
	"exchange/internal/*/*",
	"exchange/library/*",
	"exchange/library/starter/*",
	"exchange/midi/*",
	"exchange/minecraftworld",
	"exchange/obj/*",
	"exchange/ores",
	"exchange/phonelink/*",
	"exchange/picture/*",
	"exchange/scfpack/*",
	"exchange/vox/*",
	"exchange/worldimport",

	"internal/datadir/*",
	"internal/disk/*",

	"minecraft/*",
	"minecraft/internal/anvil/*",
	"minecraft/internal/bedrock/structure",
	"minecraft/internal/exporter/*",
	"minecraft/internal/importer/entities",
	"minecraft/internal/importer/items",
	"minecraft/internal/importer/matcher",
	"minecraft/internal/importer/terrain",
	"minecraft/internal/importer/worker",
	"minecraft/internal/ledger/*",
	"minecraft/internal/mapping/column",
	"minecraft/internal/mapping/entities",
	"minecraft/internal/mapping/file",
	"minecraft/internal/nbt/*",
	"minecraft/internal/paletted/unconverted",
	"minecraft/internal/schematic/*",
	"minecraft/internal/staging/*",

	"regions/*",
	"render/scene/*",
	"render/texture/pack",
	"render/tile/*",

	"tools/*",
	"tools/adaptation/*",
	"tools/artwork/*",
	"tools/circuits/*",
	"tools/entities/*",
	"tools/extract/*",
	"tools/landscape/*",
	"tools/music/*",
	"tools/parse/*",
	"tools/publish/*",
	"tools/rooms/*",
	"tools/search/*",
	"tools/voxelize/*",

	"view/*",
	"view/*/*",
	"voxel/*",
	"voxel/cellset/*",
	"voxel/furniture/*",
	"workspace/*",

	"world/*",
	"world/gamestate/*",
	"world/internal/archive/*",
	"world/internal/backup/*",
	"world/internal/journal/*",
	"world/internal/reconcile/*",
	"world/internal/stats/*",
	"world/prediction/*",
	"world/project/*",
	"world/storage/*",

	"worldgen/*",
}

// untranslatedStrings lists the literals that match prosePattern but need no translation.
var untranslatedStrings = []string{
	// Names of files and products, and text for a world.
	"Region %d,%d.dat", "region %d,%d.dat", "Application Support", "%s edited",
	"Axiom (.bp)", "/structure load %s ~ ~ ~", "Imported ", "Sponge 2", "Sponge 3", "New World", "Terrace %s", "Welcome to", "Demo", ", flat", "Replaced by a copy of ", "Undo ", "Restore of backup ",
	"%s from phone %s",
	// HTTP headers.
	"default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'", "text/html; charset=utf-8",
	// Errors of the caller.
	"Construction.Steps is empty",
	"a paste with IsSeated must be run with Paste.Apply or Paste.Move", "ToRecord requires an unrotated clip from Region.Copy",
	// Marker names, which only the CLI prints.
	"The spawn point of %s",
	// Messages that only the CLI prints.
	"there is no display to open a window on (DISPLAY is not set); start Terrace from a desktop, or use terrace-cli",
	"the display does not answer (%v); start Terrace from a desktop, or use terrace-cli",
	"it must be a whole number", "the number is too large", "it must be numbers in the form %s", "it must be one of %s",
	"%s is too far out: the limit is %d either way", "the data of %q must be a number from 0 to 262143",
	"version %v of the game has no block %q", "%s has no colour or other property to choose",
	"it holds %d worlds; choose one of them:",
	"cannot export as %q: choose world, mcworld, schem, litematic, mcstructure, mcpack or packet",
	"Minecraft %s has no Update Light packet: its chunks carry their light",
	"worlds and schematics need Minecraft %s or later: choose that, or export packets for %s",
	"cannot write version %d of the Sponge format: choose 2 or 3",
	"bulk load requires a new, unmodified world: hasPath=%t, modified=%t", "bulk load requires a new world: path=%q", "bulk repair requires a new world: path=%q",
	"cannot surround a world with %q: choose void or sea",
}

// storedEnglishFormats lists the formats that are written untranslated to backups. [storage.ParseSummary] parses
// them.
var storedEnglishFormats = []string{"Restore of backup %d"}

// implicitMessages lists the message IDs that the collector cannot find as string literals.
var implicitMessages = []string{
	// Formats that join messages.
	"%s, %s", "%s (%s)", "%s, flat", "%s: %w", "%s × %d", "%s: %s (%s)",
	// Words in the table of a conversion.
	"(added)", "blocks", "plants", "rock", "plains",
	// Names that the game defines, and the name of a mod's block.
	"unknown %d",
	"Player", "Continent", "Island", "FlatContinent", "FlatIsland", "Normal",
	// The name of a save with no edits.
	"Save",
	// Error strings of the operating system and the standard library.
	"permission denied", "no such file or directory", "no space left on device", "read-only file system", "input/output error",
	"file already exists", "file does not exist", "not a directory", "is a directory", "file name too long", "unexpected EOF",
	"Access is denied.", "There is not enough space on the disk.", "The system cannot find the file specified.",
	"The system cannot find the path specified.", "The process cannot access the file because it is being used by another process.",
}

// animalNames lists the first word of each creature template name in the game.
const animalNames = `alpaca barracuda bass bear beluga bison bull camel cassowary cow donkey duck giraffe gnu horse hyena jaguar leopard lion
	moose orca ostrich pigeon piranha raven ray reindeer rhino seagull shark sparrow tiger werewolf wildboar wolf zebra`

// sourceMessage is an English message ID and the name of the translation file that must contain it.
type sourceMessage struct{ id, fileName string }

func collectSourceMessages(t *testing.T) []sourceMessage {
	var c messageCollector
	for _, pattern := range sourcePatterns {
		paths, _ := filepath.Glob("../../" + pattern + ".go")
		if len(paths) == 0 {
			t.Fatalf("there are no files %s.go", pattern)
		}
		for _, path := range slices.DeleteFunc(paths, func(p string) bool { return strings.HasSuffix(p, "_test.go") }) {
			file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
			if err != nil {
				t.Fatal(err)
			}
			c.packageName = file.Name.Name
			ast.Inspect(file, c.visitNode)
		}
	}
	for _, format := range c.fmtFormats {
		t.Errorf("%q cannot be translated; give it to message.New or message.Errorf", format)
	}
	c.addMessages("messages.txt", implicitMessages...)
	c.addDescriptions()
	c.addMessages("names.txt", slices.Concat(gamestate.GameModes(voxel.Version24), gamestate.TimesOfDay(), gamestate.Seasons())...)
	c.addMessages("names.txt", strings.Fields(animalNames)...)
	for _, kind := range creatures.List(voxel.Version24) {
		c.addMessages("names.txt", kind.Name)
	}
	for _, preset := range tools.Presets() {
		c.addMessages("names.txt", preset.Name)
	}
	for version := voxel.Version(100); version <= voxel.Version24; version++ {
		blocks := voxel.NewCatalogue(version)
		for id := range voxel.ID(voxel.IDCount) {
			if b := blocks.Block(id); b.Kind != voxel.KindUnknown {
				c.addMessages("names.txt", strings.ReplaceAll(b.Name, "_", " "))
			}
		}
		for _, leaves := range worldgen.TreeLeafIDs(version) {
			c.addMessages("names.txt", strings.ReplaceAll(strings.TrimSuffix(blocks.Block(leaves).Name, "_leaves"), "_", " "))
		}
	}
	c.addItemNames()
	c.addMessages("names.txt", readApproximateBlockNames(t)...)
	return c.messages
}

// addItemNames adds the names, keywords and properties of the kinds of items.
func (c *messageCollector) addItemNames() {
	blocks := gamestate.LatestCatalogue()
	for _, kind := range items.ListKinds(blocks, nil) {
		for _, name := range append(kind.Keywords, kind.Name) {
			c.addMessages("names.txt", strings.ReplaceAll(name, "_", " "))
		}
		for _, property := range items.ListProperties(blocks, kind.Item) {
			c.addMessages("names.txt", property.Label)
			for _, choice := range property.Choices {
				c.addMessages("names.txt", choice.Label)
			}
		}
	}
}

// readApproximateBlockNames returns the Minecraft blocks that blocks.txt marks with "~", which export warnings
// name.
func readApproximateBlockNames(t *testing.T) (names []string) {
	table, err := os.ReadFile("../../minecraft/internal/mapping/blocks.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range regexp.MustCompile(`(?m)^\w+[ \t]+\S+[ \t]+~(\w+)[\[\s]`).FindAllSubmatch(table, -1) {
		names = append(names, strings.ReplaceAll(string(row[1]), "_", " "))
	}
	return names
}

type messageCollector struct {
	packageName string // name of the package that is being parsed
	messages    []sourceMessage
	isSeen      map[string]bool
	fmtFormats  []string // formats that are passed to package fmt, which discards the arguments
}

// addDescriptions adds the labels and hints in the tables of tools and exchange formats.
func (c *messageCollector) addDescriptions() {
	var params []spec.Param
	for _, tool := range spec.All() {
		c.addMessages("window.txt", tool.Name, tool.Hint, tool.Footnote)
		for _, action := range tool.Actions {
			c.addMessages("window.txt", action.NoChangeHint)
		}
		params = append(params, tool.Params()...)
	}
	for _, format := range exchange.Imports() {
		c.addMessages("window.txt", format.ImportLabel)
	}
	for _, format := range exchange.Exports() {
		c.addMessages("window.txt", format.Export.Label, format.Export.Instructions)
		params = append(params, format.Export.Choice)
	}
	for _, param := range params {
		c.addMessages("window.txt", param.Metadata().Label)
		choice, _ := param.(spec.Choice)
		for _, option := range choice.Options {
			if !strings.HasPrefix(option.Label, "Minecraft ") {
				c.addMessages("window.txt", option.Label)
			}
		}
	}
}

var (
	wordPattern  = regexp.MustCompile(`[A-Za-z]{2}`)
	prosePattern = regexp.MustCompile(`[a-z]{2}[,:;]? | [a-z]{2}`)
	nounPattern  = regexp.MustCompile(`^[a-z]+( [a-z]+)?$`)
)

func (c *messageCollector) addMessages(file string, texts ...string) {
	if c.isSeen == nil {
		c.isSeen = map[string]bool{"": true}
	}
	for _, text := range texts {
		if !c.isSeen[text] && !slices.Contains(untranslatedStrings, text) {
			c.isSeen[text], c.messages = true, append(c.messages, sourceMessage{text, file})
		}
	}
}

func (c *messageCollector) addCount(noun string) {
	c.addMessages("names.txt", "%d "+noun+formSeparator+"%d "+noun+"s")
}

func (c *messageCollector) visitNode(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.ImportSpec, *ast.Field: // a field's tag is a string literal
		return false
	case *ast.CallExpr:
		return c.visitCall(n)
	case *ast.FuncDecl:
		if n.Name.Name == "Name" && n.Body != nil && c.packageName == "tools" { // an operation's name, which the history displays
			ast.Inspect(n.Body, func(innerNode ast.Node) bool {
				text, ok := parseStringExpr(innerNode)
				if ok {
					c.addMessages("messages.txt", text)
				}
				return !ok
			})
		}
	case *ast.ValueSpec:
		if typeIdent, ok := n.Type.(*ast.Ident); ok && typeIdent.Name == "Kind" && len(n.Values) == 1 { // a project.Kind constant
			if text, _ := parseStringExpr(n.Values[0]); text != "" {
				c.addMessages("names.txt", text)
				c.addCount(text)
			}
		}
	case *ast.BasicLit, *ast.BinaryExpr:
		text, ok := parseStringExpr(n)
		if prosePattern.MatchString(text) {
			c.addMessages("messages.txt", text)
		}
		return !ok
	}
	return true
}

func (c *messageCollector) visitCall(call *ast.CallExpr) (shouldDescend bool) {
	var name string
	var packageName string // the package
	switch f := call.Fun.(type) {
	case *ast.Ident:
		name = f.Name
	case *ast.SelectorExpr:
		name, packageName = f.Sel.Name, types.ExprString(f.X)
	}
	texts := make([]string, len(call.Args)+2)
	for i, arg := range call.Args {
		texts[i], _ = parseStringExpr(arg)
	}
	switch {
	case packageName == "fmt" && prosePattern.MatchString(texts[0]) && !slices.Contains(untranslatedStrings, texts[0]) && !slices.Contains(storedEnglishFormats, texts[0]):
		c.fmtFormats = append(c.fmtFormats, texts[0])
	case name == "MustCompile" || name == "panic" || name == "LogError":
		return false
	case (name == "Tr" || name == "Trf") && wordPattern.MatchString(texts[0]):
		c.addMessages("window.txt", texts[0])
	case name == "New" && packageName == "message" && wordPattern.MatchString(texts[0]):
		c.addMessages("messages.txt", texts[0])
	case name == "Begin":
		c.addMessages("messages.txt", texts[0])
	case name == "changeProject" || name == "newTransaction":
		c.addMessages("messages.txt", texts[1])
	case nounPattern.MatchString(texts[1]) && (name == "Count" || name == "AddCount" || len(call.Args) == 3 && strings.Contains(texts[2], "%s")):
		// message.Count, or a function that takes a count, its noun and a format.
		c.addCount(texts[1])
		c.addMessages("messages.txt", texts[2])
		return false
	}
	return true
}

// parseStringExpr returns the value of a string literal. For a concatenation that contains a literal, it returns a
// format with %s for each other operand.
func parseStringExpr(node ast.Node) (string, bool) {
	switch n := node.(type) {
	case *ast.BasicLit:
		if text, err := strconv.Unquote(n.Value); err == nil && n.Kind == token.STRING {
			return text, true
		}
	case *ast.BinaryExpr:
		left, leftOK := parseStringExpr(n.X)
		right, rightOK := parseStringExpr(n.Y)
		if !leftOK {
			left = "%s"
		}
		if !rightOK {
			right = "%s"
		}
		// A concatenation whose literals contain no word may join calls of Tr, which must be visited.
		if text := left + right; n.Op == token.ADD && (leftOK || rightOK) && wordPattern.MatchString(text) {
			return text, true
		}
	}
	return "", false
}
