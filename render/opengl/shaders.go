package opengl

import (
	"fmt"

	"github.com/go-gl/gl/v2.1/gl"

	"terrace/render"
	"terrace/render/blockmodel"
	"terrace/render/geom"
	"terrace/render/texture"
)

// farPlane is the depth of the far clipping plane, in blocks.
const farPlane = 4096

// shaderPreamble is prepended to every shader. The shaders must match the software renderer in package render.
var shaderPreamble = fmt.Sprintf(`#version 120
const float unitsPerBlock = %d.0, nearPlane = %f, farPlane = %d.0, gain = %f, alphaThreshold = %f, waterReflectance = %f;
const vec3 previewColor = vec3(%f, %f, %f);
uniform vec3 right, up, forward;
uniform vec2 focalLength;
uniform vec3 horizon, zenith;
varying vec3 viewVector;

vec3 skyColor(float sinElevation) {
	float horizonWeight = 1.0 - max(sinElevation, 0.0);
	return mix(horizon, zenith, 1.0 - horizonWeight * horizonWeight * horizonWeight);
}
`, blockmodel.UnitsPerBlock, geom.NearPlane, farPlane, texture.Gain, (texture.AlphaThreshold-0.5)/255,
	render.WaterReflectance, render.PreviewColor[0], render.PreviewColor[1], render.PreviewColor[2])

// meshVertexShader flips Y, because glReadPixels returns the bottom row first.
const meshVertexShader = `
attribute vec3 position;
attribute vec2 texCoord;
attribute vec4 vertexColor;
attribute vec4 columnAndLight; // in z and w
uniform vec3 origin, scale, eye;
uniform vec2 overlayOrigin, overlaySize;
varying vec2 uv, overlayUV;
varying vec4 tint;
varying float light;

void main() {
	// The integer terms are added first, so that adjacent meshes have identical shared vertices.
	viewVector = (position * scale + origin) / unitsPerBlock - eye;
	float depth = dot(viewVector, forward);
	float z = (depth * (farPlane + nearPlane) - 2.0 * farPlane * nearPlane) / (farPlane - nearPlane);
	gl_Position = vec4(dot(viewVector, right) * focalLength.x, -dot(viewVector, up) * focalLength.y, z, depth);
	float x = floor(columnAndLight.z / 16.0);
	overlayUV = (overlayOrigin + vec2(x, columnAndLight.z - 16.0 * x) + 0.5) / overlaySize;
	uv = texCoord / 65536.0;
	tint = vertexColor;
	light = columnAndLight.w / 255.0;
}`

const meshFragmentShader = `
uniform sampler2D atlas, overlay;
uniform float usesOverlay, previewBlend, isWater, fogStart, fogEnd, fogLinearAmount;
varying vec2 uv, overlayUV;
varying vec4 tint;
varying float light;

void main() {
	vec4 color = texture2D(atlas, uv) * tint;
	color.rgb *= gain;
	float sinElevation = normalize(viewVector).y;
#ifdef OPAQUE
	if (texture2D(atlas, uv, -16.0).a < alphaThreshold) discard;
	color.a = 1.0;
#else
	float grazing = 1.0 - abs(sinElevation);
	grazing *= grazing * grazing * grazing * isWater;
	color = vec4(mix(color.rgb, horizon, waterReflectance * grazing * light), mix(color.a, 1.0, grazing));
#endif
	vec4 overlayColor = texture2D(overlay, overlayUV);
	color.rgb = mix(mix(color.rgb, overlayColor.rgb * light, overlayColor.a * usesOverlay), previewColor, previewBlend);
	float horizontalDistance = length(viewVector.xz);
	float fogFactor = mix(fogLinearAmount * min(horizontalDistance / fogEnd, 1.0), 1.0, smoothstep(fogStart, fogEnd, horizontalDistance));
	gl_FragColor = vec4(mix(color.rgb, skyColor(sinElevation), fogFactor), color.a);
}`

const skyVertexShader = `
attribute vec3 position;

void main() {
	viewVector = forward + right * position.x / focalLength.x - up * position.y / focalLength.y;
	gl_Position = vec4(position.xy, 1.0, 1.0);
}`

const skyFragmentShader = `
void main() {
	gl_FragColor = vec4(skyColor(normalize(viewVector).y), 1.0);
}`

// Vertex attribute locations.
const (
	positionAttribute = iota
	texCoordAttribute
	colorAttribute
	columnAttribute
	attributeCount
)

