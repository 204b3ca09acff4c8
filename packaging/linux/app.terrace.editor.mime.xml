<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-survivalcraft-world">
    <comment>Survivalcraft world</comment>
    <comment xml:lang="ru">Мир Survivalcraft</comment>
    <comment xml:lang="zh_CN">生存战争世界</comment>
    <sub-class-of type="application/zip"/>
    <icon name="app.terrace.editor"/>
    <glob pattern="*.scworld"/>
  </mime-type>
</mime-info>
