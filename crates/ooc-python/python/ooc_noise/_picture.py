"""A small PNG, for a notebook."""

import struct
import zlib

import numpy as np

from . import _native
from ._arguments import Floats


def png(values: Floats) -> bytes:
    """From the least value to the greatest. A vector's components are red, green and blue."""
    known = values[np.isfinite(values)]
    low, spread = (known.min(), np.ptp(known)) if known.size else (0.0, 0.0)
    shares = (values - low) / spread if spread else np.full_like(values, 0.5)
    levels = np.round(255 * np.nan_to_num(shares).clip(0, 1)).astype(np.uint8)
    height, width = values.shape[:2]
    if values.ndim == 2:
        pixels = np.frombuffer(_native.palette(), np.uint8).reshape(256, 3)[levels]
    else:
        pixels = np.full((height, width, 3), 128, np.uint8)
        pixels[..., : values.shape[2]] = levels
    rows = b"".join(b"\0" + row.tobytes() for row in pixels)
    header = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    chunks = [b"IHDR" + header, b"IDAT" + zlib.compress(rows), b"IEND"]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )
