package parse

import (
	"cmp"
	"iter"
	"slices"
	"strconv"
	"strings"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/items"
)

var nameNormalizer = strings.NewReplacer(" ", "", "_", "", "-", "", "ё", "е",
	"á", "a", "à", "a", "â", "a", "ã", "a", "é", "e", "ê", "e", "í", "i", "ó", "o", "ô", "o", "õ", "o", "ú", "u", "ü", "u", "ç", "c", "ñ", "n")

// foldName removes case, accents and word separators, so that "Stone-Brick", "stone brick" and "stone_brick"
// compare equal.
func foldName(text string) string {
	return nameNormalizer.Replace(strings.ToLower(normalizeText(text)))
}

// ParseChoice returns the index of the element of choices that equals text after [foldName].
func ParseChoice(text string, choices []string) (int, error) {
	isNegative := strings.HasPrefix(normalizeText(text), "-") // foldName drops the sign, but "-90" must not match "90"
	i := slices.IndexFunc(choices, func(word string) bool { return foldName(word) == foldName(text) })
	if i < 0 || isNegative {
		return 0, message.Errorf("it must be one of %s", strings.Join(choices, ", "))
	}
	return i, nil
}

// BlockIndex looks up blocks or items by name.
type BlockIndex struct {
	Blocks *voxel.Catalogue
	// Localize, if not nil, translates a block name into the user's language.
	Localize func(name string) string
	// Items selects inventory items instead of placeable blocks.
	Items bool
}

func (n BlockIndex) listCandidates() iter.Seq[*voxel.Block] {
	if n.Items {
		return items.AvailableBlocks(n.Blocks)
	}
	return n.Blocks.PlaceableBlocks()
}

// RankName reports whether name matches text, and how well: rank is 0 for equality, 1 for a prefix, and 2 for a
// substring or a plural.
func RankName(name, text string) (rank int, matches bool) {
	switch foldedName, foldedText := foldName(name), foldName(text); {
	case foldedName == foldedText:
		return 0, true
	case strings.HasPrefix(foldedName, foldedText):
		return 1, true
	}
	// A match may cross a word boundary only if it starts at one. Otherwise "sand" would match "chests and signs".
	words := strings.FieldsFunc(name, func(r rune) bool { return r == ' ' || r == '_' })
	for i, word := range words {
		if strings.Contains(foldName(word), foldName(text)) || strings.HasPrefix(foldName(strings.Join(words[i:], "")), foldName(text)) {
			return 2, true
		}
	}
	const minPluralLength = 4
	if singularText, isPlural := strings.CutSuffix(foldName(text), "s"); isPlural && len(singularText)+1 >= minPluralLength && !strings.HasSuffix(singularText, "s") {
		_, matches = RankName(name, singularText)
	}
	return 2, matches
}

// RankBlock returns the better [RankName] result of the English and the localized name of block.
func (n BlockIndex) RankBlock(block *voxel.Block, text string) (rank int, matches bool) {
	rank, matches = RankName(block.Name, text)
	if n.Localize == nil {
		return rank, matches
	}
	localRank, localMatches := RankName(n.Localize(block.Name), text)
	return min(rank, localRank), matches || localMatches
}

// Search returns the blocks whose name matches text, sorted by rank.
func (n BlockIndex) Search(text string) []*voxel.Block {
	var results []*voxel.Block
	ranks := map[*voxel.Block]int{}
	for block := range n.listCandidates() {
		if rank, matches := n.RankBlock(block, text); matches {
			results = append(results, block)
			ranks[block] = rank
		}
	}
	slices.SortStableFunc(results, func(a, b *voxel.Block) int { return ranks[a] - ranks[b] })
	return results
}

const maxSuggestionCount = 6

// UnknownBlockError reports a name that matches no block. Suggestions lists similar names.
type UnknownBlockError struct {
	Name        string
	Version     voxel.Version
	Suggestions []string
}

func (e *UnknownBlockError) Error() string {
	return message.New("version %v of the game has no block %q", e.Version, e.Name).String()
}

// ParseBlock parses a block name or numeric ID with an optional ":DATA" suffix. If allowUnknown is true it also
// accepts IDs that the catalog does not define, which can be searched for but not placed.
func (n BlockIndex) ParseBlock(text string, allowUnknown bool) (voxel.Cell, error) {
	catalog := n.Blocks
	name, dataText, _ := strings.Cut(normalizeText(text), ":")
	data, err := strconv.ParseUint(cmp.Or(dataText, "0"), 10, 18)
	if err != nil {
		return 0, message.Errorf("the data of %q must be a number from 0 to 262143", text)
	}
	id, err := strconv.ParseUint(strings.TrimPrefix(strings.ToLower(name), "unknown_"), 10, 10)
	isID := err == nil
	for block := range n.listCandidates() {
		if foldName(block.Name) == foldName(name) || isID && block.ID == voxel.ID(id) {
			return voxel.NewCell(block.ID, uint32(data)), nil
		}
	}
	isMod, _ := catalog.IsMod(voxel.ID(id))
	if isID && (isMod || allowUnknown && catalog.Block(voxel.ID(id)).Kind == voxel.KindUnknown) {
		return voxel.NewCell(voxel.ID(id), uint32(data)), nil
	}
	unknownErr := &UnknownBlockError{Name: name, Version: catalog.Version()}
	for _, block := range n.Search(name) {
		if name != "" && len(unknownErr.Suggestions) < maxSuggestionCount {
			unknownErr.Suggestions = append(unknownErr.Suggestions, block.Name)
		}
	}
	return 0, unknownErr
}
