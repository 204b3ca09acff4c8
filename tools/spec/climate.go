package spec

import (
	"errors"
	"slices"

	"terrace/tools"
	"terrace/voxel"
)

func listPresetOptions() (options []Option) {
	for _, preset := range tools.Presets() {
		const seaLevel = 64
		getGrassColor := func(blocks *voxel.Catalogue) voxel.RGB {
			return blocks.MapColor(voxel.Grass.Cell(), preset.Climate, seaLevel, nil)
		}
		options = append(options, Option{Keyword: preset.Name, Label: preset.Name, Color: getGrassColor})
	}
	return options
}

var (
	presetChoice = Choice{
		ParamInfo: ParamInfo{Key: "preset", Help: "set both by name", Optional: true, Excludes: []string{"temperature", "humidity", "mode"}},
		Options:   listPresetOptions(),
	}
	snowSwitch = Switch{
		ParamInfo: ParamInfo{Key: "snow", Label: "Add and melt snow", Optional: true, Help: "add or melt snow and ice, as the game would in time (default: only with --preset)"},
		Default:   true,
	}
	soilSwitch = Switch{
		ParamInfo: ParamInfo{Key: "soil", Label: "Change sand and grass too", Optional: true, Help: "turn dry sand to grass, or in a desert climate grass to sand (default: only with --preset)"},
		Default:   true,
	}
	plantsSwitch = Switch{
		ParamInfo: ParamInfo{Key: "plants", Label: "Bring its plants too", Help: "add the climate's grass, flowers, cactus and sea life, and remove the plants that do not suit it"},
	}
	// temperatureSnow defaults to off, so that the Temperature tool changes only the temperature.
	temperatureSnow = Switch{ParamInfo: snowSwitch.ParamInfo}

	// temperatureFlag, humidityFlag and modeFlag are CLI flags only. The GUI has the Temperature and Humidity
	// tools instead.
	temperatureFlag = Number{ParamInfo: ParamInfo{Key: "temperature", Help: "from 0 (freezing) to 15 (hot)", Optional: true, Transient: true}}
	humidityFlag    = Number{ParamInfo: ParamInfo{Key: "humidity", Help: "from 0 (dry) to 15 (wet)", Optional: true, Transient: true}}
	modeFlag        = Choice{
		ParamInfo: ParamInfo{Key: "mode", Help: "what to do with the values", Transient: true},
		Options:   []Option{{Keyword: "set"}, {Keyword: "nudge"}, {Keyword: "smooth"}},
	}
)

var climateTool = &Tool{
	ID: "climate", Name: "Climate", Key: 'c', Hint: "Drag to paint temperature and humidity together. The squares show the colour of grass.",
	Actions: []*Action{{
		Command: Command{
			Usage: "climate WORLD [--temperature T] [--humidity H]", Short: "Set, nudge or smooth temperature and humidity",
			Long: `Set, nudge or smooth temperature, humidity or both.

They colour grass, leaves and water, and decide between rain, snow and drought.
Near sea level only temperature 0 freezes.

A --preset also changes soil and snow to match, unless you add --soil=false or
--snow=false. Beaches and builds stay. --plants brings the climate's plants too.
--temperature and --humidity change only the numbers.

With --mode nudge the values are added, and may be negative. With --mode smooth
they say how many blocks around each column to take the mean of.`,
			Example: "climate MyWorld.scworld --temperature 10 --humidity 14 --area 0,0,99,99\nclimate MyWorld.scworld --preset tundra --plants",
		},
		Params:       []Param{temperatureFlag, humidityFlag, modeFlag, presetChoice, snowSwitch, soilSwitch, plantsSwitch},
		Build:        buildClimateOperation,
		NoChangeHint: "The land has that climate already. Try another one.",
	}},
	Pick: func(v Values, sample ColumnSample) {
		getSquaredDistance := func(p tools.Preset) int {
			temperatureDelta := p.Climate.Temperature() - sample.Climate.Temperature()
			humidityDelta := p.Climate.Humidity() - sample.Climate.Humidity()
			return temperatureDelta*temperatureDelta + humidityDelta*humidityDelta
		}
		nearestPreset := slices.MinFunc(tools.Presets(), func(a, b tools.Preset) int { return getSquaredDistance(a) - getSquaredDistance(b) })
		v[presetChoice.Key] = slices.Index(tools.Presets(), nearestPreset)
	},
}

var errNoClimate = errors.New("give --temperature, --humidity, both, or --preset")

