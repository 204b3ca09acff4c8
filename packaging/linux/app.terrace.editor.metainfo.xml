<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>app.terrace.editor</id>
  <name>Terrace</name>
  <summary>Reshape Survivalcraft worlds and take them to Minecraft</summary>
  <developer_name>The Terrace authors</developer_name>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <description>
    <p>
      Terrace opens a Survivalcraft world and shows it from above. Flatten a
      building site, raise hills, change the climate or paste a build, then save
      the world for the game or export it for Minecraft.
    </p>
    <p>Edits can be undone, and a backup is taken before a world is overwritten.</p>
  </description>
  <launchable type="desktop-id">app.terrace.editor.desktop</launchable>
  <provides>
    <binary>terrace</binary>
    <binary>terrace-cli</binary>
    <mediatype>application/x-survivalcraft-world</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="@VERSION@" date="@DATE@"/>
  </releases>
</component>
