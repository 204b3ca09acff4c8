package parse

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/items"
)

// ItemIndex looks up the kinds of inventory items by name.
type ItemIndex struct {
	Blocks *voxel.Catalogue
	// Designs has the world's furniture designs. It may be nil.
	Designs map[int]voxel.Design
	// Localize, if not nil, translates an identifier into the user's language.
	Localize func(name string) string
}

// GetKind returns the kind of item.
func (n ItemIndex) GetKind(item voxel.Cell) items.Kind {
	return items.GetKind(n.Blocks, n.Designs, item)
}

// ListKinds returns all kinds that a player can have.
func (n ItemIndex) ListKinds() []items.Kind { return items.ListKinds(n.Blocks, n.Designs) }

// RankKind returns the best [RankName] result among the names and keywords of kind, in English and localized.
func (n ItemIndex) RankKind(kind items.Kind, text string) (bestRank int, matches bool) {
	names := append([]string{kind.Name}, kind.Keywords...)
	if n.Localize != nil {
		for _, name := range names {
			names = append(names, n.Localize(name))
		}
	}
	if kind.DesignName != "" {
		names = append(names, kind.DesignName)
	}
	for _, name := range names {
		if rank, isMatch := RankName(name, text); isMatch && (!matches || rank < bestRank) {
			bestRank, matches = rank, true
		}
	}
	return bestRank, matches
}

// FilterKinds returns the elements of kinds that match text, sorted by rank.
func (n ItemIndex) FilterKinds(kinds []items.Kind, text string) (results []items.Kind) {
	ranks := map[voxel.Cell]int{}
	for _, kind := range kinds {
		if rank, matches := n.RankKind(kind, text); matches {
			results = append(results, kind)
			ranks[kind.Item] = rank
		}
	}
	slices.SortStableFunc(results, func(a, b items.Kind) int { return cmp.Compare(ranks[a.Item], ranks[b.Item]) })
	return results
}

// ParseItem returns the canonical item for text, which is the name of a kind or of a furniture design, or a block as
// in [BlockIndex.ParseBlock]. The data of such a block is in the encoding of the world's version.
func (n ItemIndex) ParseItem(text string) (voxel.Cell, error) {
	kinds, foldedText := n.ListKinds(), foldName(text)
	for _, kind := range kinds { // designs come last, so a design cannot shadow a built-in name
		if foldName(kind.Name) == foldedText || foldedText != "" && foldName(kind.DesignName) == foldedText {
			return kind.Item, nil
		}
	}
	cell, err := BlockIndex{Blocks: n.Blocks, Items: true}.ParseBlock(text, false)
	if unknownErr, isUnknown := errors.AsType[*UnknownBlockError](err); isUnknown && unknownErr.Name != "" {
		unknownErr.Suggestions = nil
		matches := n.FilterKinds(kinds, unknownErr.Name)
		for _, kind := range matches[:min(len(matches), maxSuggestionCount)] {
			unknownErr.Suggestions = append(unknownErr.Suggestions, kind.Name)
		}
	}
	return items.ToCanonicalEgg(n.Blocks, n.Blocks.ToCanonical(cell)), err
}

// ApplyChoice returns item with the [items.Choice] whose name is text.
func (n ItemIndex) ApplyChoice(item voxel.Cell, text string) (voxel.Cell, error) {
	var names []string
	for _, property := range items.ListProperties(n.Blocks, item) {
		for _, choice := range property.Choices {
			if foldName(choice.Label) == foldName(text) {
				return choice.Item, nil
			}
			names = append(names, choice.GetName())
		}
	}
	if names == nil {
		return item, message.Errorf("%s has no colour or other property to choose", items.GetName(n.Blocks, item))
	}
	return item, message.Errorf("it must be one of %s", strings.Join(names, ", "))
}
