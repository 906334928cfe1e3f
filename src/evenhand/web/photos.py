"""A phone's photo, redrawn from its pixels alone, so that no place, date or camera is kept."""

from __future__ import annotations

import io
import warnings
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from evenhand.errors import InputError
from evenhand.web import limits

if TYPE_CHECKING:
    from PIL.Image import Image

_FORMATS = ("JPEG", "PNG", "WEBP", "HEIF", "AVIF")
_LARGE_SIDE, _SMALL_SIDE = 1_280, 240
_QUALITY = 78
_MODES_THAT_SHRINK_WELL = ("RGB", "RGBA", "L", "LA", "CMYK")
# For each of Exif's orientations, what turns the picture upright.
_TURNS = {
    2: "FLIP_LEFT_RIGHT",
    3: "ROTATE_180",
    4: "FLIP_TOP_BOTTOM",
    5: "TRANSPOSE",
    6: "ROTATE_270",
    7: "TRANSVERSE",
    8: "ROTATE_90",
}


class Photo(NamedTuple):
    """Two JPEGs: a square for lists, and the whole picture."""

    small: bytes
    large: bytes


def redrawn(data: bytes) -> Photo:
    """Raises `InputError` for what is no photo, or is past the limits. Runs in a worker."""
    from PIL import Image, ImageOps
    from pillow_heif import register_heif_opener

    register_heif_opener(thumbnails=False, depth_images=False, decode_threads=1)
    too_large = InputError(
        f"That photo is too large. It may have up to {limits.PHOTO_BYTES // 10**6} MB and "
        f"{limits.PHOTO_PIXELS // 10**6} megapixels."
    )
    if len(data) > limits.PHOTO_BYTES:
        raise too_large
    try:
        with (
            warnings.catch_warnings(action="ignore"),  # Of damaged Exif, or of size.
            _opened(data) as opened,
        ):
            if opened.width * opened.height > limits.PHOTO_PIXELS:
                raise too_large
            picture = _in_eight_bits(opened)
            picture.thumbnail((_LARGE_SIDE, _LARGE_SIDE))
            picture = _upright(picture, opened)
            colours = _in_srgb(picture, opened.info.get("icc_profile"))
            opacity = picture.convert("RGBA").getchannel("A")
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise too_large from None
    except Exception:  # A damaged file can make a decoder raise any error at all.
        raise InputError(
            "That file is not a photo that can be read here. JPEG, HEIC, PNG, WebP and AVIF are."
        ) from None
    # A new image has none of the old one's metadata.
    large = Image.new("RGB", colours.size, "white")
    large.paste(colours, mask=opacity)
    return Photo(_jpeg(ImageOps.fit(large, (_SMALL_SIDE, _SMALL_SIDE))), _jpeg(large))


def _opened(data: bytes) -> Image:
    from PIL import Image, UnidentifiedImageError

    try:
        return Image.open(io.BytesIO(data), formats=_FORMATS)
    except UnidentifiedImageError:  # Pillow says so of a good JPEG with a bad Exif too.
        return Image.open(io.BytesIO(data.replace(b"Exif\0\0", bytes(6), 1)), formats=["JPEG"])


def _in_eight_bits(image: Image) -> Image:
    """With no palette, and with a colour that is marked as clear made so."""
    from PIL import Image

    clear = image.info.get("transparency")
    if image.mode.startswith("I"):  # Pillow would clip 16 bits of grey to 8, and not scale them.
        levels = np.asarray(image)
        grey = Image.fromarray((levels >> 8).astype(np.uint8))
        if clear is not None:
            grey.putalpha(Image.fromarray(levels != clear))
        return grey
    if clear is None and image.mode in _MODES_THAT_SHRINK_WELL:
        return image
    return image.convert("RGBA")


def _upright(picture: Image, original: Image) -> Image:
    """As it is, if the Exif is too damaged to say. `exif_transpose` fails on far less damage."""
    from PIL import ExifTags, Image

    with suppress(Exception):
        turn = _TURNS[original.getexif()[ExifTags.Base.Orientation]]
        return picture.transpose(Image.Transpose[turn])
    return picture


def _in_srgb(picture: Image, profile: bytes | None) -> Image:
    """Its colours are taken as they are if the profile is damaged, or is for another kind."""
    from PIL import ImageCms

    plain = picture.convert("RGB")
    if not profile:
        return plain
    readings, grey = [picture if picture.mode == "CMYK" else plain], plain.convert("L")
    if grey.convert("RGB").tobytes() == plain.tobytes():
        readings.append(grey)
    srgb = ImageCms.createProfile("sRGB")
    for source in readings:
        with suppress(ImageCms.PyCMSError):
            converted = ImageCms.profileToProfile(
                source, io.BytesIO(profile), srgb, outputMode="RGB"
            )
            return converted or plain
    return plain


def _jpeg(image: Image) -> bytes:
    written = io.BytesIO()
    image.save(written, "JPEG", quality=_QUALITY, optimize=True)
    return written.getvalue()
