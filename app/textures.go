package app

import (
	"context"

	"terrace/app/ui"
	"terrace/internal/message"
	"terrace/render/scene"
	"terrace/render/texture"
	"terrace/voxel"
	"terrace/workspace"
	"terrace/world"
)

// Values of [settings.Textures] that are not paths.
const (
	worldTextures   = ""
	builtInTextures = "own"
)

// loadedTextures is the atlas for a value of [settings.Textures]. If that cannot be loaded, atlas is the built-in
// one and note has the reason.
type loadedTextures struct {
	atlas *texture.Atlas
	note  message.Text
}

// loadTextures reads and decodes the pack that setting selects for w, so call it on the worker.
func loadTextures(w *world.World, setting string) loadedTextures {
	switch setting {
	case builtInTextures:
		return loadedTextures{atlas: texture.DefaultAtlas()}
	case worldTextures:
		atlas, note := scene.LoadWorldAtlas(w)
		return loadedTextures{atlas, note}
	}
	atlas, err := texture.OpenPack(setting)
	if err != nil {
		return loadedTextures{texture.DefaultAtlas(), message.FromError(err)}
	}
	return loadedTextures{atlas: atlas}
}

// textureCache holds the texture atlas and the block icons that the settings select for a world.
type textureCache struct {
	loadedTextures
	session  *workspace.Workspace
	settings *settings
	icons    *scene.IconCache // nil until getIcons
	designs  map[int]voxel.Design
}

func newTextureCache(session *workspace.Workspace, settings *settings, textures loadedTextures) *textureCache {
	return &textureCache{loadedTextures: textures, session: session, settings: settings}
}

// getAtlas returns the atlas. The first call notifies the user if it is not the selected one.
func (c *textureCache) getAtlas() *texture.Atlas {
	if note := c.note; !note.IsEmpty() {
		c.note = message.Text{}
		c.session.Runner.PostAfter(0, func() { c.session.Notify(note) }) // deferred, because the caller may be in a refresh
	}
	return c.atlas
}

func (c *textureCache) setTextures(setting string, textures loadedTextures) {
	c.settings.Textures, c.loadedTextures, c.icons = setting, textures, nil
}

func (c *textureCache) getIcons() *scene.IconCache {
	if c.icons == nil {
		catalog, palette := c.session.World.Catalogue(), c.session.World.Palette()
		c.icons = scene.NewIconCache(catalog, palette, c.getAtlas()).WithDesigns(catalog, palette, c.designs)
	}
	return c.icons
}

// selectSetting loads and selects the textures for setting, and then calls onLoaded.
func (c *textureCache) selectSetting(host *ui.Host, setting string, onLoaded func()) {
	ui.RunTask(host, ui.Tr("Textures in 3D"), func(context.Context, world.Progress) (loadedTextures, error) {
		return loadTextures(c.session.World, setting), nil
	}, func(textures loadedTextures) {
		c.setTextures(setting, textures)
		onLoaded()
	}, nil)
}

// browseForPack prompts for a texture pack, loads and selects it, and then calls onLoaded.
func (c *textureCache) browseForPack(host *ui.Host, onLoaded func()) {
	options := ui.FileBrowserOptions{Kind: ui.TexturePackFiles, Title: ui.Tr("Choose a texture pack"), ConfirmLabel: ui.Tr("Open"), Extensions: []string{".scbtex", ".png"}}
	host.ShowFileBrowser(options, func(path string) {
		ui.RunTask(host, options.Title, func(context.Context, world.Progress) (*texture.Atlas, error) {
			return texture.OpenPack(path)
		}, func(atlas *texture.Atlas) {
			c.setTextures(path, loadedTextures{atlas: atlas})
			onLoaded()
		}, nil)
	})
}