func buildClimateOperation(inv Invocation) (tools.Operation, error) {
	op := tools.Climate{Mode: tools.ClimateMode(modeFlag.Get(inv.Values))}
	if temperatureFlag.IsSet(inv.Values) {
		op.Temperature = new(temperatureFlag.Get(inv.Values))
	}
	if humidityFlag.IsSet(inv.Values) {
		op.Humidity = new(humidityFlag.Get(inv.Values))
	}
	if presetChoice.IsSet(inv.Values) {
		op = tools.Presets()[presetChoice.Get(inv.Values)].Operation()
	}
	if op.Temperature == nil && op.Humidity == nil {
		return nil, errNoClimate
	}
	isOn := func(s Switch) bool {
		return s.Get(inv.Values) || !s.IsSet(inv.Values) && s.Default && presetChoice.IsSet(inv.Values)
	}
	op.Snow, op.Soil = isOn(snowSwitch), isOn(soilSwitch)
	op.Plants = plantsSwitch.Get(inv.Values)
	return op, nil
}

var (
	paintMode = Choice{
		ParamInfo: ParamInfo{Key: "mode"},
		Options:   []Option{{Keyword: "set", Label: "Set to a value"}, {Keyword: "nudge", Label: "Nudge up or down"}, {Keyword: "smooth", Label: "Smooth"}},
	}
	climateDelta = Number{
		ParamInfo: ParamInfo{Key: "nudge", Label: "Change by", IsVisible: func(v Values) bool { return paintMode.IsSelected(v, "nudge") }},
		Default:   2, Min: -voxel.MaxClimate, Max: voxel.MaxClimate,
	}
	temperatureValue = newClimateValueParam("Temperature", 10)
	humidityValue    = newClimateValueParam("Humidity", 12)
)

func newClimateValueParam(label string, defaultValue int) Number {
	return Number{
		ParamInfo: ParamInfo{Key: "value", Label: label, Pickable: true, IsVisible: func(v Values) bool { return paintMode.IsSelected(v, "set") }},
		Default:   defaultValue, Max: voxel.MaxClimate,
	}
}

// getClimateArgs returns the selected mode and its operand: a smoothing radius, a delta, or the value of
// valueParam.
func getClimateArgs(inv Invocation, valueParam Number) (tools.ClimateMode, *int) {
	const smoothingRadius = 6 // in blocks
	mode := tools.ClimateMode(paintMode.Get(inv.Values))
	switch {
	case mode == tools.ClimateSmooth:
		return mode, new(smoothingRadius)
	case mode == tools.ClimateOffset && inv.Inverted:
		return mode, new(-climateDelta.Get(inv.Values))
	case mode == tools.ClimateOffset:
		return mode, new(climateDelta.Get(inv.Values))
	case inv.Inverted:
		return mode, new(voxel.MaxClimate - valueParam.Get(inv.Values))
	}
	return mode, new(valueParam.Get(inv.Values))
}

var temperatureTool = &Tool{
	ID: "temperature", Name: "Temperature", Key: 't', Layer: "temperature",
	Hint: "Drag to paint, from 0 (freezing) to 15 (hot). The right button does the opposite.",
	Actions: []*Action{{
		Params: []Param{paintMode, temperatureValue, climateDelta, temperatureSnow},
		Build: func(inv Invocation) (tools.Operation, error) {
			mode, value := getClimateArgs(inv, temperatureValue)
			return tools.Climate{Mode: mode, Temperature: value, Snow: snowSwitch.Get(inv.Values)}, nil
		},
		NoChangeHint: "The land has that temperature already. Try another value.",
	}},
	Pick: func(v Values, sample ColumnSample) {
		v[paintMode.Key] = int(tools.ClimateSet)
		temperatureValue.Set(v, sample.Climate.Temperature())
	},
}

var humidityTool = &Tool{
	ID: "humidity", Name: "Humidity", Key: 'h', Layer: "humidity",
	Hint:     "Drag to paint, from 0 (dry) to 15 (wet). The right button does the opposite.",
	Footnote: "Humidity alone leaves sand as sand. To turn a desert green, use Climate.",
	Actions: []*Action{{
		Params: []Param{paintMode, humidityValue, climateDelta},
		Build: func(inv Invocation) (tools.Operation, error) {
			mode, value := getClimateArgs(inv, humidityValue)
			return tools.Climate{Mode: mode, Humidity: value}, nil
		},
		NoChangeHint: "The land has that humidity already. Humidity alone leaves sand as sand: to turn a desert green, use Climate.",
	}},
	Pick: func(v Values, sample ColumnSample) {
		v[paintMode.Key] = int(tools.ClimateSet)
		humidityValue.Set(v, sample.Climate.Humidity())
	},
}
