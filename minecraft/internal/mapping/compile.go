package mapping

import (
	"fmt"
	"regexp"
	"strings"

	"terrace/minecraft/internal/gamedata"
	"terrace/voxel"
)

const (
	// fittedKeyword, as the state of a rule, selects the block that best approximates a furniture design.
	fittedKeyword    = "fitted"
	substitutePrefix = "~"
	paintCount       = len(voxel.Palette{})
)

var dyedBlockPattern = regexp.MustCompile(`_(concrete|wool|terracotta|carpet|stained_glass)`)

// compiledRule is a rule with its states precomputed for one release and palette.
type compiledRule struct {
	condition condition
	// substituteIndex is the rule's index in [Stats.SubstituteCounts].
	substituteIndex        int
	blockName              string
	isSubstitute, isFitted bool
	// usesPaint is set if the state depends on the paint, and hasExactDye if it is then one of Minecraft's dyed
	// blocks.
	usesPaint, hasExactDye bool
	dataBits               bitRange
	// states is indexed by the value of dataBits, and then by paint if usesPaint is set.
	states []gamedata.State
}

func (c *compiledRule) lookupState(data uint32, paint int) gamedata.State {
	if c.usesPaint {
		return c.states[c.dataBits.extract(data)*paintCount+paint]
	}
	return c.states[c.dataBits.extract(data)]
}

func compileRule(r rule, rules *RuleSet, registry *gamedata.Registry, paints *[paintCount]Paint) (*compiledRule, error) {
	text, isSubstitute := strings.CutPrefix(r.states[registry.Era], substitutePrefix)
	c := &compiledRule{condition: r.condition, blockName: r.name, isSubstitute: isSubstitute, isFitted: text == fittedKeyword}
	if c.isFitted {
		if r.name != "furniture" {
			return nil, r.wrapError(fmt.Errorf("only furniture can have the state %q, not %s", fittedKeyword, r.name))
		}
		return c, nil
	}
	// Expansion reveals which data bits and paint the state depends on, so iterate to a fixed point.
	e := &expander{placeholders: rules.placeholders[registry.Era]}
	for {
		if err := c.buildStateTable(text, e, registry, paints); err != nil {
			return nil, e.wrapError(r, err)
		}
		if c.dataBits == e.usedBitRange() && c.usesPaint == e.usedPaint {
			break
		}
		if c.dataBits, c.usesPaint = e.usedBitRange(), e.usedPaint; c.dataBits.width > maxBitRangeWidth {
			return nil, e.wrapError(r, fmt.Errorf("the placeholders of this row span %d data bits; the maximum is %d", c.dataBits.width, maxBitRangeWidth))
		}
	}
	c.hasExactDye = c.usesPaint && dyedBlockPattern.MatchString(registry.Describe(c.states[0]).Name)
	return c, nil
}

func (c *compiledRule) buildStateTable(text string, e *expander, registry *gamedata.Registry, paints *[paintCount]Paint) error {
	usedPaints := paints[:1]
	if c.usesPaint {
		usedPaints = paints[:]
	}
	c.states = c.states[:0]
	for value := range uint32(1) << c.dataBits.width {
		for _, e.paint = range usedPaints {
			e.data = value << c.dataBits.lowBit
			stateText, err := e.expandTemplate(text)
			if err != nil {
				return err
			}
			state, err := registry.Parse(stateText)
			if err != nil {
				return err
			}
			c.states = append(c.states, state)
		}
	}
	return nil
}
