// Package opengl renders frames with OpenGL 2.1, in a separate context that belongs to a hidden window.
package opengl

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/go-gl/gl/v2.1/gl"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// Context is an OpenGL context and its hidden window. Open and close it on the main (UI) thread.
type Context struct {
	// RendererName is the GL_RENDERER string, which names the GPU or the software rasterizer.
	RendererName string
	window       *glfw.Window
}

// Open creates a context. It returns an error if OpenGL 2.1 with framebuffer objects is unavailable.
func Open() (c *Context, err error) {
	defer func() { // GLFW reports some platform errors by panicking
		if panicValue := recover(); panicValue != nil {
			c, err = nil, fmt.Errorf("GLFW panicked: %v", panicValue)
		}
	}()
	if err := glfw.Init(); err != nil {
		return nil, err
	}
	glfw.WindowHint(glfw.Visible, glfw.False) // Fyne sets the same hint for each of its windows
	// Hints are global. On ARM, Fyne leaves the OpenGL ES hints set, and sets them again for each of its windows.
	glfw.WindowHint(glfw.ClientAPI, glfw.OpenGLAPI)
	glfw.WindowHint(glfw.ContextVersionMajor, 2)
	glfw.WindowHint(glfw.ContextVersionMinor, 1)
	window, err := glfw.CreateWindow(1, 1, "", nil, nil)
	if err != nil || window == nil {
		return nil, errors.Join(errors.New("cannot create an OpenGL 2.1 context"), err)
	}
	c = &Context{window: window}
	if err := c.checkCapabilities(); err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

func (c *Context) checkCapabilities() error {
	previousContext := glfw.GetCurrentContext()
	c.window.MakeContextCurrent()
	defer func() {
		glfw.DetachCurrentContext()
		if previousContext != nil {
			previousContext.MakeContextCurrent()
		}
	}()
	if err := gl.Init(); err != nil {
		return err
	}
	c.RendererName = gl.GoStr(gl.GetString(gl.RENDERER))
	if !strings.Contains(gl.GoStr(gl.GetString(gl.EXTENSIONS)), "GL_ARB_framebuffer_object") {
		return fmt.Errorf("OpenGL renderer %q lacks the extension GL_ARB_framebuffer_object", c.RendererName)
	}
	return nil
}

// IsSoftware reports whether the driver is a software rasterizer, which is slow.
func (c *Context) IsSoftware() bool {
	return slices.ContainsFunc([]string{"llvmpipe", "softpipe", "software", "swiftshader", "basic render"}, func(name string) bool {
		return strings.Contains(strings.ToLower(c.RendererName), name)
	})
}

// IsThreadSafe reports whether the context can render concurrently with that of the application window. Mesa's
// llvmpipe reads the lists of all contexts without a lock, and crashes intermittently.
func (c *Context) IsThreadSafe() bool { return !strings.Contains(c.RendererName, "llvmpipe") }

// Close destroys the context. Call it after [Renderer.Close].
func (c *Context) Close() { c.window.Destroy() }

func checkGLError() error {
	if code := gl.GetError(); code != gl.NO_ERROR {
		return fmt.Errorf("OpenGL error %#x", code)
	}
	return nil
}
