"""Writes the test files. libtiff and libwebp pack them, so that our reader meets other writers."""
import struct
import subprocess
from pathlib import Path

WIDTH, HEIGHT = 21, 19


def height(x: int, y: int) -> int:
    return 37 * x - 11 * y * y + 900


def tiff(code: str, sample_format: int, samples: list[float], per_pixel: int = 1) -> None:
    data = struct.pack(f"<{len(samples)}{code}", *samples)
    tags = {256: WIDTH, 257: HEIGHT, 258: 8 * struct.calcsize(code), 259: 1, 262: 2 if per_pixel == 3 else 1,
            273: 8, 277: per_pixel, 278: HEIGHT, 279: len(data), 339: sample_format}
    entries = b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in tags.items())
    Path("plain.tif").write_bytes(b"II*\0" + struct.pack("<I", 8 + len(data)) + data + struct.pack("<H", len(tags)) + entries + bytes(4))


def pack(name: str, options: str) -> None:
    subprocess.run(["tiffcp", *options.split(), "plain.tif", name], check=True)


heights = [height(x, y) for y in range(HEIGHT) for x in range(WIDTH)]
tiff("h", 2, heights)
pack("int16-lzw-strips.tif", "-c lzw:2 -r 4")
pack("int16-deflate-tiles-motorola.tif", "-B -c zip:2 -t -w 16 -l 16")
tiff("i", 2, heights)
pack("int32-zstd-bigtiff.tif", "-8 -c zstd:2")
tiff("f", 3, heights)
pack("float32-deflate-tiles-bigtiff.tif", "-8 -c zip:3 -t -w 16 -l 16")
pack("float32-motorola.tif", "-B -c none -r 5")
tiff("d", 3, heights)
pack("float64-lzw.tif", "-c lzw:3")
tiff("B", 1, [byte for h in heights for byte in ((h + 32768) >> 8, (h + 32768) & 255, 0)] + [0], 3)
pack("terrarium-planes.tif", "-p separate -c lzw:2")
colours = b"".join(((h + 10000) * 10).to_bytes(3, "big") for h in heights)
Path("plain.ppm").write_bytes(b"P6\n%d %d\n255\n" % (WIDTH, HEIGHT) + colours)
subprocess.run("cwebp -quiet -lossless plain.ppm -o terrain-rgb.webp".split(), check=True)
subprocess.run("dwebp -quiet -bmp terrain-rgb.webp -o terrain-rgb.bmp".split(), check=True)
Path("plain.tif").unlink()
Path("plain.ppm").unlink()
