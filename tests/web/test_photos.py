"""Photos as cameras, scanners and damaged disks leave them."""

import io
import random
import struct
import zlib

import pytest
from PIL import ExifTags, Image, ImageCms, ImageOps
from pillow_heif import register_heif_opener
from web.visitors import photo

from evenhand.web.photos import redrawn

GREY, TRUE_COLOUR, PALETTE, GREY_AND_ALPHA, COLOUR_AND_ALPHA = 0, 2, 3, 4, 6


def shown(data):
    return Image.open(io.BytesIO(redrawn(data).large))


def colour_of(data):
    return pytest.approx(shown(data).getpixel((0, 0)), abs=4)


def saved(image, kind, **options):
    register_heif_opener()
    written = io.BytesIO()
    image.save(written, kind, **options)
    return written.getvalue()


def camera_exif(orientation):
    exif, tags = Image.Exif(), ExifTags.Base
    exif.update({tags.Orientation: orientation, tags.Make: "Made up", tags.ResolutionUnit: 2})
    exif.update({tags.XResolution: 72.0, tags.YResolution: 72.0})
    exif.get_ifd(ExifTags.IFD.Exif).update({tags.ExposureTime: 0.01, tags.ExifVersion: b"0232"})
    exif.get_ifd(ExifTags.IFD.GPSInfo)[ExifTags.GPS.GPSLatitude] = (1.0, 2.0, 3.0)
    return exif.tobytes()


def test_a_jpeg_with_one_damaged_byte_of_exif_is_still_taken():
    rng, exif, sizes = random.Random(0), camera_exif(6), []
    whole = photo(exif=exif)
    for _ in range(1_500):
        damaged = bytearray(whole)
        place = whole.index(exif) + rng.randrange(len(exif))
        damaged[place] = rng.choice([rng.randrange(13), rng.randrange(256)])
        sizes.append(shown(bytes(damaged)).size)
    assert sizes.count((48, 64)) > 1_200 and set(sizes) == {(48, 64), (64, 48)}


@pytest.mark.parametrize("orientation", range(1, 9))
def test_every_orientation_is_turned_upright(orientation):
    image = Image.new("RGB", (64, 32), "black")
    image.paste("white", (0, 0, 16, 16))
    data = saved(image, "PNG", exif=camera_exif(orientation))
    expected = ImageOps.exif_transpose(Image.open(io.BytesIO(data)))
    found = shown(data).convert("L").point(lambda level: 255 * (level > 127))
    assert (found.size, found.getbbox()) == (expected.size, expected.getbbox())


def png(colour_type, bits, samples, width, **chunks):
    """Of one colour. Pillow cannot write most of these."""
    row = "".join(f"{sample:0{bits}b}" for sample in samples) * width
    pixels = (b"\0" + int(row, 2).to_bytes(len(row) // 8, "big")) * 8
    head = struct.pack(">IIBBBBB", width, 8, bits, colour_type, 0, 0, 0)
    parts = {"IHDR": head, **chunks, "IDAT": zlib.compress(pixels), "IEND": b""}
    named = (name.encode() + body for name, body in parts.items())
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(part) - 4) + part + struct.pack(">I", zlib.crc32(part))
        for part in named
    )


