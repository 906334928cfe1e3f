import io
import re

import pytest
from PIL import ExifTags, Image
from pillow_heif import register_heif_opener
from web.visitors import fields, organise, photo, words

from evenhand.errors import InputError
from evenhand.web import limits
from evenhand.web.photos import redrawn

TABLE = """Item,Room,Description,Value,Left to
Lamp,Hall,Brass,$40,
Lamp,Study,Green shade,"$1,200.50",
Watch,Study,,$300,bob
Medal,Study,,$20,Zed
Piano,,,,
"""


def confirmed(page):
    return fields(page.text) | {"confirmed": re.search(r'"confirmed" value="(\w+)', page.text)[1]}


def test_a_table_is_shown_with_its_roles_before_it_is_added(origin, jobs_here):
    organiser = organise(origin)
    shown = organiser.post("/import", files={"file": ("things.csv", TABLE.encode())})
    assert "read 3 new items" in words(shown)
    assert "Column D Value" in words(shown)
    assert "'Zed', who is not among the people" in words(shown)
    assert "not added again: 'Piano'" in words(shown)
    assert "Brass" not in organiser.get("/items").text

    changed = organiser.post("/import", confirmed(shown) | {"role-C": "ignored"})
    assert "Is this right?" in changed.text
    added = words(organiser.post("/import", confirmed(changed) | {"role-C": "ignored"}))
    assert "Study 2 Add photo Lamp Valued at 1,200.50" in added
    assert "Watch Valued at 300 Left to Bob" in added
    assert "Brass" not in added


def test_a_typed_list_has_rooms(origin, jobs_here):
    organiser, typed = organise(origin), {"table": "Kitchen:\nTable, oak\nPot\n\nHall:\nMirror"}
    added = organiser.post("/import", confirmed(organiser.post("/import", typed)) | typed)
    assert re.search("Kitchen 2 .*Table, oak.*Pot.*Hall 1 .*Mirror", words(added))


def taken_sideways(kind):
    """Red on the left and blue on the right, to be turned clockwise, with where it was taken."""
    register_heif_opener()
    image, exif, written = Image.new("RGB", (1600, 800), "red"), Image.Exif(), io.BytesIO()
    image.paste("blue", (800, 0, 1600, 800))
    exif[ExifTags.Base.Orientation], exif[ExifTags.Base.Model] = 6, "Secret phone"
    exif.get_ifd(ExifTags.IFD.GPSInfo)[ExifTags.GPS.GPSAreaInformation] = b"Secret street"
    more = {"enc_params": {"preset": "ultrafast"}} if kind == "HEIF" else {}
    image.save(written, kind, exif=exif.tobytes(), xmp=b"Secret", comment=b"Secret", **more)
    assert b"Secret street" in written.getvalue()
    return written.getvalue()


@pytest.mark.parametrize("kind", ["JPEG", "HEIF", "PNG", "WEBP"])
def test_a_photo_is_turned_upright_and_keeps_nothing_but_pixels(kind):
    made = redrawn(taken_sideways(kind))
    for data, size in zip(made, [(240, 240), (640, 1280)], strict=True):
        image = Image.open(io.BytesIO(data))
        assert (image.format, image.size, dict(image.getexif())) == ("JPEG", size, {})
        assert b"Secret" not in data
        top, bottom = image.getpixel((9, 9)), image.getpixel((9, size[1] - 9))
        assert top[0] > 200 > top[2] and bottom[2] > 200 > bottom[0]


@pytest.mark.parametrize(
    "data", [b"", b"<svg onload=alert(1)>", photo()[:400], photo(kind="TIFF")], ids=len
)
def test_what_is_no_photo_is_refused(data):
    with pytest.raises(InputError, match="not a photo"):
        redrawn(data)


def test_photos_have_limits(origin, monkeypatch, jobs_here):
    organiser = organise(origin)

    def upload(data):
        return organiser.post("/items/new", {"name": "Vase"}, files={"photo": ("v.jpg", data)})

    monkeypatch.setattr(limits, "PHOTO_PIXELS", 64 * 48)
    refused = upload(photo(size=(65, 48)))
    assert "too large" in refused.text
    assert fields(refused.text)["name"] == "Vase"
    monkeypatch.setattr(limits, "PHOTO_BYTES", 1_000)
    assert upload(bytes(200_000)).status_code == 413
    monkeypatch.setattr(limits, "PHOTO_BYTES_ON_A_SERVER", 100)
    assert upload(photo()).status_code == 507
    assert "Vase" not in organiser.get("/items").text


def test_a_photo_is_made_in_a_worker_and_a_replaced_one_is_erased(origin, data):
    organiser = organise(origin)
    organiser.submit("/items/0", files={"photo": ("piano.heic", taken_sideways("HEIF"))})
    first = organiser.get("/photo/0").content
    assert first[-60:] in data.read_bytes()
    organiser.submit("/items/0", {"name": "Grand piano"})
    assert organiser.get("/photo/0").content == first
    organiser.submit("/items/0", {"no_photo": "on"})
    assert organiser.get("/photo/0").status_code == 404
    assert first[-60:] not in data.read_bytes()


def test_a_doubt_about_a_list_is_settled_on_the_page_and_not_with_a_flag(origin):
    organiser, table = organise(origin), {"table": "Item\tValue\nHouse\t400,000\nCar\t10,000"}
    asked = words(organiser.post("/import", table))
    assert "tells which. You can change how it is read below." in asked
    assert "--" not in asked
    for mark, price in (("point", "400,000"), ("comma", "400")):
        assert f"Valued at {price} " in words(organiser.post("/import", table | {"decimal": mark}))