type program struct {
	id               uint32
	uniformLocations map[string]int32
}

func newProgram(vertexSource, fragmentSource string) (*program, error) {
	p := &program{id: gl.CreateProgram(), uniformLocations: map[string]int32{}}
	for shaderType, text := range map[uint32]string{gl.VERTEX_SHADER: vertexSource, gl.FRAGMENT_SHADER: fragmentSource} {
		shader := gl.CreateShader(shaderType)
		source, freeSource := gl.Strs(shaderPreamble + text + "\x00")
		gl.ShaderSource(shader, 1, source, nil)
		freeSource()
		gl.CompileShader(shader)
		gl.AttachShader(p.id, shader)
	}
	for location, name := range [attributeCount]string{"position", "texCoord", "vertexColor", "columnAndLight"} {
		gl.BindAttribLocation(p.id, uint32(location), gl.Str(name+"\x00"))
	}
	gl.LinkProgram(p.id)
	var linkStatus int32
	gl.GetProgramiv(p.id, gl.LINK_STATUS, &linkStatus)
	if linkStatus == gl.FALSE {
		var infoLog [512]byte
		gl.GetProgramInfoLog(p.id, int32(len(infoLog)), nil, &infoLog[0])
		return nil, fmt.Errorf("cannot link the OpenGL shader program: %s", gl.GoStr(&infoLog[0]))
	}
	return p, nil
}

func (p *program) uniformLocation(name string) int32 {
	location, isCached := p.uniformLocations[name]
	if !isCached {
		location = gl.GetUniformLocation(p.id, gl.Str(name+"\x00"))
		p.uniformLocations[name] = location
	}
	return location
}

func (p *program) setFloat(name string, v float32) { gl.Uniform1f(p.uniformLocation(name), v) }

func (p *program) setVec2(name string, x, y float64) {
	gl.Uniform2f(p.uniformLocation(name), float32(x), float32(y))
}

func (p *program) setVec3(name string, v geom.Vec) {
	gl.Uniform3f(p.uniformLocation(name), float32(v[geom.X]), float32(v[geom.Y]), float32(v[geom.Z]))
}

func (p *program) setColor(name string, c render.Color) {
	gl.Uniform3f(p.uniformLocation(name), c[0], c[1], c[2])
}

// activate selects the program and sets the per-frame uniforms.
func (p *program) activate(f *render.Frame) {
	gl.UseProgram(p.id)
	p.setVec3("right", f.Projection.Right)
	p.setVec3("up", f.Projection.Up)
	p.setVec3("forward", f.Projection.Forward)
	p.setVec3("eye", f.Projection.Eye.Sub(geom.CellOrigin(f.Projection.Eye.Cell())))
	p.setVec2("focalLength", 2*f.Projection.FocalLength/f.Projection.Width, 2*f.Projection.FocalLength/f.Projection.Height)
	p.setColor("horizon", f.Fog.Horizon)
	p.setColor("zenith", f.Fog.Zenith)
	p.setFloat("fogStart", f.Fog.Start)
	p.setFloat("fogEnd", f.Fog.End)
	p.setFloat("fogLinearAmount", f.Fog.LinearAmount)
	gl.Uniform1i(p.uniformLocation("atlas"), atlasUnit)
	gl.Uniform1i(p.uniformLocation("overlay"), overlayUnit)
	p.setVec2("overlaySize", 1, 1)
	if f.Overlay != nil {
		p.setVec2("overlaySize", float64(f.Overlay.Image.Rect.Dx()), float64(f.Overlay.Image.Rect.Dy()))
	}
}

// setInstanceUniforms sets the per-instance uniforms. Positions are relative to the eye's cell, which preserves
// float32 precision far from the world origin.
func (p *program) setInstanceUniforms(f *render.Frame, instance *render.Instance) {
	p.setVec3("origin", instance.Origin.Sub(geom.CellOrigin(f.Projection.Eye.Cell())).Mul(blockmodel.UnitsPerBlock))
	p.setVec3("scale", instance.Scale)
	p.setFloat("previewBlend", instance.PreviewBlend)
	if !instance.UsesOverlay || f.Overlay == nil {
		p.setFloat("usesOverlay", 0)
		return
	}
	p.setFloat("usesOverlay", 1)
	p.setVec2("overlayOrigin", instance.Origin[geom.X]-float64(f.Overlay.Min.X), instance.Origin[geom.Z]-float64(f.Overlay.Min.Z))
}
