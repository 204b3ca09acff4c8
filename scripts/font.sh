#!/bin/sh
# Cuts assets/fonts out of Noto Sans CJK SC. It needs Debian's fonts-noto-cjk
# and python3-fonttools. Run it from the top of the source tree.
#
# Usage: sh scripts/font.sh [FOLDER that holds NotoSansCJK-*.ttc]
set -eu

/usr/bin/python3 - "${1:-/usr/share/fonts/opentype/noto}" <<'PYTHON'
import glob, sys
from fontTools import subset
from fontTools.ttLib import TTCollection

# The 3,755 commonest characters are the first level of GB 2312.
common = "".join(bytes([row, cell]).decode("gb2312", "ignore") for row in range(0xB0, 0xD8) for cell in range(0xA1, 0xFF))
ours = "".join(open(path, encoding="utf-8").read() for path in glob.glob("assets/translations/*.txt"))
# Latin and Cyrillic are left to Fyne's font. Spaces are not: they are drawn in the font of their neighbours.
spaces = [0x20, 0xA0]
wanted = spaces + [ord(c) for c in common + ours + "、。《》「」【】！（），：；？～" if ord(c) >= 0x2E80]

for weight in "Regular", "Bold":
    fonts = TTCollection(f"{sys.argv[1]}/NotoSansCJK-{weight}.ttc", recalcTimestamp=False)
    font = next(f for f in fonts if f["name"].getDebugName(1) == "Noto Sans CJK SC")
    options = subset.Options(hinting=False, layout_features=[], name_IDs=[0, 1, 2, 3, 4, 5, 6, 13, 14])
    options.drop_tables += ["BASE", "GPOS", "GSUB", "VORG", "vhea", "vmtx"]
    cutter = subset.Subsetter(options)
    cutter.populate(unicodes=wanted)
    cutter.subset(font)
    # Fyne takes the height of every line from the theme's font, so these are the measures of its own Noto Sans.
    hhea, os2 = font["hhea"], font["OS/2"]
    hhea.ascent = os2.sTypoAscender = os2.usWinAscent = 1069
    hhea.descent = os2.sTypoDescender = -293
    hhea.lineGap = os2.sTypoLineGap = 0
    os2.usWinDescent = 293
    for space in spaces:
        font["hmtx"][font.getBestCmap()[space]] = (260, 0)
    font.save(f"assets/fonts/chinese-{weight.lower()}.otf")
PYTHON
