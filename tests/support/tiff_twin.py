"""Writes a TIFF's pixels as 16-bit big-endian RGBA, from the tags and the decompressed bytes that tiffinfo prints.

Usage: tiff_twin.py IN.tif OUT.rgba. It is slow and plain, and does grey, RGB, CMYK and palette pictures.
"""
import re
import struct
import subprocess
import sys

printed = subprocess.run(["tiffinfo", "-c", "-d", sys.argv[1]], capture_output=True, text=True, check=True).stdout


def tag(name, absent=None):
    found = re.search(name + r": (\d+)", printed)
    return int(found[1]) if found else absent


width, height = tag("Image Width"), tag("Image Length")
bits, channels = tag("Bits/Sample"), tag("Samples/Pixel")
block_width, block_height = tag("Tile Width", width), tag("Tile Length", min(tag("Rows/Strip", height), height))
in_block = 1 if "separate image planes" in printed else channels
row_bytes = (block_width * in_block * bits + 7) // 8
parts = re.split(r"\n((?:Strip|Tile) [\d(,)]+):\n", printed)
blocks = {name: bytes.fromhex(data) for name, data in zip(parts[1::2], parts[2::2])}
palette = [[int(gun) / 65535 for gun in entry] for entry in re.findall(r"\d+: +(\d+) +(\d+) +(\d+)\n", parts[0] + "\n")]


def sample(x, y, channel):
    plane = channel if in_block == 1 else 0
    corner = f"Tile ({y - y % block_height},{x - x % block_width}"
    strip = f"Strip {plane * -(-height // block_height) + y // block_height}"
    block = blocks.get(strip) or blocks.get(f"{corner},{plane})") or blocks[corner + ")"]
    row = block[y % block_height * row_bytes:][:row_bytes]
    first = (x % block_width * in_block + channel - plane) * bits
    if "floating point" in printed:
        return struct.unpack_from({16: "e", 32: "f", 64: "d"}[bits], row, first // 8)[0]
    if bits % 8 == 0:
        return int.from_bytes(row[first // 8:][:bits // 8], sys.byteorder) / (2 ** bits - 1)
    return int("".join(f"{byte:08b}" for byte in row)[first:first + bits], 2) / (2 ** bits - 1)


def rgba(x, y):
    values = [sample(x, y, channel) for channel in range(channels)]
    alpha = values.pop() if "Extra Samples" in printed else 1
    if palette:
        values = palette[round(values[0] * (2 ** bits - 1))]
    if "<assoc-alpha>" in printed:
        values = [min(1, value / alpha) if alpha else 0 for value in values]
    if "min-is-white" in printed:
        values = [1 - values[0]]
    if len(values) == 4:
        values = [(1 - ink) * (1 - values[3]) for ink in values[:3]]
    return (values * 3)[:3] + [alpha]


with open(sys.argv[2], "wb") as out:
    for row_number in range(height):
        for column in range(width):
            out.write(struct.pack(">4H", *(round(65535 * value) for value in rgba(column, row_number))))