@pytest.mark.parametrize("width", [8, 6_000])
@pytest.mark.parametrize(
    ("kind", "chunks", "expected"),
    [
        ((GREY, 1, [0]), {}, (0, 0, 0)),
        ((GREY, 2, [1]), {}, (85, 85, 85)),
        ((GREY, 4, [5]), {}, (85, 85, 85)),
        ((GREY, 8, [85]), {}, (85, 85, 85)),
        ((GREY, 8, [85]), {"tRNS": b"\x00\x55"}, (255, 255, 255)),
        ((GREY, 16, [0x5500]), {}, (85, 85, 85)),
        ((GREY, 16, [0x5500]), {"tRNS": b"\x55\x00"}, (255, 255, 255)),
        ((GREY, 16, [0x5500]), {"tRNS": b"\x00\x55"}, (85, 85, 85)),
        ((GREY_AND_ALPHA, 8, [0, 128]), {}, (127, 127, 127)),
        ((GREY_AND_ALPHA, 16, [0, 0x8000]), {}, (127, 127, 127)),
        ((TRUE_COLOUR, 8, [200, 0, 85]), {"tRNS": b"\0\xc8\0\0\0\x55"}, (255, 255, 255)),
        ((TRUE_COLOUR, 16, [0xC800, 0, 0x5500]), {}, (200, 0, 85)),
        ((COLOUR_AND_ALPHA, 16, [0xFFFF, 0, 0, 0x8000]), {}, (255, 127, 127)),
        ((PALETTE, 2, [1]), {"PLTE": b"\0\0\0\xc8\0\x55"}, (200, 0, 85)),
        ((PALETTE, 8, [0]), {"PLTE": b"\xff\0\0", "tRNS": b"\x80"}, (255, 127, 127)),
    ],
)
def test_every_kind_of_png_keeps_its_colour(kind, chunks, expected, width):
    assert expected == colour_of(png(*kind, width, **chunks))


@pytest.mark.parametrize(
    ("mode", "colour", "kind"),
    [
        ("L", 85, "JPEG"),
        ("CMYK", (170, 170, 170, 0), "JPEG"),
        ("RGBA", (0, 0, 0, 170), "WEBP"),
        ("L", 85, "AVIF"),
        ("I;16", 0x5500, "HEIF"),
    ],
)
def test_other_kinds_of_picture_keep_their_colour(mode, colour, kind):
    assert colour_of(saved(Image.new(mode, (64, 64), colour), kind)) == (85, 85, 85)


SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
RED_FOR_BLUE = SRGB.replace(b"rXYZ", b"swap").replace(b"bXYZ", b"rXYZ").replace(b"swap", b"bXYZ")


def profile_of(space, connection, tag, body):
    rest = SRGB[4:16] + space + connection + SRGB[24:128]
    return struct.pack(">I124sI4sII", 144 + len(body), rest, 1, tag, 144, len(body)) + body


LINEAR_GREY = profile_of(b"GRAY", b"XYZ ", b"kTRC", b"curv" + bytes(8))
# A table in which every mix of inks prints the same grey.
IDENTITY, RAMP = struct.pack(">9i", *(65536 * (k % 4 == 0) for k in range(9))), bytes(range(256))
TABLE = b"mft1" + bytes([0, 0, 0, 0, 4, 3, 2, 0]) + IDENTITY + RAMP * 4 + b"\x80" * 48 + RAMP * 3
GREY_INKS = profile_of(b"CMYK", b"Lab ", b"A2B0", TABLE)


@pytest.mark.parametrize(
    ("mode", "colour", "kind", "profile", "expected"),
    [
        *(
            ("RGB", "red", kind, RED_FOR_BLUE, (0, 0, 255))
            for kind in ("JPEG", "PNG", "WEBP", "HEIF", "AVIF")
        ),
        ("RGBA", (255, 0, 0, 128), "PNG", RED_FOR_BLUE, (127, 127, 255)),
        ("P", "red", "PNG", RED_FOR_BLUE, (0, 0, 255)),
        ("L", 128, "JPEG", LINEAR_GREY, (188, 188, 188)),
        ("LA", (128, 255), "PNG", LINEAR_GREY, (188, 188, 188)),
        ("I;16", 0x8000, "PNG", LINEAR_GREY, (188, 188, 188)),
        ("CMYK", (255, 0, 0, 0), "JPEG", GREY_INKS, (119, 119, 119)),
        ("RGB", "red", "JPEG", LINEAR_GREY, (255, 0, 0)),
        ("RGB", "red", "JPEG", RED_FOR_BLUE[:200], (255, 0, 0)),
        ("RGB", "red", "PNG", b"no profile", (255, 0, 0)),
    ],
    ids=lambda value: len(value) if isinstance(value, bytes) else None,
)
def test_a_colour_profile_is_applied_and_then_dropped(mode, colour, kind, profile, expected):
    data = saved(Image.new(mode, (64, 64), colour), kind, icc_profile=profile)
    assert expected == colour_of(data)
    assert "icc_profile" not in shown(data).info
